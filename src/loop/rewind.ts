import { git, gitOnPaths, NO_HOOKS, resolveCommit } from '../system/git';
import { changedPaths } from '../system/git-read';
import { restorePaths, treeWith } from '../system/git-write';
import type { Repository } from '../system/repository';
import type { Rewind } from './state';

export function applyRewind(repository: Repository, { head, target, snapshot, paths, spared }: Rewind): void {
  const { top } = repository;
  const now = resolveCommit(top, 'HEAD');
  // Someone has committed since a kill interrupted this. The work is on its branch; the tree is theirs now.
  if (now !== head && now !== target) return;
  if (now !== target) git(top, [...NO_HOOKS, 'update-ref', '-m', 'harness: set a task aside', 'HEAD', target, head]);
  const onDisk = treeWith(repository, snapshot, paths);
  const sinceSnapshot = new Set(changedPaths(top, snapshot, onDisk));
  // Only what the snapshot holds may be overwritten.
  restorePaths(
    top,
    target,
    paths.filter((path) => !sinceSnapshot.has(path)),
  );
  gitOnPaths(top, ['reset', '--quiet', target], [...spared, ...paths.filter((path) => sinceSnapshot.has(path))]);
}
