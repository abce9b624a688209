import { identify, isAlive, processSpace } from '../../system/process/liveness';
import { digest, randomToken } from '../../system/text/hash';

const here = (): string => digest(processSpace() ?? randomToken(16), 16);

/** The message of a claim's commit. It differs every time, so that each renewal moves the ref. */
export function describeLease(seconds: number): string {
  const until = new Date(Date.now() + seconds * 1000).toISOString();
  return `Claimed until ${until} by process ${process.pid} in ${here()} (${randomToken(8)})`;
}

/** A lease holds until it expires, or until its process is seen to have died on this very machine. */
export function isLive(lease: string): boolean {
  const [, until = '', pid, space] = /until (\S+) by process (\d+) in (\w+)/.exec(lease) ?? [];
  return Date.parse(until) > Date.now() && (space !== here() || isAlive(identify(Number(pid))));
}
