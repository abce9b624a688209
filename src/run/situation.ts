import { isClaimed, type Run, type Work } from '../store/state';
import type { View } from '../store/view';
import type { Situation } from './decide';

function stageOf({ agent, submission }: Work): Situation['started'][number]['stage'] {
  if (agent) return 'busy';
  return submission ? 'review' : 'resting';
}

export function situationOf(view: View, run: Run): Situation {
  // A task that a person has started in another worktree is not the run's to take.
  const theirs = view.state.work
    .filter((work) => isClaimed(work) && work.top !== run.top && !work.isolated)
    .map(({ task }) => task);
  return {
    plan: view.plan(),
    run: { ...run, held: [...run.held, ...theirs] },
    limits: view.settings().limits,
    started: view.state.work.map((work) => ({ task: work.task, stage: stageOf(work) })),
    elsewhere: [],
    slots: 1,
  };
}
