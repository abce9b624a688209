import { join } from 'node:path';
import { abandonedWorktrees, removeWorktree } from '../../checkout/worktrees';
import { childrenFolder, type Project } from '../../plan/project';
import { readState } from '../../store/state';
import { transact } from '../../store/transaction';
import { listFolder, readCache, remove } from '../../system/files/files';
import { runGit, splitOutput, tryGit } from '../../system/git/git';
import { killTree } from '../../system/process/children';
import { isAlive, type ProcessId } from '../../system/process/liveness';
import { parkUnfinished } from '../../task/claim';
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
  for (const { task } of interrupted) transact(home, (transaction) => parkUnfinished(transaction, task));
  for (const path of abandonedWorktrees(home, 'slot')) removeWorktree(home, path);
  const kept = readState(home).work.map(({ parked }) => parked?.branch);
  const branches = splitOutput(
    tryGit(home.top, ['for-each-ref', '--format=%(refname:short)', `refs/heads/${WORK_BRANCHES}`]),
  );
  for (const branch of branches.filter((name) => !kept.includes(name))) {
    // Without a record of its task, a branch goes only if git finds it merged.
    runGit(home.top, ['branch', '--quiet', interrupted.some((work) => work.branch === branch) ? '-D' : '-d', branch]);
  }
}
