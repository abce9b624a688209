import { extname, join } from 'node:path';
import type { Gate } from '../../plan/settings';
import { groupBy, lookUp, unique } from '../../system/collections';
import { listFolder } from '../../system/files/files';
import { pathMatcher } from '../../system/files/glob';
import { resolveCommit } from '../../system/git/git';
import { projectFiles, readLog } from '../../system/git/read';
import { findRepository } from '../../system/git/repository';
import { shellQuote, slug } from '../../system/text/text';
import { type Commands, folderAt, PURPOSES, type Stack } from './stack';
import { TOOLCHAINS, taskRunnerCommands } from './toolchains';

export interface Detection {
  languages: string[];
  packageManager?: string;
  frameworks: string[];
  workspaces: string[];
  commands: Commands;
  /** What `harness init` would use. */
  gates: Gate[];
  setup: string[];
  ci: string[];
  agentFiles: string[];
  folders: { path: string; files: number }[];
}

const LANGUAGES: Record<string, string> = {
  ts: 'TypeScript',
  tsx: 'TypeScript',
  mts: 'TypeScript',
  js: 'JavaScript',
  jsx: 'JavaScript',
  mjs: 'JavaScript',
  cjs: 'JavaScript',
  py: 'Python',
  go: 'Go',
  rs: 'Rust',
  rb: 'Ruby',
  php: 'PHP',
  java: 'Java',
  kt: 'Kotlin',
  cs: 'C#',
  fs: 'F#',
  c: 'C',
  cpp: 'C++',
  cc: 'C++',
  swift: 'Swift',
  ex: 'Elixir',
  vue: 'Vue',
  svelte: 'Svelte',
};
const MANIFEST_LANGUAGES: Record<string, string> = {
  node: 'JavaScript',
  python: 'Python',
  go: 'Go',
  rust: 'Rust',
  ruby: 'Ruby',
  php: 'PHP',
  maven: 'Java',
  gradle: 'Java',
  dotnet: 'C#',
};
const CI =
  /^(\.github\/workflows\/[^/]+\.ya?ml|\.gitlab-ci\.yml|\.circleci\/config\.yml|Jenkinsfile|azure-pipelines\.yml|\.travis\.yml|bitbucket-pipelines\.yml|\.buildkite\/.*)$/;
const AGENT_FILE =
  /^((.*\/)?(AGENTS|CLAUDE|GEMINI)\.md|\.(cursor|windsurf|cline)rules|\.cursor\/rules\/.*|\.github\/copilot-instructions\.md|\.claude\/settings\.json)$/;
const NOT_OWN_CODE = /(^|\/)(node_modules|vendor|\.venv|\.git)\//;
const NOT_A_PART = /^(\.|(docs?|examples?|samples?|tests?|fixtures|scripts|tools)$)/;

export function languageOfFile(file: string): string | undefined {
  return lookUp(LANGUAGES, extname(file).slice(1));
}

function walk(root: string, folder = '', depth = 0): string[] {
  return listFolder(join(root, folder)).flatMap((name) => {
    const below = depth < 6 && !NOT_OWN_CODE.test(`${name}/`) ? walk(root, `${folder}${name}/`, depth + 1) : [];
    return below.length > 0 ? below : [folder + name];
  });
}

export function ownFiles(root: string): string[] {
  return (findRepository(root) ? projectFiles(root) : walk(root)).filter((file) => !NOT_OWN_CODE.test(file));
}

function stacksIn(root: string, files: string[], subfolder = ''): Stack[] {
  const path = join(root, subfolder);
  const folder = folderAt(
    path,
    subfolder
      ? files.filter((file) => file.startsWith(`${subfolder}/`)).map((file) => file.slice(subfolder.length + 1))
      : files,
    listFolder(path),
  );
  const stacks = TOOLCHAINS.flatMap((detector) => detector(folder) ?? []);
  const targets = taskRunnerCommands(folder);
  const [first = { name: 'make', frameworks: [], workspaces: [], commands: {} }, ...rest] = stacks;
  // A target says more than a toolchain's default does, and less than a package script.
  const commands: Commands =
    first.name === 'node' ? { ...targets, ...first.commands } : { ...first.commands, ...targets };
  const within = (stack: Stack): Stack => {
    const entries = Object.entries(stack.commands).flatMap(([purpose, command]) =>
      command ? [[purpose, subfolder ? `cd ${shellQuote(`./${subfolder}`)} && ${command}` : command]] : [],
    );
    return { ...stack, commands: Object.fromEntries(entries) };
  };
  return stacks.length + Object.keys(targets).length > 0 ? [{ ...first, commands }, ...rest].map(within) : [];
}

function gatesOf(stacks: readonly Stack[]): Gate[] {
  const gates: Gate[] = [];
  for (const purpose of ['test', 'typecheck', 'lint'] as const) {
    for (const { name, commands } of stacks) {
      const run = commands[purpose];
      const names = [
        purpose,
        `${purpose}-${slug(/^cd (\S+)/.exec(run ?? '')?.[1] ?? '') || name}`,
        `${purpose}-${gates.length}`,
      ];
      if (run)
        gates.push({ name: names.find((candidate) => gates.every((gate) => gate.name !== candidate)) ?? purpose, run });
    }
  }
  return gates;
}

function bySize<T>(groups: Map<string, T[]>): [string, T[]][] {
  return [...groups].filter(([name]) => name).sort((a, b) => b[1].length - a[1].length);
}

/** What a project is made of, read from its files. None of its code is run. */
export function detect(root: string, files = ownFiles(root)): Detection {
  const folders = bySize(
    groupBy(files, (file) => (file.startsWith('.') ? '' : file.slice(0, Math.max(0, file.indexOf('/'))))),
  );
  const own = stacksIn(root, files);
  const parts = folders
    .map(([name]) => name)
    .filter((name) => !NOT_A_PART.test(name))
    .sort()
    .slice(0, 20);
  const stacks = own.length > 0 ? own : parts.flatMap((name) => stacksIn(root, files, name));
  const written = bySize(groupBy(files, (file) => languageOfFile(file) ?? '')).map(([name]) => name);
  const declared = stacks.flatMap(({ workspaces }) => workspaces);
  const isWorkspace = pathMatcher(declared);
  const packages = files
    .filter((file) => /\/(package\.json|Cargo\.toml|pyproject\.toml)$/.test(file) && isWorkspace(file))
    .map((file) => file.replace(/\/[^/]*$/, ''));
  const commands = PURPOSES.flatMap((purpose) =>
    stacks
      .flatMap((stack) => stack.commands[purpose] ?? [])
      .slice(0, 1)
      .map((command) => [purpose, command]),
  );
  return {
    languages:
      written.length > 0 ? written : unique(stacks.flatMap(({ name }) => lookUp(MANIFEST_LANGUAGES, name) ?? [])),
    packageManager: stacks[0]?.packageManager,
    frameworks: unique(stacks.flatMap(({ frameworks }) => frameworks)),
    workspaces: unique([
      ...declared.filter((path) => !/[*!]/.test(path)).map((path) => path.replace(/^\.\//, '')),
      ...packages,
    ]),
    commands: Object.fromEntries(commands),
    gates: gatesOf(stacks),
    setup: stacks.flatMap((stack) => (stack.selfContained ? [] : (stack.commands.install ?? []))),
    ci: files.filter((file) => CI.test(file)),
    agentFiles: files.filter((file) => AGENT_FILE.test(file)),
    folders: folders.slice(0, 20).map(([path, inside]) => ({ path, files: inside.length })),
  };
}

/** The files that each of the latest commits changed, newest first, from the project's root. */
export function recentChanges(root: string, most: number): string[][] {
  if (!findRepository(root) || !resolveCommit(root, 'HEAD')) return [];
  return readLog(root, ['--relative', '--no-merges', `--max-count=${most}`]).map(({ paths }) => paths);
}

export function hotSpots(root: string, files: readonly string[]): { path: string; commits: number }[] {
  const present = new Set(files);
  const changed = recentChanges(root, 300)
    .flat()
    .filter((path) => present.has(path) && !/^\.harness\/|^claude-progress|lock\b/.test(path));
  return bySize(groupBy(changed, String))
    .slice(0, 10)
    .filter(([, commits]) => commits.length > 1)
    .map(([path, commits]) => ({ path, commits: commits.length }));
}
