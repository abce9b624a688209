// What an evaluator did, as hooks saw it. It stays on this machine, beside the logs.

import { isUtf8 } from 'node:buffer';
import { basename, join } from 'node:path';
import { appendToJournal, inspect, listFolder, readBytes, readJournal, writeAtomic } from '../system/files/files';
import { mask } from './mask';
import type { Project } from './project';

/** In the evaluator's checkout, the one folder in which it may write. */
export const SCRATCH_FOLDER = '.harness/evidence';

export interface Action {
  /** A shell command, or another tool with its input. */
  command: string;
  output: string;
  failed?: boolean;
}

export interface Evidence {
  folder: string;
  actions: Action[];
  /** Paths. */
  pictures: string[];
}

const JOURNAL = 'commands.jsonl';
const LARGEST_FILE = 8 * 2 ** 20;
const MOST_FILES = 100;

export function isPicture(path: string): boolean {
  return /\.(png|jpe?g|gif|webp)$/i.test(path);
}

export function evidenceFolder({ stateDir }: Project, name: string): string {
  return join(stateDir, 'logs', 'evidence', name);
}

export function noteAction(folder: string, action: Action): void {
  appendToJournal(join(folder, JOURNAL), action);
}

export function keepFile(project: Project, folder: string, path: string): void {
  const found = inspect(path);
  const bytes =
    found?.isFile() && found.size <= LARGEST_FILE && listFolder(folder).length < MOST_FILES && readBytes(path);
  if (!bytes || basename(path) === JOURNAL) return;
  writeAtomic(join(folder, basename(path)), isUtf8(bytes) ? mask(project, bytes.toString()) : bytes);
}

export function readEvidence(project: Project, name: string): Evidence {
  const folder = evidenceFolder(project, name);
  const pictures = listFolder(folder).filter(isPicture).sort();
  return { folder, actions: readJournal(join(folder, JOURNAL)), pictures: pictures.map((file) => join(folder, file)) };
}

/** The pictures whose names say that they show this requirement. */
export function picturesOf({ pictures }: Evidence, id: string): string[] {
  const naming = new RegExp(`(?<![a-z])${id.charAt(0)}-?0*${id.slice(1)}(?!\\d)`, 'i');
  return pictures.filter((path) => naming.test(basename(path)));
}
