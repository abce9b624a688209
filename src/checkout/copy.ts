import {
  chmodSync,
  constants,
  copyFileSync,
  mkdirSync,
  readFileSync,
  readlinkSync,
  type Stats,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { isLocalSetting } from '../plan/local-settings';
import { errorCode } from '../system/errors';
import { inspect, isFolder, isWithin, listFolder, makeFolder, realPath, remove } from '../system/files/files';
import { digest } from '../system/text/hash';

/** A folder of the user's, and the one that stands for it in a checkout. */
export type Move = readonly [from: string, to: string];

export interface CopyOptions {
  /** Links and launchers that lead into one of these folders lead into its counterpart afterwards. */
  moves?: readonly Move[];
  skip?: (path: string, stats: Stats) => boolean;
  /** Copy links as they are, for a copy that is only kept or put back. */
  verbatim?: boolean;
}

/** The files in which installers write down where things are. */
const HOLDS_PATHS =
  /[\\/](\.?bin|Scripts)[\\/][^\\/]+$|\.(pth|egg-link)$|[\\/](__editable__.*|_editable_.*|pyvenv\.cfg|direct_url\.json|\.modules\.yaml|\.pnpm-workspace-state.*)$/;
const LARGEST_LAUNCHER = 1 << 20;

/** A path in the user's .env would lead a test to their own data. */
const holdsPaths = (file: string): boolean => HOLDS_PATHS.test(file) || isLocalSetting(basename(file));

/** A script that `python` runs. A path with a space in it cannot stand in a first line. */
export function withInterpreter(script: string, python: string): string {
  const head = /\s/.test(python) ? `#!/bin/sh\n'''exec' "${python}" "$0" "$@"\n' '''` : `#!${python}`;
  return script.replace(/^#!.*/, () => head);
}

/** Takes and returns a file's bytes as latin1 text, so that whatever else it holds stays as it is. */
export function relocate(text: string, moves: readonly Move[]): string {
  const bytes = (path: string): string => Buffer.from(path).toString('latin1');
  const targets = new Map(moves.map(([from, to]) => [bytes(from), bytes(to)]));
  const sources = [...targets.keys()].map((from) => from.replace(/[^\w]/g, '\\$&'));
  const moved = text.replace(new RegExp(`(${sources.join('|')})(?![\\w.-])`, 'g'), (from) => targets.get(from) ?? from);
  const python = /^#!(\/.*\/bin\/python[\d.]*)\n/.exec(moved)?.[1];
  return python && moved !== text ? withInterpreter(moved, python) : moved;
}

function copyFile(from: string, to: string, stats: Stats, moves: readonly Move[]): void {
  const text = moves.length > 0 && stats.size < LARGEST_LAUNCHER && holdsPaths(from) && readFileSync(from, 'latin1');
  if (text && !text.includes('\0')) {
    writeFileSync(to, relocate(text, moves), 'latin1');
    chmodSync(to, stats.mode);
  } else copyFileSync(from, to, constants.COPYFILE_FICLONE);
}

function link(target: string, path: string, original: string): void {
  // Windows allows other links only in developer mode.
  symlinkSync(target, path, isFolder(original) ? 'junction' : 'file');
}

/** One call of `copy`. Its `moves` grow with each folder that a link draws in. */
type Job = CopyOptions & { moves: Move[]; root: string };

function copyLink(from: string, to: string, job: Job): void {
  const { moves, root } = job;
  const named = resolve(dirname(from), readlinkSync(from));
  const moveOf = (path: string): Move | undefined => moves.find(([folder]) => isWithin(path, folder));
  const target = moveOf(named) ? named : realPath(from);
  // A package finds its own dependencies beside it.
  const packages = !moveOf(target) && /^.*[\\/]node_modules(?=[\\/])/.exec(target)?.[0];
  if (packages) {
    const place = join(root, '.linked', digest(packages, 12), 'node_modules');
    moves.push([packages, place]);
    copyEntry(packages, place, job);
  }
  const move = moveOf(target);
  // A program, such as an interpreter, finds its library from where it really is.
  const isProgram = /^(\.?bin|Scripts)$/.test(basename(dirname(from))) && !isFolder(target);
  if (move) link(relative(dirname(to), join(move[1], relative(move[0], target))) || '.', to, from);
  else if (isProgram || isWithin(from, target)) link(target, to, from);
  else if (target !== from) {
    if (isFolder(target)) moves.push([target, to]);
    copyEntry(target, to, job);
  }
}

function copyEntry(from: string, to: string, job: Job): void {
  const { moves, skip, verbatim } = job;
  const stats = inspect(from);
  if (!stats || skip?.(from, stats)) return;
  if (stats.isDirectory()) {
    mkdirSync(to, { recursive: true });
    for (const name of listFolder(from)) copyEntry(join(from, name), join(to, name), job);
    return;
  }
  if (inspect(to)) remove(to);
  try {
    if (stats.isFile()) copyFile(from, to, stats, moves);
  } catch (error) {
    // A file that the user cannot read either, or that has just been deleted, is one that nothing needs.
    if (verbatim || !['EACCES', 'ENOENT'].includes(errorCode(error) ?? '')) throw error;
  }
  if (stats.isSymbolicLink() && verbatim) link(readlinkSync(from), to, from);
  else if (stats.isSymbolicLink()) copyLink(from, to, job);
}

/** Copies a file or folder, by reflink where the disk can. No link in the copy leads back to what it was made from. */
export function copy(from: string, to: string, options: CopyOptions = {}): void {
  const { moves = [], verbatim } = options;
  makeFolder(dirname(to));
  const real = verbatim ? from : realPath(from);
  const own = verbatim || !isFolder(real) ? [] : [real, from].map((folder): Move => [folder, to]);
  copyEntry(real, to, { ...options, moves: [...own, ...moves], root: to });
}

/** The files and links in a path, nearest first. */
export function* filesIn(path: string, enters: (folder: string) => boolean = () => true): Generator<[string, Stats]> {
  const queue = [path];
  for (const next of queue) {
    const stats = inspect(next);
    if (stats && !stats.isDirectory()) yield [next, stats];
    else if (stats && enters(next)) for (const name of listFolder(next)) queue.push(join(next, name));
  }
}
