import { isUtf8 } from 'node:buffer';
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { BadInput, badFile, errorCode } from '../errors';
import { lineAt } from '../text/text';

export const MEGABYTE = 1024 * 1024;

export interface DecodeOptions {
  encoding?: string;
  /** Given by a command that takes `--encoding`. */
  onGuess?: (guess: string) => void;
}

// Western text has its few accents one or two at a time. Other code pages, read as Western, give runs or odd signs.
const NOT_WESTERN =
  /[^\0-\x7fÀ-ÏÑ-ÖØ-Üß-ïñ-öø-üœŒ€‘’“”„–—…•·«»°£§©®™¿¡ºª×\u00a0]|[À-ü]{4}|[a-z][À-ÖØ-Ü‘“„•·°£§©¿¡][a-z]|[a-z]’[a-z]{3}/;

function markedEncoding(bytes: Buffer): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const head = bytes.subarray(0, 512);
  if (!head.includes(0)) return undefined;
  const zerosAt = (parity: number): number => head.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  if (zerosAt(1) > head.length / 8 && zerosAt(0) < zerosAt(1) / 4) return 'utf-16le';
  return zerosAt(0) > head.length / 8 && zerosAt(1) < zerosAt(0) / 4 ? 'utf-16be' : undefined;
}

function decodeAs(encoding: string, bytes: Buffer, file: string): string {
  let decoder: InstanceType<typeof TextDecoder>;
  try {
    decoder = new TextDecoder(encoding, { fatal: true });
  } catch {
    throw new BadInput(`"${encoding}" is not an encoding. Examples: windows-1251, shift_jis, gbk, macintosh.`);
  }
  try {
    // Streaming avoids a fast path in some Node versions that reads windows-1252 as Latin-1.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    throw badFile(file, `this is not valid ${encoding} text. Save it as UTF-8.`);
  }
}

function decodeLegacy(bytes: Buffer, file: string, onGuess: DecodeOptions['onGuess']): string {
  const text = decodeAs('windows-1252', bytes, file);
  const odd = text.search(NOT_WESTERN);
  if (odd >= 0 || /[ÂÃ][^\0-\x7f]|â€/.test(text)) {
    const line = lineAt(text, odd >= 0 ? odd : text.search(/[^\0-\x7f]/));
    const advice = onGuess ? 'Save it as UTF-8, or import with --encoding.' : 'Save it as UTF-8.';
    throw badFile(file, `this is not UTF-8, and its encoding cannot be told. ${advice}`, line);
  }
  onGuess?.('The file is not UTF-8 and was read as windows-1252. If accents look wrong, pass --encoding.');
  return text;
}

/** The one way in for text that people save: any Unicode encoding or Western code page, any line ends. */
export function decodeText(bytes: Buffer, file: string, { encoding, onGuess }: DecodeOptions = {}): string {
  const known = markedEncoding(bytes) ?? encoding;
  if (!known && bytes.includes(0)) throw badFile(file, 'this is not a text file. Save it as UTF-8 text.');
  const unmarked = (): string => (isUtf8(bytes) ? bytes.toString() : decodeLegacy(bytes, file, onGuess));
  const text = known ? decodeAs(known, bytes, file) : unmarked();
  if (text.includes('\0')) throw badFile(file, 'this is UTF-32 or not text. Save it as UTF-8.');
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
