import { createHash, randomBytes } from 'node:crypto';

export function digest(content: string | Buffer, length = 32): string {
  return createHash('sha256').update(content).digest('hex').slice(0, length);
}

export function randomToken(length: number): string {
  return [...randomBytes(length)].map((byte) => (byte % 32).toString(32)).join('');
}
