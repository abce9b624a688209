import { appendFileSync, existsSync, mkdirSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { sourceFile } from '../plan/project';
import {
  inspect,
  isWithin,
  listFolder,
  readBytes,
  readCache,
  relativePath,
  remove,
  writeAtomic,
} from '../system/files/files';
import { git, resolveCommit, runGit, splitOutput } from '../system/git/git';
import { hooksFolder, unwatchedPaths } from '../system/git/read';
import { findRepository, type Repository } from '../system/git/repository';
import { copy } from './copy';
import { INCLUDE, inheritSettings, readGitSettings, type Setting, writeIfChanged } from './git-settings';
import { servesAnother } from './location';

// A clone reads the user's objects and shares nothing else: its refs, stash, hooks and settings are copies.

/** What git leaves of earlier work in its folder. */
const TRACES = /^(refs|logs|worktrees|sequencer|rebase-\w+|\w+_(HEAD|MSG)|BISECT_\w+|AUTO_MERGE|.*\.lock)$/;

export function cloneAt(top: string): Repository {
  const gitDir = join(top, '.git');
  return { top, gitDir, commonDir: gitDir };
}

export function isClone(top: string): boolean {
  return readCache(sourceFile(join(top, '.git'))) !== undefined;
}

/** Where a clone finds the user's hooks: in the same place in its own tree, or else in a copy. */
function hooksPathFor(source: Repository, { gitDir }: Repository, hooks: string): string | undefined {
  if (hooks === join(source.commonDir, 'hooks')) return undefined;
  const isInTree = isWithin(hooks, source.top) && !isWithin(hooks, source.commonDir);
  return isInTree ? relativePath(source.top, hooks) : join(gitDir, 'harness', 'hooks');
}

export function copyHooks(source: Repository, clone: Repository): void {
  const hooks = hooksFolder(source);
  const moves = [[source.top, clone.top] as const];
  const skip = (path: string): boolean => path.endsWith('.sample');
  const replace = (from: string, to: string): void => {
    remove(to);
    copy(from, to, { moves, skip });
  };
  replace(join(source.commonDir, 'hooks'), join(clone.gitDir, 'hooks'));
  const own = hooksPathFor(source, clone, hooks);
  if (own && isAbsolute(own)) replace(hooks, own);
}

export function makeClone(source: Repository, top: string, commit: string): void {
  const { gitDir } = cloneAt(top);
  mkdirSync(top, { recursive: true });
  const format = `--object-format=${commit.length === 64 ? 'sha256' : 'sha1'}`;
  git(top, ['init', '--quiet', '--template=', format], { env: { GIT_DEFAULT_REF_FORMAT: 'files' } });
  appendFileSync(join(gitDir, 'config'), INCLUDE);
  copy(join(gitDir, 'config'), join(gitDir, 'harness', 'first.config'));
  copyHooks(source, cloneAt(top));
  writeAtomic(sourceFile(gitDir), JSON.stringify(source));
}

/** What only git can tell of the user's repository. */
interface Original {
  refs: string;
  settings: Setting[];
  /** The folder of hooks, if a setting names it. */
  hooks?: string;
}

/** By the repository's top. */
const lastRead = new Map<string, Original>();

function readOriginal(source: Repository): Original {
  const settings = readGitSettings(source.top);
  const hooks = settings.some(({ key }) => key === 'core.hookspath') ? hooksFolder(source) : undefined;
  const kinds = ['heads', 'tags', 'remotes', 'replace'].map((kind) => `refs/${kind}`);
  const refs = git(source.top, ['for-each-ref', '--format=%(objectname) %(refname)', ...kinds]);
  lastRead.set(source.top, { refs, settings, hooks });
  return { refs, settings, hooks };
}

/** Replaces a clone's refs and settings with the user's. */
function mirror(source: Repository, clone: Repository, { lenders = [], isVariant }: Target): void {
  const { gitDir } = clone;
  const { refs, settings, hooks } = (isVariant && lastRead.get(source.top)) || readOriginal(source);
  const theirs = (name: string): string => readBytes(join(source.commonDir, name))?.toString() ?? '';
  const objects = [source, ...lenders].map(({ commonDir }) => `${join(commonDir, 'objects')}\n`);
  writeIfChanged(join(gitDir, 'objects/info/alternates'), objects.join(''));
  writeIfChanged(sourceFile(gitDir), JSON.stringify(source));
  writeIfChanged(join(gitDir, 'info/exclude'), `${theirs('info/exclude')}\n`);
  writeIfChanged(join(gitDir, 'info/attributes'), theirs('info/attributes'));
  remove(join(gitDir, 'shallow'));
  for (const name of ['shallow', 'git-crypt', 'harness/launcher']) {
    const from = [source.gitDir, source.commonDir].map((folder) => join(folder, name)).find(existsSync);
    if (from) copy(from, join(gitDir, name));
  }
  inheritSettings(source, gitDir, settings, hooks && hooksPathFor(source, clone, hooks));
  for (const name of listFolder(gitDir).filter((entry) => TRACES.test(entry))) remove(join(gitDir, name));
  mkdirSync(join(gitDir, 'refs/heads'), { recursive: true });
  // The second stays as it is when git packs a worker's refs into the first.
  for (const name of ['packed-refs', 'harness/refs']) writeIfChanged(join(gitDir, name), refs && `${refs}\n`);
}

/** Points a clone at its repository's new place, if the old one is gone. */
export function reattach({ top, gitDir, commonDir }: Repository, clone: Repository): void {
  const old = readCache<Repository>(sourceFile(clone.gitDir));
  if (!old || (existsSync(join(old.commonDir, 'HEAD')) && !servesAnother(dirname(clone.top), old))) return;
  writeAtomic(join(clone.gitDir, 'objects/info/alternates'), `${join(commonDir, 'objects')}\n`);
  writeAtomic(sourceFile(clone.gitDir), JSON.stringify({ top, gitDir, commonDir }));
}

/** The user's refs as a clone was last given them, each as `ID NAME`. */
export function copiedRefs({ gitDir }: Repository): string[] {
  return splitOutput(readBytes(join(gitDir, 'harness/refs'))?.toString());
}

export interface Target {
  commit: string;
  branch?: string;
  /** Other repositories that may hold the commit's objects. */
  lenders?: readonly Repository[];
  /** The files are this commit's already, and `git clean` has run. */
  isTidy?: boolean;
  /** The checkout has just been moved, so the refs and settings that were read then will do. */
  isVariant?: boolean;
}

const indexStampFile = (gitDir: string): string => join(gitDir, 'harness', 'index.stamp');

function indexStamp(gitDir: string): string {
  const stats = inspect(join(gitDir, 'index'));
  return stats ? `${stats.ino} ${stats.ctimeMs} ${stats.size}` : '';
}

/** Takes back what a command may have told git that would keep a checkout from putting the files right. */
export function resetGitState({ top, gitDir }: Repository): void {
  copy(join(gitDir, 'harness', 'first.config'), join(gitDir, 'config'));
  const isAsWeLeftIt = indexStamp(gitDir) === (readBytes(indexStampFile(gitDir))?.toString() ?? '');
  if (!isAsWeLeftIt && unwatchedPaths(top).length > 0) remove(join(gitDir, 'index'));
}

/** Makes a clone's tracked files those of a commit. The caller has saved whatever it held. */
export function moveClone(source: Repository, clone: Repository, target: Target): void {
  const { commit, branch, lenders, isTidy } = target;
  const { top, gitDir } = clone;
  const { commonDir } = source;
  mirror({ top: source.top, gitDir: source.gitDir, commonDir }, clone, target);
  if (branch) writeAtomic(join(gitDir, 'refs/heads', branch), `${commit}\n`);
  writeIfChanged(join(gitDir, 'HEAD'), `${branch ? `ref: refs/heads/${branch}` : commit}\n`);
  if (!isTidy) {
    resetGitState(clone);
    // If the clone is damaged, git must not take a repository further up for it.
    git(top, ['checkout', '--quiet', '--force'], { env: { GIT_DIR: gitDir } });
  }
  writeAtomic(indexStampFile(gitDir), indexStamp(gitDir));
  fillSubmodules(source, clone, lenders);
}

export function submodulesOf(top: string): { path: string; commit: string }[] {
  if (!existsSync(join(top, '.gitmodules'))) return [];
  return splitOutput(git(top, ['ls-files', '-z', '--stage']), '\0').flatMap((entry) => {
    const [, commit, path] = /^160000 (\w+) \d\t(.*)$/s.exec(entry) ?? [];
    return commit && path ? [{ path, commit }] : [];
  });
}

export function repositoryAt(folder: string): Repository | undefined {
  return existsSync(join(folder, '.git')) ? findRepository(folder) : undefined;
}

/** Fills submodules from the copies on this machine, which needs no network. One that the user leaves empty stays so. */
export function fillSubmodules(source: Repository, { top }: Repository, lenders: readonly Repository[] = []): void {
  for (const { path, commit } of submodulesOf(top)) {
    const folder = join(top, path);
    const copies = [source, ...lenders].flatMap((other) => repositoryAt(join(other.top, path)) ?? []);
    const [first, ...rest] = copies;
    if (first && copies.some((other) => resolveCommit(other.top, commit))) {
      if (!isClone(folder)) {
        remove(folder);
        makeClone(first, folder, commit);
      }
      moveClone(first, cloneAt(folder), { commit, lenders: rest });
    } else if (first || !isLeftEmpty(source, path, commit)) {
      git(top, ['--literal-pathspecs', 'submodule', '--quiet', 'update', '--init', '--recursive', '--', path]);
    }
  }
}

/** A submodule that only a task of this run added is empty in the user's tree too, but not by the user's choice. */
function isLeftEmpty(source: Repository, path: string, commit: string): boolean {
  const isTheirs = runGit(source.top, ['rev-parse', '--verify', '--quiet', `HEAD:${path}`]).stdout.includes(commit);
  return isTheirs && existsSync(join(source.top, path));
}

/** Copies commits from one of our clones into the user's repository. No ref there changes. */
export function sendHome({ top, gitDir, source }: Repository & { source?: Repository }, ...commits: string[]): void {
  if (!source || commits.length === 0) return;
  const quietly = ['--quiet', '--no-tags', '--no-write-fetch-head', '--no-auto-gc', '--no-recurse-submodules'];
  const settings = ['protocol.file.allow=always', 'protocol.version=2', 'fetch.writeCommitGraph=false'];
  const large = join(source.commonDir, 'lfs/objects');
  const own = join(gitDir, 'lfs/objects');
  if (existsSync(own)) {
    const isThere = (path: string): boolean => /[0-9a-f]{64}$/.test(path) && existsSync(path.replace(own, () => large));
    copy(own, large, { skip: isThere, verbatim: true });
  }
  git(source.top, [...settings.flatMap((setting) => ['-c', setting]), 'fetch', ...quietly, top, ...commits]);
}

/** A path as an ignore pattern that matches nothing else. */
export function asPattern(path: string): string {
  return `/${path.replace(/[\\*?[ ]/g, '\\$&')}`;
}
