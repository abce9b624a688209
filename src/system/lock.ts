import { mkdirSync, renameSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { errorCode, Refusal } from './errors';
import { inspect, listFolder, readCache, remove } from './files';
import { randomToken } from './hash';
import { identify, isAlive, type ProcessId } from './liveness';
import { sleepSync } from './stdio';

const PATIENCE_MS = 120_000;
const TAKEN = ['ENOTEMPTY', 'EEXIST', 'EPERM'];

function removeIfEmpty(folder: string): void {
  try {
    rmdirSync(folder);
  } catch {
    // Someone else holds the lock by now.
  }
}

/** Returns the time at which a holder that has died took the lock. */
function evictDeadHolder(lock: string): number | undefined {
  let heldSince: number | undefined;
  for (const name of listFolder(lock)) {
    const holder = readCache<ProcessId>(join(lock, name));
    if (holder && isAlive(holder)) return undefined;
    heldSince = inspect(join(lock, name))?.mtimeMs;
    rmSync(join(lock, name), { force: true });
  }
  removeIfEmpty(lock);
  return heldSince;
}

/**
 * Runs `action` while no other process does. The lock is a folder that holds one uniquely named file, so a dead
 * holder is evicted at once and without a race; locks that expire by age would stall every command after a kill.
 */
export function withLock<T>(lock: string, action: (deadHolderSince?: number) => T): T {
  const name = randomToken(12);
  const draft = `${lock}.${name}`;
  const deadline = Date.now() + PATIENCE_MS;
  let deadHolderSince: number | undefined;
  mkdirSync(draft, { recursive: true });
  try {
    writeFileSync(join(draft, name), JSON.stringify(identify(process.pid)));
    for (;;) {
      try {
        renameSync(draft, lock);
        break;
      } catch (error) {
        if (!TAKEN.includes(errorCode(error) ?? '')) throw error;
      }
      if (Date.now() > deadline)
        throw new Refusal(`Another harness process has held ${lock} for two minutes. Try again when it ends.`);
      deadHolderSince = evictDeadHolder(lock) ?? deadHolderSince;
      sleepSync(2 + Math.random() * 20);
    }
    return action(deadHolderSince);
  } finally {
    remove(draft);
    rmSync(join(lock, name), { force: true });
    removeIfEmpty(lock);
  }
}
