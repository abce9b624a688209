// Which of the project's scripts a command starts.
import { posix } from 'node:path';
import picomatch from 'picomatch';
import { memoised } from '../../../system/collections';
import { fillVariables, recipes } from '../../../system/formats/project-scripts';
import { all, scriptsOf } from '../stack';
import type { Tree } from '../tree';
import { type Call, type Runner, unread } from './call';
import { PYTHON_RUNNERS, pythonTask } from './python-runners';
import { parseOptions } from './split-script';
import { mise, pixi, taskfile } from './task-files';
import { toolOf } from './tools';

function packageCalls(tree: Tree, folder: string, wanted: (name: string) => boolean, rest = ''): Call[] {
  const scripts = scriptsOf(tree.at(folder), 'package.json');
  // From version 2 on, Yarn runs no script before or after another.
  const runsAlone = tree.at('.').has('.yarnrc.yml') || rest.split(' ').includes('--ignore-scripts');
  const hook = (name: string): string | undefined => (runsAlone ? undefined : scripts.get(name));
  return [...scripts.keys()].filter(wanted).map((name) => {
    const parts = [hook(`pre${name}`), `${scripts.get(name)} ${rest}`, hook(`post${name}`)];
    return { folder, name, script: parts.filter(Boolean).join('\n'), toolchain: 'node' };
  });
}

function packagesMatching(tree: Tree, filters: string[]): string[] {
  const matches = (path: string, filter: string): boolean => {
    const glob = filter.replace(/^!?(\.\/)?|\.{3}|[{}]/g, '');
    const names = [path, String(tree.at(path).json('package.json').name)];
    return glob === '*' || (glob !== '' && names.some((name) => picomatch.isMatch(name, [glob, `@*/${glob}`])));
  };
  const unwanted = filters.filter((filter) => filter.startsWith('!'));
  const wanted = filters.filter((filter) => !unwanted.includes(filter));
  return tree
    .packages()
    .filter((path) => wanted.length === 0 || wanted.some((filter) => matches(path, filter)))
    .filter((path) => !unwanted.some((filter) => matches(path, filter)));
}

/** pnpm takes a regular expression for a name. Only one that cannot take long to match is followed. */
function scriptMatcher(name: string): (script: string) => boolean {
  const pattern = /^\/(\^?[\w:-]*(\([\w:|-]+\))?(\.[*+])?\$?)\/$/.exec(name)?.[1];
  return (script) => (pattern ? new RegExp(pattern).test(script) : script === (name === 't' ? 'test' : name));
}

const packageManager: Runner = ([program, ...words], from, tree) => {
  const filter = program === 'npm' ? /^(-w|--workspace)$/ : /^(--filter|-F|workspace)$/;
  const place = /^(-C|--dir|--prefix|--cwd)$/;
  const { values, operands } = parseOptions(words, new RegExp(`${filter.source}|${place.source}`));
  const [name, ...rest] = operands.filter((word) => !/^(run|run-script|workspaces?|foreach)$/.test(word));
  if (!name || (program === 'bun' && words[0] === 'test') || /^(install|ci|i|add|publish)$/.test(words[0] ?? ''))
    return undefined;
  const isRecursive =
    values(filter).length > 0 || words.some((word) => /^(-r|--recursive|-ws|(--)?workspaces)$/.test(word));
  const folders = isRecursive
    ? packagesMatching(tree, values(filter))
    : [posix.join(from, values(place)[0] ?? '.', '.')];
  const flags = words.slice(words.indexOf(name) + 1).filter((word) => /^-(?!-?$|w$)/.test(word) && !isRecursive);

  const isWanted = scriptMatcher(name);
  const calls = folders.flatMap((folder) => packageCalls(tree, folder, isWanted, [...rest, ...flags].join(' ')));
  if (calls.length > 0 || program === 'npm' || words.slice(0, words.indexOf(name)).includes('run')) return calls;
  const script = words.slice(words.indexOf(name) + (name === 'exec' ? 1 : 0)).join(' ');
  return folders.map((folder) => ({ folder, name: '', script }));
};

const severalScripts: Runner = ([, ...words], folder, tree) =>
  words.flatMap((word) => {
    if (word.includes(' ')) return [{ folder, name: '', script: word }];
    const glob = word.replace(/^(npm|pnpm|yarn|bun):/, '').replaceAll(':', '/');
    return glob ? packageCalls(tree, folder, (name) => picomatch.isMatch(name.replaceAll(':', '/'), glob)) : [];
  });

const monorepo: Runner = ([, ...words], _, tree) => {
  const names = words.flatMap((word) => word.replace(/^--targets?=/, '').split(','));
  return tree.packages().flatMap((folder) => packageCalls(tree, folder, (name) => names.includes(name)));
};

const composer: Runner = ([, ...words], folder, tree) => {
  const [name = '', ...rest] = words.filter((word) => !/^(run|run-script|-.*)$/.test(word));
  if (name === 'exec') return [{ folder, name: '', script: rest.join(' ') }];
  const scripts = scriptsOf(tree.at(folder), 'composer.json');
  const script = scripts.get(name)?.replace(/(^|&& )@(?!php |composer |putenv )/g, '$1composer ');
  return script ? [{ folder, name, script, toolchain: 'php' }] : undefined;
};

/** The recipe of a rule such as `test-%:` that makes this target. */
function patternRecipe(source: string, name: string): string | undefined {
  const rules = [...source.matchAll(/^([\w-]*)%:.*((?:\n\t.*)+)/gm)].filter(([, start = '']) => name.startsWith(start));
  const [, start = '', recipe] = rules.sort((a, b) => (b[1]?.length ?? 0) - (a[1]?.length ?? 0))[0] ?? [];
  return recipe?.replaceAll('$*', name.slice(start.length));
}

/** Remembered, as a large Makefile's targets call each other many times. */
const readRecipes = memoised(
  (source: string) => source,
  (source: string) => {
    // A variable may be defined by another, which one pass leaves standing.
    const filled = fillVariables(source.replaceAll('$(MAKE)', 'make'));
    return { filled, targets: recipes(filled) };
  },
);

const recipeIn =
  (files: string[]): Runner =>
  ([program, ...words], from, tree) => {
    const { values, operands } = parseOptions(words, /^(-C|--directory)$/);
    const folder = posix.join(from, values(/^(-C|--directory)$/)[0] ?? '.', '.');
    const { read, has } = tree.at(folder);
    const main = read(files.find(has) ?? '');
    const source = [main, ...all(main, /^-?include ([\w-][\w./-]*)\s*$/gm).map(read)].join('\n');
    const { filled, targets } = readRecipes(source);
    const named = operands.filter((word) => !/=|^\d+$/.test(word));
    const first = /^\.DEFAULT_GOAL\s*:?=\s*(\S+)/m.exec(source)?.[1] ?? [...targets.keys()][0] ?? '';
    return (named.length > 0 ? named : [first]).flatMap((name) => {
      const script = (targets.get(name) ?? patternRecipe(filled, name))
        ?.replace(/^ ?make /gm, `${program} `)
        .replace(/^\s+@?-(\S.*)(?<!\\)$/gm, '$1 || true');
      // The rule may be in a file that is not read, or that is still to be generated.
      return script === undefined
        ? unread(folder, source || name !== 'check' ? name : 'test')
        : { folder, name, script };
    });
  };

/** Rake's tasks are Ruby, so only a list of prerequisites is followed. */
const rake: Runner = ([, name = 'default', ...more], folder, tree) => {
  if (more.length > 0 || !/^\w[\w:]*$/.test(name) || toolOf(`rake ${name}`)) return undefined;
  const source = tree.at(folder).read('Rakefile');
  const needs = new RegExp(`task[ (]+["':]?${name}["']?(?::| *=>) *(?:%[iw])?(.*)`).exec(source)?.[1] ?? '';
  if (!needs && name !== 'default') return undefined;
  const tasks = needs.match(/\w[\w:]*/g) ?? (source.includes('load_tasks') ? ['test'] : []);
  return [{ folder, name, script: tasks.map((task) => `rake ${task}`).join('\n'), toolchain: 'ruby' }];
};

/** A script with its arguments filled in, also where it gives them a name first. */
function withArguments(source: string, given: string[]): string {
  const script = source.replace(/"?\$(?:\{([1-9])(?::?-(\w*))?\}|([1-9]))"?/g, (whole, braced, fallback, plain) => {
    const value = given[Number(braced ?? plain) - 1] ?? fallback ?? '';
    return /^[\w-]+$/.test(value) && whole.startsWith('"') === whole.endsWith('"') ? value : whole;
  });
  const named = new Map([...script.matchAll(/^(\w+)=([\w-]+)$/gm)].map(([, name, value]) => [name, value]));
  return script.replace(/(?<=\s)("?)\$\{?(\w+)\}?\1(?=\s)/g, (whole, _, name) => named.get(name) ?? whole);
}

const shellScript: Runner = (words, folder, tree) => {
  const path = words.find((word) => !/^((ba)?sh|-\w+)$/.test(word)) ?? '';
  const source = /^[/~]|\.\./.test(path) ? '' : tree.at(folder).read(path);
  if (!/^#!.*\b(ba)?sh\b/.test(source) && !(source && path.endsWith('.sh'))) return undefined;
  const script = withArguments(source, words.slice(words.indexOf(path) + 1));
  return [{ folder, name: posix.basename(path, '.sh'), script }];
};

/** Tasks that are written in the project's own language. */
const compiledTask: Runner = (words, folder) => {
  const [, name, flags] = /^(?:cargo (?:xtask|make)|mage|invoke) ([\w:-]+)(.*)/.exec(words.join(' ')) ?? [];
  return name ? [unread(folder, name, flags)] : undefined;
};

export const RUNNERS: [program: RegExp, Runner][] = [
  [/^(npm|pnpm|yarn|bun)$/, packageManager],
  [/^(run-[sp]|npm-run-all2?|concurrently)$/, severalScripts],
  [/^(turbo|lerna|nx)$/, monorepo],
  [/^composer$/, composer],
  [/^make$/, recipeIn(['GNUmakefile', 'makefile', 'Makefile'])],
  [/^just$/, recipeIn(['justfile', 'Justfile', '.justfile'])],
  [/^rake$/, rake],
  [/^task$/, (...call) => taskfile(...call) ?? pythonTask(...call)],
  [/^mise$/, mise],
  [/^pixi$/, pixi],
  [/^(cargo|mage|invoke)$/, compiledTask],
  ...PYTHON_RUNNERS,
  [/^(ba)?sh$|\//, shellScript],
];
