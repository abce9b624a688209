import type { Project } from '../plan/project';
import { unique } from '../system/collections';
import { untrackedPaths } from '../system/git/read';
import { judgesInPlace } from '../verify/testbed';
import { transact } from './transaction';

/** Runs commands, and notes the untracked files that they leave, so that nobody is blamed for them. */
export async function notingNewFiles<T>(
  checkout: Project,
  action: () => Promise<T>,
  before = untrackedPaths(checkout.top),
): Promise<T> {
  const result = await action();
  const known = new Set(before);
  const made = untrackedPaths(checkout.top).filter((path) => !known.has(path));
  if (made.length === 0) return result;
  transact(checkout, (_, { state, run }) => {
    // What is gone from this worktree may still lie in another slot.
    state.byproducts = unique([...state.byproducts.filter((path) => run?.slots || known.has(path)), ...made]);
  });
  return result;
}

/** The same for gates and checks, which leave files only where they are judged in place. */
export function notingByproducts<T>(checkout: Project, action: () => Promise<T>, before?: string[]): Promise<T> {
  return judgesInPlace(checkout) ? notingNewFiles(checkout, action, before) : action();
}
