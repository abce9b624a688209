import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { getBOMEncoding } from '@exodus/bytes/encoding-lite.js';
import { BadInput, badFile, errorCode } from '../errors';
import { lineAt } from '../text/text';

export const MEGABYTE = 1024 * 1024;

export interface DecodeOptions {
  /** Given by a command that takes `--encoding`. A byte-order mark goes before it. */
  encoding?: string;
  /** Bytes that do not fit become U+FFFD. Only for text that is searched, and never stored. */
  isLenient?: boolean;
}

/** The one way in for text that people save, with any line ends. The encoding is declared, never guessed. */
export function decodeText(bytes: Buffer, file: string, { encoding, isLenient }: DecodeOptions = {}): string {
  const name = getBOMEncoding(bytes) ?? encoding ?? 'utf-8';
  let text: string;
  try {
    const decoder = new TextDecoder(name, { fatal: !isLenient });
    // Streaming avoids a fast path in some Node versions that reads windows-1252 as Latin-1.
    text = decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch (error) {
    if (error instanceof RangeError)
      throw new BadInput(`"${name}" is not an encoding. Examples: windows-1251, shift_jis, gbk, macintosh.`);
    const marked = new TextDecoder(name).decode(bytes);
    const advice = encoding ? ', or name its encoding, as in --encoding windows-1252' : '';
    const line = lineAt(marked, marked.indexOf('\ufffd'));
    throw badFile(file, `this is not ${name.toUpperCase()} text. Save it as UTF-8${advice}.`, line);
  }
  if (text.includes('\0')) throw badFile(file, 'this is not a text file, or not UTF-8. Save it as UTF-8 text.');
  return text
    .replace(/^\ufeff+/, '')
    .replace(/\r+\n?/g, (ends) => (ends.endsWith('\n') ? '\n' : '\n'.repeat(ends.length)));
}

/** A pipe or a device has no size to ask for, and may never end. `expected` only saves copying. */
function readAtMost(path: string, most: number, expected: number): Buffer | undefined {
  let descriptor: number;
  try {
    descriptor = openSync(path, 'r');
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return undefined;
    throw error;
  }
  try {
    let bytes = Buffer.allocUnsafe(Math.min(most, expected + 1));
    let total = 0;
    while (total < most) {
      if (total === bytes.length) bytes = Buffer.concat([bytes], Math.min(most, total * 2 + 65_536));
      const length = readSync(descriptor, bytes, total, bytes.length - total, null);
      if (length === 0) break;
      total += length;
    }
    return bytes.subarray(0, total);
  } finally {
    closeSync(descriptor);
  }
}

/** Reads a text file of at most `limit` bytes. `shown` is its name in messages. */
export function readText(path: string, shown = path, limit = MEGABYTE, options?: DecodeOptions): string | undefined {
  const found = statSync(path, { throwIfNoEntry: false });
  if (!found) return undefined;
  if (found.isDirectory()) throw badFile(shown, 'this is a folder, not a file.');
  const bytes = readAtMost(path, limit + 1, found.size);
  if (bytes && bytes.length > limit)
    throw badFile(shown, `the file is larger than the limit of ${limit / MEGABYTE} MB.`);
  return bytes && decodeText(bytes, shown, options);
}

/** For searching a file that is not ours, such as a Makefile with an accent from an old code page in a comment. */
export function skimText(path: string, shown = path): string {
  return readText(path, shown, MEGABYTE, { isLenient: true }) ?? '';
}
