import type { Project } from '../plan/project';
import { unique } from '../system/collections';
import { untrackedPaths } from '../system/git/read';
import { transact } from './transaction';

/** Runs commands, and notes the untracked files that they leave, so that nobody is blamed for them. */
export async function notingByproducts<T>(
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
