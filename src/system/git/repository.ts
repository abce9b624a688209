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

/** What the file HEAD names where refs are kept in a reftable, which only git can read. */
const REFTABLE = '.invalid';

function branchInFile({ gitDir }: Repository): string | undefined {
  return /^ref: refs\/heads\/(.+)/.exec(readBytes(join(gitDir, 'HEAD'))?.toString() ?? '')?.[1];
}

function askGit({ gitDir }: Repository, ...args: string[]): string {
  // Loaded only here, as it would slow every hook down.
  const { spawnSync } = require('node:child_process') as typeof import('node:child_process');
  return spawnSync('git', ['--git-dir', gitDir, ...args], { encoding: 'utf8', windowsHide: true }).stdout ?? '';
}

/** The branch that is checked out; nothing on a detached HEAD. */
export function currentBranch(repository: Repository): string | undefined {
  const branch = branchInFile(repository);
  if (branch !== REFTABLE) return branch;
  return /^refs\/heads\/(.+)/.exec(askGit(repository, 'symbolic-ref', '--quiet', 'HEAD'))?.[1];
}

/** HEAD's commit where a plain file holds it, as it does after any commit or checkout. */
export function looseHead(repository: Repository): string | undefined {
  const branch = branchInFile(repository);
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

export function operationInProgress(repository: Repository): string | undefined {
  const hasReftable = branchInFile(repository) === REFTABLE;
  const isThere = (marker: string): boolean =>
    existsSync(join(repository.gitDir, marker)) ||
    (hasReftable && marker.endsWith('_HEAD') && askGit(repository, 'rev-parse', '--verify', '--quiet', marker) !== '');
  return Object.entries(OPERATIONS).find(([marker]) => isThere(marker))?.[1];
}
