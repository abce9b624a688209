import { join } from 'node:path';
import { listFolder, readCache, remove, writeAtomic } from '../system/files/files';
import { identify, type ProcessId, presenceOf, processSpace } from '../system/process/liveness';

// The commands that were started in a checkout are on record, so that none outlives a killed harness into its next use.

type Started = ProcessId & { space?: string };

function folderOf(top: string): string {
  return join(top, '.git', 'harness', 'processes');
}

export function noteProcess(top: string, pid: number): void {
  writeAtomic(join(folderOf(top), String(pid)), JSON.stringify({ ...identify(pid), space: processSpace() }));
}

export function forgetProcess(top: string, pid: number): void {
  remove(join(folderOf(top), String(pid)));
}

/** Whether anything that a command started is still running. */
export function groupLives(pid: number): boolean {
  try {
    return process.kill(-pid, 0);
  } catch {
    return false;
  }
}

export function hasProcesses(top: string): boolean {
  return listFolder(folderOf(top)).length > 0;
}

export async function endProcesses(top: string): Promise<void> {
  for (const name of listFolder(folderOf(top))) {
    const started = readCache<Started>(join(folderOf(top), name));
    // After a restart, or with another process under this id, the group is someone else's.
    const isOurs =
      started?.born &&
      started.space === processSpace() &&
      (presenceOf(started) === 'here' || !identify(started.pid).born);
    if (isOurs) await (await import('../system/process/children')).killTree(started.pid);
    remove(join(folderOf(top), name));
  }
}
