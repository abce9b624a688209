import { standingsOf } from '../acceptance/standing';
import type { Project } from '../plan/project';
import { claimedElsewhere } from '../store/branch-work';
import type { Run } from '../store/state';
import { isClaimed, readState } from '../store/state';
import { transact } from '../store/transaction';
import type { View } from '../store/view';
import { leftBranch } from '../store/view';
import type { RunFacts } from './decide';

/** What `decide` needs to know of a run that does one task at a time. */
export function factsOf(view: View, run: Run): RunFacts {
  // A task that a person has started in another worktree is not the run's to take.
  const theirs = [...view.state.work, ...claimedElsewhere(view)]
    .filter((work) => isClaimed(work) && work.top !== run.top && !work.isolated)
    .map(({ task }) => task);
  return {
    plan: view.plan(),
    run: { ...run, halt: run.halt ?? leftBranch(view), held: [...run.held, ...theirs] },
    standings: () => standingsOf(view),
    limits: view.settings().limits,
    started: view.state.work.map(({ task, agent, stage }) => ({
      task,
      stage: agent ? 'busy' : stage.name === 'reviewing' ? 'review' : 'resting',
    })),
    elsewhere: [],
    slots: 1,
  };
}

export function takeNews(project: Project): string[] {
  return readState(project).run?.news.length ? transact(project, (_, { run }) => run?.news.splice(0) ?? []) : [];
}

/** Counts a turn of the run that brought no progress. */
export function noteIdle(project: Project, news?: string): void {
  transact(project, (_, { run }) => {
    if (run) run.idlePrompts++;
    if (news) run?.news.push(news);
  });
}
