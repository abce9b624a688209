import type { Stats } from 'node:fs';
import { join } from 'node:path';
import type { Project } from '../plan/project';
import { readCache, writeAtomic } from '../system/files/files';
import { digest } from '../system/text/hash';

// In a session and by hand, a task is worked on in the user's own tree. Git does not say who wrote an ignored file
// there, so the time does.

type Span = [from: number, to?: number];

const MOST_SPANS = 2000;

function timesFile({ stateDir, top }: Project): string {
  return join(stateDir, 'checkout', `task-times-${digest(top, 8)}.json`);
}

/** Notes whether any task is being worked on in the user's tree from now on. */
export function noteTaskInTree(home: Project, isThere: boolean): void {
  const spans = readCache<Span[]>(timesFile(home)) ?? [];
  const open = spans.at(-1)?.length === 1 ? spans.at(-1) : undefined;
  if (isThere === (open !== undefined)) return;
  if (open) open.push(Date.now());
  else spans.push([Date.now()]);
  writeAtomic(timesFile(home), JSON.stringify(spans.slice(-MOST_SPANS)), { locked: true });
}

export function writtenAt({ mtimeMs, birthtimeMs }: Stats): number {
  return Math.max(mtimeMs, birthtimeMs);
}

/** Tells whether a moment fell into the work on some task. */
export function duringTasks(home: Project): (time: number) => boolean {
  const spans = readCache<Span[]>(timesFile(home)) ?? [];
  return (time) => spans.some(([from, to = Date.now()]) => time >= from && time <= to);
}
