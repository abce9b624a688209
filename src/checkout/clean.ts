// Makes a checkout hold a commit's files, the user's declared files, and at most the packages of an earlier set-up.

import { basename, join } from 'node:path';
import type { Project } from '../plan/project';
import { fromTop, usersProject } from '../plan/project';
import { subtract } from '../system/collections';
import { inspect, relativePath, remove } from '../system/files/files';
import { pathMatcher } from '../system/files/glob';
import { liesIn, outermost } from '../system/files/paths';
import { git, NO_INDEX, splitOutput, tryGit } from '../system/git/git';
import { untrackedIn } from '../system/git/read';
import type { Target } from './clone';
import { copyHooks, fillSubmodules, submodulesOf } from './clone';
import type { Contents } from './contents';
import { cleanArguments, cleanSubmodules, readContents, wipe } from './contents';
import { copy } from './copy';
import { activeEnvironment, installedInActive, pythonEnvironment, usersEnvironment } from './environment';
import { NOTHING_KEPT, noteKept, restoreKept } from './kept';
import { holdsPackages, isCache, isManifest } from './packages';
import { installsGlobally, makeLayer } from './python';
import type { Recipe } from './recipe';
import { copyInto } from './users-files';

const isAttributes = (path: string): boolean => basename(path) === '.gitattributes';

/** Nothing if the earlier commit is gone. */
function changesSince({ top }: Project, earlier: string, commit: string): string[] | undefined {
  if (earlier === commit) return [];
  const output = tryGit(top, ['diff-tree', '-r', '-z', '--name-only', '--no-renames', earlier, commit], NO_INDEX);
  return output === undefined ? undefined : splitOutput(output, '\0');
}

/** init.sh adds what is missing, and would leave a package that is no longer declared. */
function mayKeepPackages(checkout: Project, contents: Contents, recipe: Recipe, commit: string): boolean {
  if (contents.key !== recipe.key || (!recipe.isAfterWork && contents.python !== installedInActive())) return false;
  const held = [...contents.packages.paths, ...contents.copies.paths];
  const matters = (path: string): boolean =>
    isManifest(path) || isAttributes(path) || held.some((outer) => liesIn(path, outer));
  return changesSince(checkout, contents.commit, commit)?.some(matters) === false;
}

function withCopies(checkout: Project, contents: Contents, { users }: Recipe): Contents {
  const { top } = checkout;
  const from = usersProject(checkout).top;
  const isMissing = (path: string): boolean => !inspect(join(top, path));
  const localSettings = users.localSettings.filter(isMissing);
  copyInto(checkout, from, localSettings);
  if (contents.copies.paths.length > 0 && restoreKept(top, contents.copies)) return { ...contents, localSettings };

  for (const path of contents.copies.paths) remove(join(top, path));
  const declared = users.declared.filter((path) => !inspect(join(top, path))?.isFile());
  copyInto(checkout, from, declared);
  return { ...contents, localSettings, copies: noteKept(top, declared) };
}

/** Cleans around the packages. Nothing if a command has changed those. */
export function cleanAround(
  checkout: Project,
  contents: Contents,
  recipe: Recipe,
  isTidy = false,
): Contents | undefined {
  if (!restoreKept(checkout.top, contents.packages)) return undefined;
  if (!isTidy) git(checkout.top, cleanArguments(checkout, contents, recipe.keep));
  cleanSubmodules(checkout.top);
  return withCopies(checkout, contents, recipe);
}

function startAfresh(checkout: Project, recipe: Recipe, { commit, lenders }: Target, earlier?: string): Contents {
  const { top, gitDir } = checkout;
  const home = usersProject(checkout);
  // Git applies new line ends and filters only to the files that it writes.
  if (earlier && changesSince(checkout, earlier, commit)?.some(isAttributes)) {
    remove(join(gitDir, 'index'));
    git(top, ['reset', '--quiet', '--hard']);
  }
  wipe(checkout);
  copyHooks(home, checkout);
  for (const { path } of submodulesOf(top)) remove(join(top, path));
  fillSubmodules(home, checkout, lenders);

  // Before init.sh, whose pip would otherwise write to the user's Python.
  const [active, python] = [activeEnvironment(), pythonEnvironment(home, top)];
  if (active) copy(active, python, { moves: [[home.top, top]] });
  else if (installsGlobally(checkout.root, recipe.script)) makeLayer(home, top, python, usersEnvironment());
  const empty = { packages: NOTHING_KEPT, copies: NOTHING_KEPT, localSettings: [], built: [] };
  return withCopies(checkout, { ...empty, key: recipe.key, commit, python: installedInActive() }, recipe);
}

export function clean(checkout: Project, recipe: Recipe, target: Target): Contents {
  const contents = readContents(checkout);
  const fits = contents && mayKeepPackages(checkout, contents, recipe, target.commit);
  return (
    (fits && cleanAround(checkout, contents, recipe, target.isTidy)) ||
    startAfresh(checkout, recipe, target, contents?.commit)
  );
}

/** Adds to `contents` what init.sh has left. */
export function withPackages(checkout: Project, contents: Contents, { keep, script }: Recipe): Contents {
  const { top } = checkout;
  const isDeclared = pathMatcher(keep);
  const isOurs = (path: string): boolean => !isDeclared(fromTop(checkout, path));
  const left = script ? untrackedIn(top) : [];
  const installed = left.filter((path) => holdsPackages(top, path));
  const python = relativePath(top, pythonEnvironment(usersProject(checkout), top));
  const paths = outermost([...installed, python]).filter(
    (path) => isOurs(path) && !contents.copies.paths.includes(path),
  );
  const made = contents.made ?? subtract(left, installed).filter((path) => !isCache(path));
  return { ...contents, packages: noteKept(top, paths), made };
}
