import { remove } from '../system/files/files';
import { runGit, splitOutput, tryGit } from '../system/git/git';
import type { Repository } from '../system/git/repository';
import { identify, isAlive } from '../system/process/liveness';

/** Removes the git worktrees that a killed run of the first release left in the temp folder. Their work has been saved. */
export function removeOldWorktrees({ top }: Repository): void {
  for (const line of splitOutput(tryGit(top, ['worktree', 'list', '--porcelain']))) {
    const [, path, pid] = /^worktree (.*\/harness-(?:slot|check)-(\d+)-\w{6})$/.exec(line) ?? [];
    if (!path || isAlive(identify(Number(pid)))) continue;
    remove(path);
    runGit(top, ['worktree', 'remove', '--force', '--force', path]);
  }
}
