import { join } from 'node:path';
import { type Project, projectAt } from '../plan/project';
import { inspect, remove } from '../system/files/files';
import { runGit, splitOutput, tryGit } from '../system/git/git';
import { currentBranch } from '../system/git/repository';
import { identify, isAlive } from '../system/process/liveness';
import { copy } from './copy';
import { ignoredWork, keptFolder, WORK_BRANCHES } from './leftovers';

/** Keeps a worker's ignored files for the next one. The links among them lead to the user's own. */
function keepIgnored(home: Project, top: string): void {
  const worktree = projectAt(join(top, home.prefix));
  const branch = worktree?.top === top ? currentBranch(worktree) : undefined;
  if (!worktree || !branch?.startsWith(WORK_BRANCHES)) return;
  const folder = keptFolder(home, branch.slice(WORK_BRANCHES.length));
  for (const path of ignoredWork(worktree, 0).filter((other) => !inspect(join(top, other))?.isSymbolicLink()))
    copy(join(top, path), join(folder, path), { verbatim: true, skip: (_, stats) => stats.isSymbolicLink() });
}

/** The git worktrees that a killed run of the first release left in the temp folder. */
export function oldWorktrees({ top }: Project): string[] {
  return splitOutput(tryGit(top, ['worktree', 'list', '--porcelain'])).flatMap((line) => {
    const [, path, pid] = /^worktree (.*\/harness-(?:slot|check)-(\d+)-\w{6})$/.exec(line) ?? [];
    return path && !isAlive(identify(Number(pid))) ? [path] : [];
  });
}

/** Call it once their tasks have been set aside. */
export function removeOldWorktrees(home: Project): void {
  for (const path of oldWorktrees(home)) {
    if (inspect(join(path, home.prefix))) keepIgnored(home, path);
    remove(path);
    runGit(home.top, ['worktree', 'remove', '--force', '--force', path]);
  }
}
