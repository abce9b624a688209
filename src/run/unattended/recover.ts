import { join } from 'node:path';
import { cloneAt, isClone, reattach } from '../../checkout/clone';
import { keepLeftovers } from '../../checkout/leftovers';
import { checkoutsFolder, checkoutsIn, discard, taskFile } from '../../checkout/location';
import { endProcesses } from '../../checkout/processes';
import { childrenFolder, inWorktree, type Project } from '../../plan/project';
import type { Work } from '../../store/state';
import { allWork, readState, workOn } from '../../store/state';
import { transact } from '../../store/transaction';
import { isWithin, listFolder, readCache, remove } from '../../system/files/files';
import { killTree } from '../../system/process/children';
import { type ProcessId, presenceOf } from '../../system/process/liveness';
import { parkUnfinished } from '../../task/claim';
import type { RunContext } from './context';
import { putAway } from './job';
import { Slot } from './slot';

export async function endOrphans(home: Project): Promise<void> {
  for (const file of listFolder(childrenFolder(home)).map((name) => join(childrenFolder(home), name))) {
    const child = readCache<ProcessId>(file);
    // Without its start time, a process with this id may be someone else's by now.
    if (child?.born && presenceOf(child) === 'here') await killTree(child.pid);
    remove(file);
  }
}

/** Takes a task's work out of the checkout of a run that was cut off, whatever branch or folder that run was in. */
export function putAwayCutOff(home: Project, { task, top }: Work): void {
  reattach(home, cloneAt(top));
  if (workOn(readState(home), task)?.top === top) putAway(home, task);
  else
    transact(home, (transaction, { state }) =>
      parkUnfinished(
        transaction,
        state.elsewhere?.find((work) => work.top === top),
      ),
    );
}

/** A project that has been renamed has new checkouts, so no slot will clear this one. */
async function closeStranded(home: Project, { task, top }: Work): Promise<string | undefined> {
  const checkout = isClone(top) && !isWithin(top, checkoutsFolder(home)) ? inWorktree(home, top) : undefined;
  if (checkout?.stateDir !== home.stateDir) return undefined;
  await endProcesses(top);
  const news = keepLeftovers(checkout, task, { hasLanded: false, byproducts: readState(home).byproducts });
  remove(taskFile(top));
  discard(top);
  return news;
}

/** Clears up after a run that was cut off: its workers are ended, their work is kept, and their checkouts go. */
export async function recover({
  home,
  settings,
  board,
}: Pick<RunContext, 'home' | 'settings' | 'board'>): Promise<void> {
  await endOrphans(home);
  const state = readState(home);
  const interrupted = [
    ...allWork(state).filter(({ top, isolated }) => top && isolated),
    ...state.work.filter(({ top, isolated, watch }) => !isolated && top === home.top && watch),
  ];
  for (const work of interrupted) {
    putAwayCutOff(home, work);
    const news = await closeStranded(home, work);
    if (news) board.say(news);
  }
  for (const path of checkoutsIn(checkoutsFolder(home))) {
    const number = Number(/worker-(\d+)$/.exec(path)?.[1]);
    if (number) await new Slot(home, number, settings, {}, (news) => board.say(news)).close();
  }
}
