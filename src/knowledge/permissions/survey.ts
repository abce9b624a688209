import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { SETUP_SCRIPT } from '../../plan/project';
import { unique } from '../../system/collections';
import { inline } from '../../system/formats/project-scripts';
import { type Folder, folderAt, scriptsOf } from '../detect/stack';
import { TOOLCHAINS } from '../detect/toolchains';
import { PROGRAMS, type Programs } from './programs';

export interface Script {
  name: string;
  /** It publishes, pushes or deploys, going by its name or its text. */
  ships: boolean;
}

/** What a repository is built with, in all of its parts. */
export interface Survey {
  /** Keys of `PROGRAMS`. */
  managers: string[];
  hasParts: boolean;
  /** The names of a workspace's packages, by toolchain. */
  packages: { node: string[]; gradle: string[] };
  /** By what runs them: `package.json`, `composer`, `make` or `just`. */
  scripts: Map<string, Script[]>;
  /** Every word of the manifests and the given commands. */
  words: Set<string>;
  /** The given commands, split into simple ones. */
  steps: string[];
  /** The names in the example of `.env`. */
  variables: string[];
}

const MOST_FOLDERS = 300;
const DEEPEST = 3;
const HOLDS_NO_PART =
  /^(\..*|node_modules|vendor|venv|dist|build|target|coverage|docs?|examples?|samples?|tests?|fixtures)$/;
const MANIFEST = /^(package\.json|composer\.json|pyproject\.toml|setup\.cfg|requirements.*\.txt|Gemfile)$/;
const SCRIPT_FILES: [RegExp, string][] = [
  [/^package\.json$/, 'package.json'],
  [/^composer\.json$/, 'composer'],
  [/^(GNU)?makefile$/i, 'make'],
  [/^justfile$/i, 'just'],
];
const SHIPPING_NAME = /publish|deploy|release|upload|(?<![a-z])(push|ship)(?![a-z])/i;
const SHIPPING_TEXT =
  /(?<![\w/.-])(publish|deploy|push|upload|semantic-release|release-it|goreleaser|gh-pages|vercel|np|scp|ssh|gh release|s3 (sync|cp)|(kubectl|terraform) apply|helm (install|upgrade))(?![\w/-])/;

export function soundsLikeShipping(text: string): boolean {
  return SHIPPING_NAME.test(text);
}

function entriesOf(path: string): { names: string[]; folders: string[] } {
  try {
    const entries = readdirSync(path, { withFileTypes: true });
    const folders = entries.filter((entry) => entry.isDirectory()).map(({ name }) => name);
    return { names: entries.map(({ name }) => name), folders };
  } catch {
    return { names: [], folders: [] };
  }
}

/** The root and the folders near it. Git is not asked, as this runs for every brief. */
function nearFolders(root: string): { folder: Folder; names: string[] }[] {
  const queue = [{ path: root, depth: 0 }];
  const found = [];
  for (const { path, depth } of queue) {
    const { names, folders } = entriesOf(path);
    found.push({ folder: folderAt(path, () => [], names), names });
    for (const name of depth < DEEPEST ? folders : []) {
      if (queue.length < MOST_FOLDERS && !HOLDS_NO_PART.test(name))
        queue.push({ path: join(path, name), depth: depth + 1 });
    }
  }
  return found;
}

function classifyScripts(folder: Folder, file: string, runner: string): Script[] {
  const scripts = scriptsOf(folder, file);
  return [...scripts.keys()].map((name) => {
    const text = inline(name, scripts);
    // `make install` copies a program onto the system.
    const installs = runner === 'make' && /^(un)?install$/.test(name) && !/\w (install|ci|sync)\b/.test(text);
    return { name, ships: installs || SHIPPING_NAME.test(name) || SHIPPING_TEXT.test(text) };
  });
}

function stepsOf(script: string): string[] {
  return script
    .replace(/^\s*#.*/gm, '')
    .split(/[;&|\n()`]+/)
    .map((step) => step.trim().replace(/^((if|then|else|do|exec|env|nohup|!|\w+=\S*|timeout \S+)\s+)+/, ''))
    .filter(Boolean);
}

/** The package managers that these commands call for, beyond those that have a manifest. */
function impliedManagers(steps: readonly string[], detected: readonly string[]): string[] {
  const started = new Set(steps.map((step) => step.split(/\s/)[0]?.replace(/^.*\//, '')));
  const isStarted = (command: string): boolean => started.has(command.replace(/^.*\//, '').trim());
  const usesLanguage = ({ runtimes, tools = [], launchers = [] }: Programs): boolean =>
    [...runtimes, ...tools, ...launchers].some(isStarted);
  const table = Object.entries(PROGRAMS);
  const chosen = table.filter(([name, { names }]) => detected.includes(name) || names.some(isStarted));
  // `pytest` alone means the language's first package manager.
  for (const entry of table) {
    const hasManager = chosen.some(([, { runtimes }]) => runtimes[0] === entry[1].runtimes[0]);
    if (!hasManager && usesLanguage(entry[1])) chosen.push(entry);
  }
  return chosen.map(([name]) => name);
}

/** `commands` and init.sh tell what a project will be built with before it has a manifest. */
export function survey(root: string, commands: readonly string[]): Survey {
  const folders = nearFolders(root);
  const readInRoot = (name: string): string => folders[0]?.folder.read(name) ?? '';
  const texts = [...commands, readInRoot(SETUP_SCRIPT)];
  const steps = texts.flatMap(stepsOf);
  const detected: string[] = [];
  const scripts = new Map<string, Script[]>();
  const packages: Survey['packages'] = { node: [], gradle: [] };
  let hasParts = steps.some((step) => /^\w+ .*(--filter|--workspace|--prefix| -[rw]\b)/.test(step));
  for (const [at, { folder, names }] of folders.entries()) {
    for (const { name, packageManager = '', workspaces = [] } of TOOLCHAINS.flatMap((find) => find(folder) ?? [])) {
      // A workspace's package has no lockfile, and so looks like one of the default manager.
      const isMember = detected.some((other) => PROGRAMS[other]?.runtimes[0] === PROGRAMS[packageManager]?.runtimes[0]);
      const isGuess = /^(node|python)$/.test(name) && /^(npm|pip)$/.test(packageManager);
      if (!(isMember && isGuess && !folder.has('package-lock.json'))) detected.push(packageManager);
      if (name === 'gradle') packages.gradle.push(...workspaces);
      if (name === 'node' && at > 0) packages.node.push(String(folder.json('package.json').name ?? ''));
      hasParts ||= at > 0 || workspaces.length > 0;
    }
    for (const file of names) {
      if (MANIFEST.test(file)) texts.push(folder.read(file));
      const runner = SCRIPT_FILES.find(([pattern]) => pattern.test(file))?.[1];
      if (runner) scripts.set(runner, [...(scripts.get(runner) ?? []), ...classifyScripts(folder, file, runner)]);
    }
  }
  for (const runner of ['make', 'just']) {
    if (!scripts.has(runner) && steps.some((step) => step.split(' ')[0] === runner)) scripts.set(runner, []);
  }
  const examples = ['.env.example', '.env.sample', '.env.template'].map(readInRoot).join('\n');
  return {
    managers: impliedManagers(steps, detected),
    hasParts,
    packages,
    scripts,
    words: new Set(texts.join(' ').split(/[^\w-]+/)),
    steps,
    variables: unique(examples.match(/^[A-Z]\w*(?==)/gm) ?? []),
  };
}
