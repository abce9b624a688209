import type { Project } from '../plan/project';
import { untrackedPaths } from '../system/git-read';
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
  transact(checkout, (_, { state }) => {
    state.byproducts = [...state.byproducts.filter((path) => known.has(path)), ...made];
  });
  return result;
}
