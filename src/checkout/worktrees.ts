import { copyFileSync, existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { inspect, isFolder, listFolder, realPath, remove } from '../system/files/files';
import { git, NO_HOOKS, runGit, splitOutput, tryGit } from '../system/git/git';
import { ignoredPaths } from '../system/git/read';
import type { Repository } from '../system/git/repository';
import { identify, isAlive } from '../system/process/liveness';
import { randomToken } from '../system/text/hash';

// What a build makes must come from the commit under test, never from the user's tree.
const BUILD_OUTPUT =
  /^(dist|build|out|lib|bin|obj|target|coverage|tmp|logs?|reports?|test-results|__pycache__|\.(next|nuxt|output|turbo|svelte-kit|gradle|cache|harness|claude|\w+_cache)|.*\.(tsbuildinfo|pyc|class|o|xml))$/;

export function addWorktree({ top }: Repository, kind: 'check' | 'slot', commit: string): string {
  const path = join(realPath(tmpdir()), `harness-${kind}-${process.pid}-${randomToken(6)}`);
  git(top, [...NO_HOOKS, 'worktree', 'add', '--quiet', '--detach', path, commit]);
  copySubmodules(top, path);
  return path;
}

/** Fills submodules from the user's own copies, which needs no network. */
function copySubmodules(source: string, checkout: string): void {
  if (!existsSync(join(checkout, '.gitmodules'))) return;
  for (const entry of splitOutput(git(checkout, ['ls-files', '-z', '--stage']), '\0')) {
    const [, commit, path] = /^160000 (\w+) \d\t(.*)$/s.exec(entry) ?? [];
    if (!commit || !path || !existsSync(join(source, path, '.git'))) continue;
    git(checkout, ['clone', '--quiet', '--shared', '--no-checkout', '--', join(source, path), path]);
    git(join(checkout, path), [...NO_HOOKS, 'checkout', '--quiet', '--detach', commit]);
    copySubmodules(join(source, path), join(checkout, path));
  }
}

function link(source: string, path: string): void {
  try {
    symlinkSync(source, path, isFolder(source) ? 'junction' : 'file');
  } catch {
    // Windows allows links to files only in developer mode.
    if (inspect(source)?.isFile()) copyFileSync(source, path);
  }
}

/**
 * Lends a checkout the ignored files it lacks, such as dependencies and `.env`. A folder is made of links rather
 * than linked, so that a pattern like `node_modules/` still ignores it and removing it spares the original.
 */
export function lendIgnoredFiles(source: string, checkout: string, { folders = true } = {}): void {
  for (const path of ignoredPaths(source).filter((ignored) => folders || !ignored.endsWith('/'))) {
    const [from, to] = [join(source, path), join(checkout, path)];
    if (BUILD_OUTPUT.test(basename(path)) || inspect(to) || !existsSync(dirname(to))) continue;
    if (!isFolder(from)) {
      link(from, to);
      continue;
    }
    mkdirSync(to);
    for (const name of listFolder(from)) link(join(from, name), join(to, name));
  }
}

export function removeWorktree({ top }: Repository, path: string): void {
  remove(path);
  runGit(top, ['worktree', 'remove', '--force', '--force', path]);
}

/** Worktrees of this kind whose harness process is gone. */
export function abandonedWorktrees({ top }: Repository, kind: 'check' | 'slot'): string[] {
  return splitOutput(tryGit(top, ['worktree', 'list', '--porcelain'])).flatMap((line) => {
    const [, path, pid] = new RegExp(`^worktree (.*/harness-${kind}-(\\d+)-\\w{6})$`).exec(line) ?? [];
    return path && !isAlive(identify(Number(pid))) ? [join(path)] : [];
  });
}
