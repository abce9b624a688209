import { readSync, writeSync } from 'node:fs';
import { errorCode } from '../errors';
import { printable } from '../text/text';

export function sleepSync(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** Writes without `process.stdout`, whose first use costs a fifth of a Node start. */
export function writeAll(descriptor: number, text: string): void {
  const bytes = Buffer.from(text);
  for (let written = 0; written < bytes.length; ) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      if (errorCode(error) === 'EPIPE') return;
      if (errorCode(error) !== 'EAGAIN') throw error;
      sleepSync(1);
    }
  }
}

export function print(text: string): void {
  writeAll(1, `${printable(text)}\n`);
}

export function printError(text: string): void {
  writeAll(2, `${printable(text)}\n`);
}

export function printJson(value: unknown): void {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  writeAll(1, `${JSON.stringify(value, null, 2).replace(/[\u007f-\u009f\u202a-\u202e\u2066-\u2069]/g, escaped)}\n`);
}

/** Reads until the input ends, or until it has gone past `limit` bytes. */
export function readStandardInput(limit = Number.POSITIVE_INFINITY): Buffer {
  const chunks: Buffer[] = [];
  for (let total = 0; total <= limit; ) {
    const chunk = Buffer.allocUnsafe(65_536);
    try {
      const length = readSync(0, chunk);
      if (length === 0) break;
      chunks.push(chunk.subarray(0, length));
      total += length;
    } catch (error) {
      if (errorCode(error) === 'EOF') break;
      if (errorCode(error) !== 'EAGAIN') throw error;
      sleepSync(1);
    }
  }
  return Buffer.concat(chunks);
}
