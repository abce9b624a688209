import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { shelve } from '../loop/claim';
import { readState, workOn } from '../loop/state';
import { transact } from '../loop/transaction';
import type { Project } from '../plan/project';
import { listFolder, readCache, remove } from '../system/files';
import { runGit } from '../system/git';
import { isAlive, type ProcessId } from '../system/liveness';
import { killTree } from '../system/processes';
import { currentBranch, findRepository } from '../system/repository';
import { abandonedWorktrees, removeWorktree } from '../system/worktrees';
import { childrenFolder } from './client';
import { WORK_BRANCHES } from './slot';

async function endOrphans(home: Project): Promise<void> {
  for (const file of listFolder(childrenFolder(home)).map((name) => join(childrenFolder(home), name))) {
    const child = readCache<ProcessId>(file);
    // Without its start time, a process with this id may be someone else's by now.
    if (child?.born && isAlive(child)) await killTree(child.pid);
    remove(file);
  }
}

/** Clears up after a run that was cut off: its workers are ended, their work is kept, and their worktrees go. */
export async function recover(home: Project): Promise<void> {
  await endOrphans(home);
  const interrupted = readState(home).work.filter(
    ({ top, isolated, watch }) => top && (isolated || (top === home.top && watch)),
  );
  for (const { task } of interrupted) {
    transact(home, (transaction, { state }) => {
      const work = workOn(state, task);
      if (work) shelve(transaction, work);
    });
  }
  const kept = readState(home).work.map(({ parked }) => parked?.branch);
  for (const path of abandonedWorktrees(home, 'slot')) {
    const repository = existsSync(path) ? findRepository(path) : undefined;
    const branch = repository && currentBranch(repository);
    removeWorktree(home, path);
    const wasShelved = interrupted.some(({ top }) => top === path);
    // Without a record of its task, a branch goes only if git finds it merged.
    if (branch?.startsWith(WORK_BRANCHES) && !kept.includes(branch))
      runGit(home.top, ['branch', '--quiet', wasShelved ? '-D' : '-d', branch]);
  }
}
