// The conditions that need a library or git. They load only when a rule uses them.

import { pathMatcher } from '../system/files/glob';
import { tryGit } from '../system/git/git';

/** `patterns` holds globs with `|` between them. */
export function matchesGlob(value: string, patterns: string): boolean {
  return pathMatcher(patterns.split('|'))(value);
}

export function isTracked(root: string, path: string): boolean {
  return Boolean(tryGit(root, ['--literal-pathspecs', 'ls-files', '--', path]));
}
