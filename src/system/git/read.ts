import { resolve } from 'node:path';
import { isPlaceholder } from '../files/placeholders';
import { headline } from '../text/text';
import { git, NO_INDEX, runGit, short, splitOutput } from './git';
import type { Repository } from './repository';

export function hooksFolder({ top }: Repository): string {
  return resolve(top, git(top, ['rev-parse', '--git-path', 'hooks']));
}

/** Everything that is uncommitted, by its path from the repository's root. */
export function dirtyPaths(top: string): string[] {
  const output = git(top, ['status', '--porcelain', '-z', '--untracked-files=all', '--no-renames']);
  return splitOutput(output, '\0')
    .map((entry) => entry.slice(3))
    .filter((path) => !isPlaceholder(top, path));
}

export function untrackedPaths(top: string): string[] {
  const paths = splitOutput(git(top, ['ls-files', '-z', '--others', '--exclude-standard']), '\0');
  return paths.filter((path) => !isPlaceholder(top, path));
}

/** Tracked files whose changes git has been told not to see, by assume-unchanged or skip-worktree. */
export function unwatchedPaths(top: string): string[] {
  const entries = splitOutput(git(top, ['ls-files', '-z', '-v']), '\0');
  return entries.filter((entry) => /^[a-zS] /.test(entry)).map((entry) => entry.slice(2));
}

export function changedPaths(top: string, from: string, to: string): string[] {
  return splitOutput(git(top, ['diff-tree', '-r', '-z', '--name-only', '--no-renames', from, to], NO_INDEX), '\0');
}

/** Every file of a commit. */
export function filesOf(top: string, commit: string): string[] {
  return splitOutput(git(top, ['ls-tree', '-r', '-z', '--name-only', commit]), '\0');
}

/** Tracked and untracked files below a folder, relative to it, without the ignored ones. */
export function projectFiles(folder: string): string[] {
  return splitOutput(git(folder, ['ls-files', '-z', '--cached', '--others', '--exclude-standard']), '\0');
}

/** Reads the same files from several commits with one process. A path that is not a file there is left out. */
export function readVersions(top: string, commits: readonly string[], paths: readonly string[]): Map<string, Buffer>[] {
  const wanted = paths.filter((path) => !path.includes('\n'));
  if (wanted.length === 0) return commits.map(() => new Map());
  const input = commits.flatMap((commit) => wanted.map((path) => `${commit}:${path}\n`)).join('');
  const { ok, stdout, stderr } = runGit(top, ['cat-file', '--batch'], { input });
  if (!ok) throw new Error(`git cat-file failed: ${stderr}`);
  let at = 0;
  return commits.map(() => {
    const files = new Map<string, Buffer>();
    for (const path of wanted) {
      const end = stdout.indexOf(10, at);
      const header = /^[0-9a-f]+ (\w+) (\d+)$/.exec(stdout.toString('utf8', at, end));
      at = end + 1;
      if (!header) continue;
      if (header[1] === 'blob') files.set(path, stdout.subarray(at, at + Number(header[2])));
      at += Number(header[2]) + 1;
    }
    return files;
  });
}

export function readFilesAt(top: string, commit: string, paths: readonly string[]): Map<string, Buffer> {
  return readVersions(top, [commit], paths)[0] ?? new Map();
}

export interface Commit {
  id: string;
  parents: string[];
  isMerge: boolean;
  time: number;
  email: string;
  /** `time` as git writes it: seconds and a zone. */
  committed: string;
  /** Who first wrote it and when, which a rebase keeps. */
  author: { name: string; email: string; date: string };
  subject: string;
  message: string;
  paths: string[];
}

export function commitLine({ id, subject }: Commit): string {
  return `${short(id)} ${headline(subject, 70)}`;
}

/** The commits that `git log` lists for these arguments, newest first. */
export function readLog(cwd: string, args: readonly string[], input?: string): Commit[] {
  // No message or path holds a NUL, and no other field a line break.
  const format = ['--format=%x00%H%n%P%n%ce%n%cd%n%an%n%ae%n%ad%n%s%n%B', '--date=raw', '--encoding=UTF-8'];
  const log = ['-c', 'log.showSignature=false', 'log', '-z', '--name-only', '--no-renames', ...format];
  return splitOutput(git(cwd, [...log, ...args], { input }), '\0\0').map((entry) => {
    const [head = '', ...paths] = splitOutput(entry.replace('\0\n', '\0'), '\0');
    const [id = '', above, email = '', committed = '', name = '', address = '', date = '', subject = '', ...body] =
      head.split('\n');
    const parents = splitOutput(above, ' ');
    const [time, message] = [Number.parseInt(committed, 10) * 1000, body.join('\n').trim()];
    const author = { name, email: address, date };
    return { id, parents, isMerge: parents.length > 1, time, email, committed, author, subject, message, paths };
  });
}

export function branchAt(top: string, commit: string): string {
  return git(top, ['for-each-ref', '--count=1', '--format=%(refname:short)', '--points-at', commit, 'refs/heads']);
}

/** What is in a tree and not in its index, ignored or not. A folder stands for all that is in it. */
export function untrackedIn(top: string, ...options: string[]): string[] {
  const output = git(top, ['ls-files', '-z', '--others', '--directory', ...options]);
  return splitOutput(output, '\0').map((path) => path.replace(/\/$/, ''));
}

export function ignoredIn(top: string): string[] {
  return untrackedIn(top, '--ignored', '--exclude-standard');
}
