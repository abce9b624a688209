import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { append, inspect } from '../system/files/files';
import { headline, printable } from '../system/text/text';
import { LOG_FILE } from './project';

export function logLine(text: string): string {
  return `${new Date().toISOString().replace(/\.\d+Z$/, 'Z')} ${headline(text, 600)}\n`;
}

function readEnd(root: string, length: number): string {
  if (!inspect(join(root, LOG_FILE))) return '';
  const descriptor = openSync(join(root, LOG_FILE), 'r');
  try {
    const { size } = fstatSync(descriptor);
    const bytes = Buffer.alloc(Math.min(size, length));
    readSync(descriptor, bytes, 0, bytes.length, size - bytes.length);
    return bytes.toString();
  } finally {
    closeSync(descriptor);
  }
}

/** Appends, unless the log already ends this way because a killed process got that far. */
export function appendToLog(root: string, entries: string): void {
  const end = readEnd(root, Buffer.byteLength(entries));
  if (end !== entries) append(join(root, LOG_FILE), (end === '' || end.endsWith('\n') ? '' : '\n') + entries);
}

export function recentLog(root: string, count: number): string[] {
  return printable(readEnd(root, 16_384))
    .split('\n')
    .filter((line) => line.trim())
    .slice(-count);
}
