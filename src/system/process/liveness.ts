import { readFileSync, readlinkSync } from 'node:fs';
import { hostname } from 'node:os';
import { errorCode } from '../errors';

/** Names one process for good: on Linux, `born` tells it from a later one with the same id. */
export interface ProcessId {
  pid: number;
  host: string;
  born?: string;
}

function kernelRecord(pid: number): { zombie: boolean; born?: string } | undefined {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, 'utf8')
      .replace(/^.*\) /s, '')
      .split(' ');
    return { zombie: fields[0] === 'Z', born: fields[19] };
  } catch {
    return undefined;
  }
}

/** Names this boot and process namespace, on Linux. Host names will not do, as CI machines share them. */
export function processSpace(): string | undefined {
  try {
    return `${readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim()}${readlinkSync('/proc/self/ns/pid')}`;
  } catch {
    return undefined;
  }
}

export function identify(pid: number): ProcessId {
  return { pid, host: hostname(), born: kernelRecord(pid)?.born };
}

/** A process of another host, such as an earlier container, counts as gone. */
export function isAlive({ pid, host, born }: ProcessId): boolean {
  if (host !== hostname() || !(pid > 0)) return false;
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (errorCode(error) !== 'EPERM') return false;
  }
  const now = kernelRecord(pid);
  return !now || (!now.zombie && (!born || born === now.born));
}
