import { join } from 'node:path';
import { inspect } from '../system/files/files';
import { git, gitOnPaths, isAncestor, resolveCommit, runGit } from '../system/git/git';
import { changedPaths } from '../system/git/read';
import type { Repository } from '../system/git/repository';
import { fastForwardTo, restorePaths, treeWith } from '../system/git/write';
import type { Move } from './state';

/** Can be repeated after a kill at any point, which git's own merge and reset cannot. */
export function applyMove(repository: Repository, { head, target, snapshot, paths, spared }: Move): void {
  const { top } = repository;
  const now = resolveCommit(top, 'HEAD');
  // Someone has committed since a kill interrupted this. The tree is theirs now.
  if (now !== head && now !== target) return;
  const isPlain = now === head && spared.length === 0 && snapshot === head;
  if (isPlain && isAncestor(top, head, target) && runGit(top, fastForwardTo(target)).ok) return;
  if (now !== target) git(top, ['update-ref', '-m', 'harness: move the branch', 'HEAD', target, head]);
  const onDisk = treeWith(repository, snapshot, paths);
  // A missing or empty file is one that a kill caught half written.
  const sinceSnapshot = new Set(changedPaths(top, snapshot, onDisk).filter((path) => inspect(join(top, path))?.size));
  // Only what the snapshot holds may be overwritten.
  restorePaths(
    top,
    target,
    paths.filter((path) => !sinceSnapshot.has(path)),
  );
  gitOnPaths(top, ['reset', '--quiet', target], [...spared, ...paths.filter((path) => sinceSnapshot.has(path))]);
}
