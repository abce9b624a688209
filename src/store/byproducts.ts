import { readLearned } from '../checkout/recipe';
import type { Project } from '../plan/project';
import { unique } from '../system/collections';
import { untrackedPaths } from '../system/git/read';
import { judgesInPlace } from '../verify/testbed';
import { readState } from './state';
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

/** The same for gates and checks. What they write in the judge's checkout, they will write when a worker runs them. */
export async function notingByproducts<T>(checkout: Project, action: () => Promise<T>, before?: string[]): Promise<T> {
  if (judgesInPlace(checkout)) return notingNewFiles(checkout, action, before);
  const result = await action();
  const { byproducts } = readState(checkout);
  const added = readLearned(checkout).rewritten.filter((path) => !byproducts.includes(path));
  if (added.length > 0) transact(checkout, (_, { state }) => state.byproducts.push(...added));
  return result;
}
