import { join } from 'node:path';
import { append, readEndOf } from '../system/files/files';
import { headline, printable } from '../system/text/text';
import { LOG_FILE } from './project';

export function logLine(text: string): string {
  return `${new Date().toISOString().replace(/\.\d+Z$/, 'Z')} ${headline(text, 600)}\n`;
}

/** Appends, unless the log already ends this way because a killed process got that far. */
export function appendToLog(root: string, entries: string): void {
  const end = readEndOf(join(root, LOG_FILE), Buffer.byteLength(entries));
  if (end !== entries) append(join(root, LOG_FILE), (end === '' || end.endsWith('\n') ? '' : '\n') + entries);
}

export function recentLog(root: string, count: number): string[] {
  return printable(readEndOf(join(root, LOG_FILE), 16_384))
    .split('\n')
    .filter((line) => line.trim())
    .slice(-count);
}
