// A started task belongs to the branch whose plan has it. These are the cases in which two branches share one.

import type { Project } from '../plan/project';
import type { Plan } from '../plan/read-tasks';
import { taskPath } from '../plan/task-file';
import { isAncestor, resolveCommit, runGit, splitOutput, tryGit } from '../system/git/git';
import { ignoredAmong } from '../system/git/write';
import type { State, Work } from './state';
import { allWork, isClaimed, planBranch, workOn } from './state';

type View = { home: Project; state: State; plan(): Plan };

/** Both branches have it from a common ancestor, and neither has given its id to another task. */
function isSameTask({ home, plan }: View, { task: id, title, start }: Work): boolean {
  const task = plan().tasks.find((other) => other.id === id);
  if (!task || task.title !== (title ?? task.title)) return false;
  const file = home.prefix + taskPath(id);
  const base = tryGit(home.top, ['merge-base', start, 'HEAD']);
  const isInBase = base !== undefined && runGit(home.top, ['cat-file', '-e', `${base}:${file}`]).ok;
  return isInBase || ignoredAmong(home.top, [file]).length > 0;
}

/** Tasks of this plan that someone holds in another worktree. */
export function claimedElsewhere(view: View): Work[] {
  const { home, state } = view;
  return (state.elsewhere ?? []).filter((work) => isClaimed(work) && work.top !== home.top && isSameTask(view, work));
}

/** A branch may have been made anew under the same name, and an earlier release did not note the branch. */
function strayedTo({ home, plan }: View, { task, title, onto, start }: Work): string | undefined {
  const isRetitled = title !== undefined && plan().tasks.some((other) => other.id === task && other.title !== title);
  if ((onto !== undefined && !isRetitled) || isAncestor(home.top, start, 'HEAD')) return undefined;
  const holders = tryGit(home.top, ['for-each-ref', '--format=%(refname:short)', '--contains', start, 'refs/heads']);
  return (
    splitOutput(holders).find((name) => !/^harness[/-](unfinished|blocked|kept)\//.test(name)) ??
    (isRetitled ? start : undefined)
  );
}

/** The branch at hand goes on from the work's: it was renamed, merged, or begun from it. */
function isInherited(view: View, work: Work): boolean {
  const { top } = view.home;
  const tip = resolveCommit(top, `refs/heads/${work.onto}`);
  // Commits in the user's tree stay with the branch that they were made on.
  const isMovable = !tip || !work.top || work.isolated === true;
  const isFree = !workOn(view.state, work.task) && !work.agent;
  return isMovable && isFree && isAncestor(top, tip ?? work.start, 'HEAD') && isSameTask(view, work);
}

/** Call it under the lock, before work is taken up. */
export function sortWorkByBranch(view: View): void {
  const { home, state } = view;
  const branch = planBranch(home, state);
  for (const work of state.work) work.onto = strayedTo(view, work) ?? branch;
  for (const work of (state.elsewhere ?? []).filter((other) => isInherited(view, other))) {
    if (work.top && !work.isolated) work.branch = branch || undefined;
    work.onto = branch;
  }
  const all = allWork(state);
  if (all.length === 0) return;
  state.work = all.filter(({ onto }) => onto === branch);
  state.elsewhere = all.filter(({ onto }) => onto !== branch);
}
