import {
  appendFileSync,
  closeSync,
  existsSync,
  fstatSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  readSync,
  realpathSync,
  renameSync,
  rmdirSync,
  rmSync,
  type Stats,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import { errorCode, Halt } from '../errors';
import { sleepSync } from '../process/stdio';

const LONGEST_PAUSE_MS = 640;

function unlessMissing<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR') return undefined;
    throw error;
  }
}

export function readBytes(path: string): Buffer | undefined {
  return unlessMissing(() => readFileSync(path));
}

/** The last bytes of a file, as text. Empty if there is no such file. */
export function readEndOf(path: string, length: number): string {
  const descriptor = unlessMissing(() => openSync(path, 'r'));
  if (descriptor === undefined) return '';
  try {
    const { size } = fstatSync(descriptor);
    const bytes = Buffer.alloc(Math.min(size, length));
    readSync(descriptor, bytes, 0, bytes.length, size - bytes.length);
    return bytes.toString();
  } finally {
    closeSync(descriptor);
  }
}

export function listFolder(path: string): string[] {
  return unlessMissing(() => readdirSync(path).sort()) ?? [];
}

/** Describes a path without following a link; nothing if the path cannot exist or be seen. */
export function inspect(path: string): Stats | undefined {
  try {
    return lstatSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function isFolder(path: string): boolean {
  return inspect(realPath(path))?.isDirectory() ?? false;
}

/** Reads one of our own records that can be rebuilt, so a damaged one counts as absent. */
export function readCache<T>(path: string): T | undefined {
  try {
    return JSON.parse(readFileSync(path, 'utf8')) as T;
  } catch {
    return undefined;
  }
}

/** Reading must work on a full or read-only disk, so a record that can be rebuilt may be lost without a word. */
export function writeCache(path: string, value: unknown): void {
  try {
    writeAtomic(path, JSON.stringify(value));
  } catch {
    // It is worked out again next time.
  }
}

/** Reads a JSON-lines journal, passing over a line that a kill cut short. */
export function readJournal<T>(path: string): T[] {
  return (readBytes(path)?.toString().split('\n') ?? []).flatMap((line) => {
    try {
      return line ? [JSON.parse(line) as T] : [];
    } catch {
      return [];
    }
  });
}

/** Never makes a `.git`: a process whose project has been moved would leave a husk of it in the old place. */
export function makeFolder(folder: string): void {
  const gitDir = /^.*[\\/]\.git(?=[\\/]|$)/.exec(folder)?.[0];
  if (gitDir && !existsSync(gitDir))
    throw new Halt(
      `${dirname(gitDir)} has been moved or deleted. If it was moved, repeat the command in its new place.`,
    );
  mkdirSync(folder, { recursive: true });
}

/** Node names no file when a write fails on one that is open already. */
function namingFile(error: unknown, path: string): unknown {
  if (error instanceof Error) error.message = `${path} could not be written (${error.message})`;
  return error;
}

export function append(path: string, text: string): void {
  if (!existsSync(path)) makeFolder(dirname(path));
  try {
    appendFileSync(path, text);
  } catch (error) {
    throw namingFile(error, path);
  }
}

/** Starts on a new line, so that a line that a kill cut short does not take this one with it. */
export function appendToJournal(path: string, entry: unknown): void {
  append(path, `\n${JSON.stringify(entry)}\n`);
}

/** Windows refuses a rename while a reader or a virus scanner has the target open, which is seldom for long. */
export function renameOver(from: string, to: string): void {
  for (let pause = 5; ; pause *= 2) {
    try {
      renameSync(from, to);
      return;
    } catch (error) {
      if (pause > LONGEST_PAUSE_MS || !/^(EPERM|EBUSY|EACCES)$/.test(errorCode(error) ?? '')) throw error;
      sleepSync(pause);
    }
  }
}

/**
 * Replaces a file in one step, keeping its mode and any link to it. A writer that holds the project's lock
 * passes `locked`: its draft then has a fixed name, so repeating a killed write leaves no litter in the user's tree.
 */
export function writeAtomic(path: string, content: string | Buffer, { locked = false, durable = false } = {}): void {
  const existing = inspect(path);
  const target = existing?.isSymbolicLink() ? linkTarget(path) : path;
  if (!existing) makeFolder(dirname(target));
  const draft = join(dirname(target), `.${basename(target)}.${locked ? 'harness' : process.pid}.tmp`);
  try {
    writeFileSync(draft, content, { mode: existing && inspect(target)?.mode, flush: durable });
    renameOver(draft, target);
  } catch (error) {
    rmSync(draft, { force: true });
    throw namingFile(error, path);
  }
}

function linkTarget(link: string): string {
  const target = readlinkSync(link);
  return realPath(isAbsolute(target) ? target : join(dirname(link), target));
}

export function remove(path: string): void {
  rmSync(path, { recursive: true, force: true, maxRetries: 3 });
}

export function removeIfEmpty(folder: string): void {
  try {
    rmdirSync(folder);
  } catch {
    // It is gone, or someone has a use for it.
  }
}

/** Resolves the links in as much of the path as exists. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return dirname(path) === path ? path : join(realPath(dirname(path)), basename(path));
  }
}

export function relativePath(from: string, to: string): string {
  return relative(from, to).split(sep).join('/');
}

/** Whether `path` is `folder` or lies below it. */
export function isWithin(path: string, folder: string): boolean {
  const steps = relative(folder, path);
  return steps !== '..' && !steps.startsWith(`..${sep}`) && !isAbsolute(steps);
}

export function* upwardsFrom(folder: string): Generator<string> {
  yield folder;
  if (dirname(folder) !== folder) yield* upwardsFrom(dirname(folder));
}
