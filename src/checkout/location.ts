import { spawnSync } from 'node:child_process';
import { accessSync, chmodSync, constants, existsSync, mkdirSync } from 'node:fs';
import { homedir, tmpdir, userInfo } from 'node:os';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { type Project, usersProject } from '../plan/project';
import { subtract } from '../system/collections';
import { Refusal } from '../system/errors';
import {
  inspect,
  isWithin,
  listFolder,
  makeFolder,
  readBytes,
  realPath,
  remove,
  renameOver,
  writeAtomic,
} from '../system/files/files';
import { tryLock } from '../system/files/lock';
import { digest, randomToken } from '../system/text/hash';
import { slug } from '../system/text/text';

const UNUSED_MS = 30 * 24 * 3600_000;
const TRASH = 'trash-';
/** Makes a folder ours, and names the project that it serves. */
const MARKER = 'harness-state-folder';
const OWNER = 'harness-repository';

/** Our folders outside any project. A sandbox may allow no writing but in the temp folder. */
export function usualPlaces(): { cache: string; temporary: string } {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const cache = [XDG_CACHE_HOME, LOCALAPPDATA].find((folder) => folder && isAbsolute(folder));
  return {
    cache: join(cache ?? join(homedir(), '.cache'), 'harness'),
    temporary: join(tmpdir(), `harness-checkouts-${process.getuid?.() ?? userInfo().username}`),
  };
}

function candidates(): string[] {
  const { cache, temporary } = usualPlaces();
  return [process.env.HARNESS_CHECKOUTS || join(cache, 'checkouts'), temporary].map(realPath);
}

function canUse(folder: string): boolean {
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    accessSync(folder, constants.W_OK);
    return [undefined, inspect(folder)?.uid].includes(process.getuid?.());
  } catch {
    return false;
  }
}

/** A repository keeps this when it is renamed, and a new clone at its old path has another. */
function identityOf({ commonDir }: Pick<Project, 'commonDir'>): string | undefined {
  return inspect(commonDir)?.ino.toString();
}

/** Whether a folder of checkouts was made for another repository than the one that is at this path now. */
export function servesAnother(folder: string, repository: Pick<Project, 'commonDir'>): boolean {
  const [owner, identity] = [readBytes(join(folder, OWNER))?.toString(), identityOf(repository)];
  return owner !== undefined && identity !== undefined && owner !== identity;
}

function folderIn(parent: string, project: Project): string {
  const home = usersProject(project);
  const usual = join(parent, `${slug(basename(dirname(home.commonDir)), 20) || 'project'}-${digest(home.stateDir, 8)}`);
  const own = `${usual}-${identityOf(home)}`;
  const holdsWork = (): boolean => checkoutsIn(usual).some((path) => existsSync(taskFile(path)));
  return existsSync(own) || (servesAnother(usual, home) && holdsWork()) ? own : usual;
}

/** The folder for a project's checkouts. It lies outside the project, as tools look upwards for their files. */
export function checkoutsFolder(project: Project): string {
  const parent = candidates().find((folder) => !isWithin(folder, usersProject(project).top) && canUse(folder));
  if (!parent) {
    throw new Refusal(
      `There is no place for checkouts: ${candidates().join(' and ')} are inside the project or cannot be written. Name another folder in HARNESS_CHECKOUTS.`,
    );
  }
  return folderIn(parent, project);
}

/** The folders that hold checkouts now: those of one project, or of all. */
export function foldersInUse(project?: Project): string[] {
  return candidates()
    .flatMap((parent) => (project ? folderIn(parent, project) : listFolder(parent).map((name) => join(parent, name))))
    .filter((folder) => existsSync(join(folder, MARKER)));
}

export function checkoutsIn(folder: string): string[] {
  return listFolder(folder)
    .filter((name) => /^(judge|worker|evaluator|scratch)-\d+$/.test(name))
    .map((name) => join(folder, name));
}

/** Names the task whose work a checkout may hold. While it exists, nothing removes that checkout. */
export function taskFile(checkout: string): string {
  return `${checkout}.task`;
}

export function lockCheckout(checkout: string): (() => void) | undefined {
  return tryLock(join(dirname(checkout), 'locks', basename(checkout)));
}

/** Removes a folder in one step as others see it, so that a kill leaves no half of it in use. */
export function discard(path: string): void {
  const folder = dirname(path);
  if (inspect(path)) renameOver(path, join(folder, TRASH + randomToken(8)));
  for (const name of listFolder(folder).filter((entry) => entry.startsWith(TRASH))) {
    try {
      remove(join(folder, name));
    } catch {
      // Some package managers make their folders read-only.
      spawnSync('chmod', ['-R', 'u+w', join(folder, name)]);
      remove(join(folder, name));
    }
  }
}

export interface Removal {
  removed: string[];
  left: { path: string; reason: string }[];
}

/** Removes the checkouts in a folder, except those that are in use or may hold work. */
export function removeCheckouts(folder: string): Removal {
  const removal: Removal = { removed: [], left: [] };
  for (const path of checkoutsIn(folder)) {
    const release = lockCheckout(path);
    const task = readBytes(taskFile(path))?.toString();
    if (!release) removal.left.push({ path, reason: 'it is in use' });
    else if (task) removal.left.push({ path, reason: `it may hold work on ${task}, which the next harness run saves` });
    else {
      discard(path);
      removal.removed.push(path);
    }
    release?.();
  }
  // A worker may have made a worktree or a clone of its own beside its checkout.
  const strays = listFolder(folder)
    .map((name) => join(folder, name))
    .filter((path) => existsSync(join(path, '.git')));
  for (const path of subtract(strays, checkoutsIn(folder)).filter((stray) => !basename(stray).startsWith(TRASH)))
    removal.left.push({ path, reason: 'harness did not make it, and it may hold work' });
  if (removal.left.length === 0) remove(folder);
  return removal;
}

/** Notes that a project uses its folder, and removes the checkouts of projects that are gone or long unused. */
export function noteUse(home: Project, folder: string): void {
  const { stateDir } = home;
  const marker = join(folder, MARKER);
  // Copies of secret files go here.
  mkdirSync(folder, { recursive: true });
  chmodSync(folder, 0o700);
  const identity = identityOf(home);
  if (identity && readBytes(join(folder, OWNER))?.toString() !== identity) writeAtomic(join(folder, OWNER), identity);
  if (Date.now() - (inspect(marker)?.mtimeMs ?? 0) < 24 * 3600_000) return;
  makeFolder(stateDir);
  writeAtomic(marker, stateDir);
  for (const other of foldersInUse()) {
    const file = join(other, MARKER);
    const isGone = !existsSync(readBytes(file)?.toString() ?? '');
    if (isGone || Date.now() - (inspect(file)?.mtimeMs ?? Date.now()) > UNUSED_MS) removeCheckouts(other);
  }
}
