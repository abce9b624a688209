// Folders that stay in a checkout from one commit to the next, since making them is slow.

import { join } from 'node:path';
import { sum } from '../system/collections';
import { inspect, listFolder, remove, removeIfEmpty } from '../system/files/files';
import { filesIn } from './copy';

/** How some paths were at one moment. */
export interface Kept {
  paths: string[];
  files: number;
  /** When the last of those files changed. */
  at: number;
}

export const NOTHING_KEPT: Kept = { paths: [], files: 0, at: 0 };

export function noteKept(top: string, paths: readonly string[]): Kept {
  const kept = { ...NOTHING_KEPT, paths: [...paths] };
  for (const path of paths) {
    for (const [, { ctimeMs }] of filesIn(join(top, path))) {
      kept.files++;
      kept.at = Math.max(kept.at, ctimeMs);
    }
  }
  return kept;
}

/** Returns how many files are left. */
function removeNewer(path: string, time: number): number {
  const stats = inspect(path);
  if (!stats) return 0;
  const isNewer = stats.ctimeMs > time;
  if (!stats.isDirectory()) {
    if (isNewer) remove(path);
    return isNewer ? 0 : 1;
  }
  const left = sum(listFolder(path).map((name) => removeNewer(join(path, name), time)));
  if (left === 0 && stats.birthtimeMs > time && time > 0) removeIfEmpty(path);
  return left;
}

/** Removes what commands have added. False if they changed or deleted a file, so that it must all be made again. */
export function restoreKept(top: string, { paths, files, at }: Kept): boolean {
  return sum(paths.map((path) => removeNewer(join(top, path), at))) === files;
}
