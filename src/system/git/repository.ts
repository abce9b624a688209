import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { inspect, readBytes, realPath, upwardsFrom } from '../files/files';

export interface Repository {
  /** The root of the working tree. */
  top: string;
  gitDir: string;
  /** The git folder that all linked worktrees share. */
  commonDir: string;
}

/** Finds the repository around a folder by reading files, since starting git costs too much before every tool call. */
export function findRepository(folder: string): Repository | undefined {
  for (const top of upwardsFrom(folder)) {
    const marker = join(top, '.git');
    const found = inspect(marker);
    if (!found) continue;
    const pointer =
      found.isFile() &&
      readBytes(marker)
        ?.toString()
        .replace(/^gitdir:/, '')
        .trim();
    const gitDir = pointer ? realPath(resolve(top, pointer)) : marker;
    if (!existsSync(join(gitDir, 'HEAD'))) continue;
    const common = pointer && readBytes(join(gitDir, 'commondir'))?.toString().trim();
    return { top, gitDir, commonDir: common ? resolve(gitDir, common) : gitDir };
  }
  return undefined;
}

/** The branch that is checked out; nothing on a detached HEAD. */
export function currentBranch({ gitDir }: Repository): string | undefined {
  return /^ref: refs\/heads\/(.+)/.exec(readBytes(join(gitDir, 'HEAD'))?.toString() ?? '')?.[1];
}

/** HEAD's commit where a plain file holds it, as it does after any commit or checkout. */
export function looseHead(repository: Repository): string | undefined {
  const branch = currentBranch(repository);
  const file = branch ? join(repository.commonDir, 'refs/heads', branch) : join(repository.gitDir, 'HEAD');
  return inspect(file)?.isFile() ? /^[0-9a-f]{40,64}$/m.exec(readBytes(file)?.toString() ?? '')?.[0] : undefined;
}

const OPERATIONS = {
  MERGE_HEAD: 'merge',
  'rebase-merge': 'rebase',
  'rebase-apply': 'rebase',
  CHERRY_PICK_HEAD: 'cherry-pick',
  REVERT_HEAD: 'revert',
};

export function operationInProgress({ gitDir }: Repository): string | undefined {
  return Object.entries(OPERATIONS).find(([marker]) => existsSync(join(gitDir, marker)))?.[1];
}
