import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Project } from '../plan/project';
import { isFields } from '../system/collections';
import { inspect, listFolder, readBytes, readCache, writeAtomic } from '../system/files/files';
import { git, splitOutput } from '../system/git/git';
import { digest } from '../system/text/hash';
import { shellQuote } from '../system/text/text';
import { isManifest, isVirtualEnvironment, liesIn } from './kinds';
import { scriptsOf } from './python';
import type { Recipe } from './recipe';
import { installsNodePackages, installsPythonPackages } from './script';
import { lastInstalled } from './users-files';

// Where init.sh installs nothing, a checkout gets copies of the user's packages.

const NODE_MANAGERS = { 'pnpm-lock.yaml': 'pnpm', 'yarn.lock': 'yarn', 'bun.lock': 'bun', 'bun.lockb': 'bun' };
const DECLARES = /^(\w*[dD]ependencies|overrides|resolutions|workspaces)$/;

/** The user's folders of packages that init.sh has not provided, given what it `made`. */
export function packagesToCopy({ users, script, needed }: Recipe, top: string, made: readonly string[]): string[] {
  const provided = new Set(made.map((path) => basename(path)));
  if (installsNodePackages(script)) provided.add('node_modules');
  return users.dependencies.filter(
    (path) =>
      existsSync(dirname(join(top, path))) &&
      !made.some((outer) => liesIn(path, outer)) &&
      (!provided.has(basename(path)) || needed.includes(path)),
  );
}

export function nodeManager(folder: string): string {
  const declared = readCache<{ packageManager?: string }>(join(folder, 'package.json'))?.packageManager;
  const locked = Object.entries(NODE_MANAGERS).find(([file]) => existsSync(join(folder, file)))?.[1];
  return /^(npm|pnpm|yarn|bun)@/.exec(String(declared))?.[1] ?? locked ?? 'npm';
}

/** The project's own build script, if it has one. */
export function buildScript(root: string): string | undefined {
  const scripts = readCache<{ scripts?: unknown }>(join(root, 'package.json'))?.scripts;
  return isFields(scripts) && scripts.build ? `${nodeManager(root)} run build` : undefined;
}

/** What a tree's manifests say about dependencies. */
function declaredIn(top: string): string {
  const manifests = splitOutput(git(top, ['ls-files', '-z']), '\0').filter(isManifest);
  const parts = manifests.map((path) => {
    if (basename(path) !== 'package.json') return inspect(join(top, path))?.isFile() && readBytes(join(top, path));
    const fields = Object.entries(readCache<object>(join(top, path)) ?? {}).filter(([name]) => DECLARES.test(name));
    return fields.length > 0 && JSON.stringify(fields);
  });
  return digest(parts.filter(Boolean).join('\0'));
}

/** Whether a checkout declares other dependencies than the user's tree did when they last installed theirs. */
export function declaresOthers(home: Project, top: string, folders: readonly string[]): boolean {
  const file = join(home.stateDir, 'checkout', `declared-${digest(home.top, 8)}.json`);
  const installed = lastInstalled(
    home,
    folders.map((path) => join(home.top, path)),
  );
  let known = readCache<{ installed: number; declared: string }>(file);
  if (!known || installed > known.installed) {
    known = { installed, declared: declaredIn(home.top) };
    writeAtomic(file, JSON.stringify(known));
  }
  return known.declared !== declaredIn(top);
}

function nodeInstall(folder: string): string {
  const manager = nodeManager(folder);
  const hasLock = existsSync(join(folder, 'package-lock.json'));
  return manager === 'npm'
    ? `npm install --no-audit --no-fund${hasLock ? '' : ' --no-package-lock'}`
    : `${manager} install`;
}

export function nodeInstalls(folders: readonly string[]): string[] {
  return folders
    .filter((folder) => existsSync(join(folder, 'package.json')))
    .map((folder) => `cd ${shellQuote(folder)} && ${nodeInstall(folder)}`);
}

export function pythonInstall(root: string, pip = 'pip'): string | undefined {
  const names = listFolder(root);
  const lists = names.filter((name) => /^requirements([-_](dev|test))?\.txt$/.test(name)).map((name) => `-r ${name}`);
  const wanted = lists.join(' ') || (names.some((name) => /^(pyproject\.toml|setup\.py)$/.test(name)) && '-e .');
  if (names.includes('uv.lock')) return 'uv sync';
  if (names.includes('poetry.lock')) return 'poetry install';
  return wanted ? `${pip} install ${wanted}` : undefined;
}

/** The commands that bring copied packages up to what the commit declares. Each installs only into the checkout. */
export function catchUpCommands({ root }: Project, script: string, copies: readonly string[]): string[] {
  const inRoot = (name: string): boolean => existsSync(join(root, name));
  const beside = copies.filter((path) => basename(path) === 'node_modules').map(dirname);
  const outer = beside.filter((folder) => !beside.some((other) => other !== folder && folder.startsWith(`${other}/`)));
  const folders = outer.length === 0 && !inRoot('node_modules') && !installsNodePackages(script) ? [root] : outer;
  const environment = installsPythonPackages(script) ? undefined : copies.find(isVirtualEnvironment);
  const python = environment && pythonInstall(root, `${shellQuote(join(scriptsOf(environment), 'python'))} -m pip`);
  const php = inRoot('composer.json') && copies.includes(join(root, 'vendor')) && 'composer install';
  return [...nodeInstalls(folders), python, php].filter((command) => typeof command === 'string');
}
