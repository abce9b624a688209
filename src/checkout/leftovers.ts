import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fromTop, NOTES_FOLDER, type Project, usersProject } from '../plan/project';
import { unique } from '../system/collections';
import { messageOf } from '../system/errors';
import { inspect, listFolder, readBytes, realPath, relativePath, remove, writeAtomic } from '../system/files/files';
import { liesIn, outermost } from '../system/files/paths';
import { git, headCommit, isAncestor, resolveCommit, splitOutput, tryGit } from '../system/git/git';
import { dirtyPaths, ignoredIn, unwatchedPaths } from '../system/git/read';
import { currentBranch } from '../system/git/repository';
import { freeBranchName } from '../system/git/write';
import { headline, listSome } from '../system/text/text';
import { copiedRefs, isClone, repositoryAt, sendHome, submodulesOf } from './clone';
import { readContents } from './contents';
import { copy, filesIn } from './copy';
import { taskFile } from './location';
import { holdsPackages, isBesideManifest, isCache, isVirtualEnvironment } from './packages';

// What a worker made and no commit of its task holds. It is saved before its checkout is reset or removed.

/** These are dropped only with a task that has landed, and only where a tool would put them. */
const OUTPUT =
  /(^|\/)(dist|obj|target|coverage|htmlcov|test-results|\.(coverage|next|nuxt|output|svelte-kit|tap|nyc_output))$|\.(log|pid|tsbuildinfo)$/;

/** Names the commit from which the work in a kept folder began. */
const startFile = (folder: string): string => `${folder}.start`;

/** Another branch may have a task with this id, whose files are not this one's. */
function keptFolder({ stateDir, top }: Project, task: string): string {
  for (let number = 1; ; number++) {
    const folder = join(stateDir, 'kept', number === 1 ? task : `${task}~${number}`);
    const start = existsSync(folder) && readBytes(startFile(folder))?.toString();
    if (!start || isAncestor(top, start, 'HEAD')) return folder;
  }
}

/** A repository inside the tree, of which a commit holds at most a pointer. */
function nestedRepositories(top: string): string[] {
  const entries = splitOutput(git(top, ['ls-files', '-z', '--stage']), '\0').filter((entry) =>
    entry.startsWith('160000'),
  );
  const pointers = entries.map((entry) => entry.slice(entry.indexOf('\t') + 1));
  const loose = splitOutput(git(top, ['ls-files', '-z', '--others', '--exclude-standard']), '\0');
  return [...pointers, ...loose.filter((path) => path.endsWith('/')).map((path) => path.slice(0, -1))];
}

function holdsOwnWork(top: string, path: string, isSubmodule: boolean): boolean {
  const inner = repositoryAt(join(top, path));
  if (!inner || !isSubmodule) return listFolder(join(top, path)).length > 0;
  const source = isClone(inner.top) ? copiedRefs(inner) : [];
  const known = source.map((line) => `^${line.split(' ')[0]}\n`).join('');
  const unpublished = tryGit(inner.top, ['rev-list', '-1', '--all', '--stdin', '--not', '--remotes'], { input: known });
  return unpublished !== '' || dirtyPaths(inner.top).length > 0;
}

/** Tracked files whose changes git has been told not to see. The flags are cleared. */
function hiddenEdits(top: string): string[] {
  const paths = unwatchedPaths(top);
  if (paths.length === 0) return [];
  const input = paths.join('\0');
  for (const flag of ['--no-skip-worktree', '--no-assume-unchanged'])
    git(top, ['update-index', flag, '-z', '--stdin'], { input });
  return dirtyPaths(top).filter((path) => paths.includes(path));
}

/** The ignored files that were written after `began`, other than those that a tool makes again. */
function ignoredWork(checkout: Project, began: number, hasLanded: boolean): string[] {
  const { top } = checkout;
  const built = hasLanded ? (readContents(checkout)?.built ?? []) : [];
  const isMadeAgain = (path: string): boolean => {
    if (isCache(path) || built.includes(path) || isVirtualEnvironment(join(top, path))) return true;
    // People put files of their own into a folder such as vendor, too.
    const isTools = path.endsWith('node_modules') || (hasLanded && (OUTPUT.test(path) || holdsPackages(top, path)));
    return isTools && isBesideManifest(top, path);
  };
  return outermost(ignoredIn(top))
    .flatMap((outer) => [...filesIn(join(top, outer), (folder) => !isMadeAgain(relativePath(top, folder)))])
    .filter(([, { ctimeMs }]) => ctimeMs >= began)
    .map(([file]) => relativePath(top, file))
    .filter((path) => !isMadeAgain(path));
}

function isCopyOfUsers(checkout: Project, path: string): boolean {
  const [ours, theirs] = [checkout, usersProject(checkout)].map(({ top }) => join(top, path)) as [string, string];
  const areFiles = inspect(ours)?.isFile() && inspect(realPath(theirs))?.isFile();
  return Boolean(areFiles && readBytes(theirs)?.equals(readBytes(ours) as Buffer));
}

/** Where git ignores the notes, a worker's lessons reach the user's tree in no commit. */
function bringNotesHome(checkout: Project): void {
  const home = usersProject(checkout);
  const ignored = ['--literal-pathspecs', 'ls-files', '-z', '--others', '--ignored', '--exclude-standard'];
  const notes = splitOutput(git(checkout.top, [...ignored, '--', checkout.prefix + NOTES_FOLDER]), '\0');
  for (const path of notes) if (!inspect(join(home.top, path))) copy(join(checkout.top, path), join(home.top, path));
}

function keepFiles(checkout: Project, folder: string, { hasLanded, byproducts }: Outcome): string[] {
  const { top } = checkout;
  const ignored = ignoredWork(checkout, inspect(taskFile(top))?.ctimeMs ?? 0, hasLanded);
  const isPlan = (path: string): boolean => liesIn(fromTop(checkout, path), '.harness');
  if (ignored.some(isPlan)) bringNotesHome(checkout);
  const submodules = submodulesOf(top).map(({ path }) => path);
  const declared = (path: string): boolean =>
    submodules.includes(path) && readBytes(join(top, '.gitmodules'))?.includes(path) === true;
  // Changes to a file that the gates rewrite are not set aside with the rest, and may still be the worker's.
  const unsure = byproducts.length > 0 ? dirtyPaths(top).filter((path) => byproducts.includes(path)) : [];
  const paths = outermost([
    ...[...hiddenEdits(top), ...ignored].filter((path) => !isPlan(path) && !isCopyOfUsers(checkout, path)),
    ...nestedRepositories(top).filter((path) => holdsOwnWork(top, path, declared(path))),
  ]);
  const skip = (path: string): boolean => basename(path) === 'node_modules';
  for (const path of [...paths, ...unsure]) copy(join(top, path), join(folder, path), { verbatim: true, skip });
  const start = readBytes(join(checkout.gitDir, 'harness', 'start'));
  if (start && existsSync(folder)) writeAtomic(startFile(folder), start);
  return paths.filter((path) => !OUTPUT.test(path) && inspect(join(folder, path)));
}

/** Where a detached HEAD was when the worker left it. Only the reflog knows. */
function leftBehind(gitDir: string): string[] {
  const log = readBytes(join(gitDir, 'logs/HEAD'))?.toString() ?? '';
  return [...log.matchAll(/^(\w+) (?!\1).*\tcheckout: moving from \1 to /gm)].map(([, commit = '']) => commit);
}

/** Stashes, and the branches and tags that the worker made beside the one that it was on. */
function keepCommits(checkout: Project, task: string): string[] {
  const { top, gitDir } = checkout;
  const home = usersProject(checkout);
  const copied = new Set(copiedRefs(checkout));
  const refs = splitOutput(git(top, ['for-each-ref', '--format=%(objectname) %(refname)', 'refs/heads', 'refs/tags']));
  const made = refs.filter((line) => !copied.has(line) && !line.endsWith(` refs/heads/${currentBranch(checkout)}`));
  const stashes = inspect(join(gitDir, 'logs/refs/stash'))
    ? splitOutput(git(top, ['stash', 'list', '--format=%H']))
    : [];
  const commits = unique([
    ...stashes,
    ...leftBehind(gitDir).filter((commit) => resolveCommit(top, commit)),
    ...made.map((line) => line.split(' ')[0] ?? ''),
  ]);
  sendHome(checkout, ...commits);
  return commits.flatMap((commit) => {
    if (tryGit(home.top, ['for-each-ref', '--count=1', '--contains', commit, 'refs/heads', 'refs/remotes']) !== '')
      return [];
    const branch = freeBranchName(home.top, `harness/kept/${task}`);
    git(home.top, ['branch', branch, `${commit}^{commit}`]);
    return [branch];
  });
}

interface Outcome {
  hasLanded: boolean;
  /** Files that the gates write. */
  byproducts: readonly string[];
}

/** From now on, what is written in the checkout is this task's work. */
export function noteBeginning({ top, gitDir }: Project, task: string): void {
  writeAtomic(join(gitDir, 'harness', 'start'), headCommit(top));
  writeAtomic(taskFile(top), task);
}

/** Call it once a task's commits and changes have landed or been set aside. Returns a sentence on what it saved. */
export function keepLeftovers(checkout: Project, task: string, outcome: Outcome): string | undefined {
  if (!existsSync(checkout.top)) return undefined;
  const folder = keptFolder(checkout, task);
  let files: string[];
  let branches: string[];
  try {
    if (!isClone(checkout.top)) throw new Error('its repository is gone');
    [files, branches] = [keepFiles(checkout, folder, outcome), keepCommits(checkout, task)];
  } catch (error) {
    copy(checkout.top, `${folder}.whole`, { verbatim: true });
    return `The checkout of ${task} cannot be read (${headline(messageOf(error), 200)}). All of it is kept in ${folder}.whole`;
  }
  const parts = [
    branches.length > 0 && `stashes or side branches, kept as ${listSome(branches, 3)}`,
    files.length > 0 && `files that no commit holds (${listSome(files, 5)}), kept in ${folder}`,
  ].filter(Boolean);
  return parts.length > 0 ? `The worker of ${task} left ${parts.join(', and ')}` : undefined;
}

/** Gives the next worker on a task the files that the last one left. They replace nothing. */
export function restoreLeftovers(checkout: Project, task: string): void {
  const folder = keptFolder(checkout, task);
  if (!existsSync(folder)) return;
  let isWhole = true;
  const skip = (path: string): boolean => {
    const isTaken = inspect(join(checkout.top, relativePath(folder, path)))?.isDirectory() === false;
    isWhole &&= !isTaken;
    return isTaken;
  };
  copy(folder, checkout.top, { verbatim: true, skip });
  if (isWhole) for (const path of [folder, startFile(folder)]) remove(path);
}
