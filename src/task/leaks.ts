// What a task's commits must not carry: the files that git ignored when it began, and the user's secrets.

import { join, posix } from 'node:path';
import { isManifest } from '../checkout/packages';
import { isLocalSetting } from '../plan/local-settings';
import { secretsAdded } from '../plan/mask';
import type { Project } from '../plan/project';
import { usersProject } from '../plan/project';
import type { Work } from '../store/state';
import { unique } from '../system/collections';
import { inspect } from '../system/files/files';
import type { Commit } from '../system/git/read';

/** Of these paths in a tree, those that were there, ignored, when the task began. */
export function ignoredAtStart(top: string, { ignored }: Work, paths: readonly string[]): string[] {
  if (!ignored) return [];
  const listed = new Set(ignored.paths);
  const isOlder = (path: string): boolean => (inspect(join(top, path))?.birthtimeMs ?? Number.NaN) < ignored.at;
  const liesInListed = (path: string): boolean =>
    path !== '.' && (listed.has(path) || liesInListed(posix.dirname(path)));
  return paths.filter((path) => listed.has(path) || (liesInListed(path) && isOlder(path)));
}

/** Those that are the user's own, and not just a lockfile or something that setting up made. */
export function usersIgnored(checkout: Project, work: Work, paths: readonly string[]): string[] {
  const { top } = usersProject(checkout);
  const isUsers = (path: string): boolean =>
    isLocalSetting(path) || (!isManifest(path) && inspect(join(top, path)) !== undefined);
  return ignoredAtStart(checkout.top, work, unique(paths)).filter(isUsers);
}

/** The secrets that a task's commits add, by name. In the user's tree a worker may have made a .env of its own. */
export function secretsCommitted(checkout: Project, work: Work, commits: readonly Commit[]): string[] {
  const ignored = work.isolated ? undefined : work.ignored?.paths;
  return secretsAdded(
    checkout,
    work.start,
    commits.map(({ id }) => id),
    ignored,
  );
}
