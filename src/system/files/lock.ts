import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { errorCode, Refusal } from '../errors';
import { identify, type ProcessId, presenceOf } from '../process/liveness';
import { sleepSync } from '../process/stdio';
import { randomToken } from '../text/hash';
import { inspect, listFolder, makeFolder, readBytes, remove, removeIfEmpty } from './files';

const PATIENCE_MS = 120_000;
/** Far longer than any change takes. It applies only to a holder that a sandbox hides. */
const LONGEST_HOLD_MS = 60_000;
const TAKEN = ['ENOTEMPTY', 'EEXIST', 'EPERM'];
/** What Windows says of a file that is being removed, or that a virus scanner has open. */
const BUSY = ['EPERM', 'EBUSY'];

/** Nothing if the file is gone or damaged. One that cannot be read just now may be a live holder's. */
function readHolder(file: string): ProcessId | undefined {
  const text = readBytes(file)?.toString() ?? '';
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Moves a dead holder's file aside. It stays there until someone has cleared up after it, whoever else is killed first. */
function evict(lock: string, firstSeen: Map<string, number>): void {
  for (const name of listFolder(lock)) {
    const holder = readHolder(join(lock, name));
    const presence = holder ? presenceOf(holder) : 'gone';
    const since = firstSeen.get(name) ?? performance.now();
    firstSeen.set(name, since);
    const isOverdue = presence === 'hidden' && performance.now() - since > LONGEST_HOLD_MS;
    if (presence !== 'gone' && !isOverdue) return;
    try {
      renameSync(join(lock, name), join(`${lock}-aside`, `dead-${name}`));
    } catch (error) {
      if (errorCode(error) !== 'ENOENT') throw error;
    }
  }
  removeIfEmpty(lock);
}

function evictDeadHolder(lock: string, firstSeen: Map<string, number>): void {
  try {
    evict(lock, firstSeen);
  } catch (error) {
    if (!BUSY.includes(errorCode(error) ?? '')) throw error;
  }
}

function acquire(draft: string, lock: string): void {
  const deadline = Date.now() + PATIENCE_MS;
  const firstSeen = new Map<string, number>();
  for (;;) {
    try {
      renameSync(draft, lock);
      return;
    } catch (error) {
      if (!TAKEN.includes(errorCode(error) ?? '')) throw error;
    }
    if (Date.now() > deadline)
      throw new Refusal(`Another harness process has held ${lock} for two minutes. Try again when it ends.`);
    evictDeadHolder(lock, firstSeen);
    sleepSync(2 + Math.random() * 20);
  }
}

/**
 * Runs `action` while no other process does. The lock is a folder that holds one uniquely named file, so a dead
 * holder is evicted at once and without a race; locks that expire by age would stall every command after a kill.
 * `clearUp` is called first for each holder that died, with the time at which it asked for the lock.
 */
export function withLock<T>(lock: string, clearUp: (since: number) => void, action: () => T): T {
  const [name, aside] = [randomToken(12), `${lock}-aside`];
  const draft = join(aside, name);
  makeFolder(draft);
  try {
    writeFileSync(join(draft, name), JSON.stringify(identify(process.pid)));
    acquire(draft, lock);
    for (const dead of listFolder(aside).filter((entry) => entry.startsWith('dead-'))) {
      clearUp(inspect(join(aside, dead))?.mtimeMs ?? Date.now());
      remove(join(aside, dead));
    }
    return action();
  } finally {
    remove(draft);
    remove(join(lock, name));
    removeIfEmpty(lock);
  }
}

/** Takes a lock that is held across long commands, unless someone has it. Returns what releases it. */
export function tryLock(lock: string): (() => void) | undefined {
  const [name, aside] = [randomToken(12), `${lock}-aside`];
  const draft = join(aside, name);
  mkdirSync(draft, { recursive: true });
  try {
    writeFileSync(join(draft, name), JSON.stringify(identify(process.pid)));
    evictDeadHolder(lock, new Map());
    renameSync(draft, lock);
  } catch (error) {
    remove(draft);
    if (TAKEN.includes(errorCode(error) ?? '')) return undefined;
    throw error;
  }
  for (const dead of listFolder(aside).filter((entry) => entry.startsWith('dead-'))) remove(join(aside, dead));
  return () => {
    remove(join(lock, name));
    removeIfEmpty(lock);
  };
}
