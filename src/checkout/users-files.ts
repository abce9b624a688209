import { join } from 'node:path';
import { localSettingsAmong } from '../plan/local-settings';
import type { Project } from '../plan/project';
import { fromTop, SETUP_SCRIPT } from '../plan/project';
import { inspect, realPath, relativePath } from '../system/files/files';
import { liesIn, outermost } from '../system/files/paths';
import { git, splitOutput } from '../system/git/git';
import { ignoredIn, untrackedIn } from '../system/git/read';
import { digest } from '../system/text/hash';
import { copy, filesIn } from './copy';

/** The user's files that are in no commit and that a checkout gets, by their paths from the top. */
export interface UsersFiles {
  localSettings: string[];
  /** What `checkout.copy` names. */
  declared: string[];
  /** Changes when a declared file does. */
  declaredStamp: string;
  /** Changes when a local setting does. */
  localStamp: string;
}

function declaredPaths({ top, root, prefix }: Project, globs: readonly string[]): string[] {
  const wanted = globs.map((glob) => glob.replace(/^\.?\/|\/$/g, ''));
  const [wild, plain] = [true, false].map((isWild) => wanted.filter((glob) => /[*?[]/.test(glob) === isWild)) as [
    string[],
    string[],
  ];
  const specs = wild.map((glob) => (glob.includes('/') ? glob : `**/${glob}`)).flatMap((glob) => [glob, `${glob}/**`]);
  const listing = ['--glob-pathspecs', 'ls-files', '-z', '--others', '--full-name', '--', ...specs];
  const matched = specs.length > 0 ? splitOutput(git(root, listing), '\0') : [];
  // A folder is taken whole, unless some of it is committed.
  const untracked = plain.length > 0 ? untrackedIn(top) : [];
  const named = plain
    .map((path) => relativePath(top, join(top, prefix, path)))
    .flatMap((path) =>
      untracked.some((outer) => liesIn(path, outer)) ? [path] : untracked.filter((inner) => liesIn(inner, path)),
    );
  return outermost([...matched.map((path) => path.replace(/\/$/, '')), ...named]).filter((path) =>
    inspect(join(top, path)),
  );
}

function stampOf(top: string, paths: readonly string[]): string {
  const files = paths.flatMap((path) => [...filesIn(realPath(join(top, path)))]);
  return digest(files.map(([file, { mtimeMs, size }]) => `${file} ${mtimeMs} ${size}`).join('\n'));
}

/** `ignored` is what git ignores in the user's tree, or what it did when a task began there. */
export function usersFiles(home: Project, globs: readonly string[], ignored = ignoredIn(home.top)): UsersFiles {
  const { top } = home;
  const declared = declaredPaths(home, globs);
  const script = ignored.filter((path) => fromTop(home, path) === SETUP_SCRIPT);
  const localSettings = [...localSettingsAmong(top, ignored), ...script].filter(
    (path) => !declared.some((outer) => liesIn(path, outer)),
  );
  return { localSettings, declared, declaredStamp: stampOf(top, declared), localStamp: stampOf(top, localSettings) };
}

/** Copies paths of a tree into a checkout. Links and launchers among them then lead into the checkout. */
export function copyInto(checkout: Project, from: string, paths: readonly string[]): void {
  for (const path of paths) copy(join(from, path), join(checkout.top, path), { moves: [[from, checkout.top]] });
}
