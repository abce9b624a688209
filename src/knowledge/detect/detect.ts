import { extname, join, posix } from 'node:path';
import { groupBy, lookUp, unique } from '../../system/collections';
import { listFolder } from '../../system/files/files';
import { projectFiles } from '../../system/git/read';
import { findRepository } from '../../system/git/repository';
import { type FoundGates, findGates } from './gates/find-gates';
import { type Part, partsOf } from './parts';
import { type Commands, PURPOSES } from './stack';
import { foldersMatching, inFolder, type Tree, treeAt } from './tree';

export interface Detection extends FoundGates {
  languages: string[];
  packageManager?: string;
  frameworks: string[];
  workspaces: string[];
  commands: Commands;
  ci: string[];
  agentFiles: string[];
  /** The top folders, largest first. */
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

function bySize<T>(groups: Map<string, T[]>): [string, T[]][] {
  return [...groups].filter(([name]) => name).sort((a, b) => b[1].length - a[1].length);
}

function workspacesOf(tree: Tree, { folder, stack }: Part): string[] {
  const declared = (stack.workspaces ?? []).map((glob) =>
    glob.replace(/^(!?)(.*)/s, (_, not, path) => not + posix.join(folder, path)),
  );
  return [...declared.filter((path) => !/[*!]/.test(path)), ...foldersMatching(tree.withManifest(), declared)].map(
    (path) => posix.join(path, '.'),
  );
}

/** What a project is made of, read from its files. None of its code is run. */
export function detect(root: string, files = ownFiles(root)): Detection {
  const folders = bySize(
    groupBy(files, (file) => (file.startsWith('.') ? '' : file.slice(0, Math.max(0, file.indexOf('/'))))),
  );
  const tree = treeAt(root, files);
  const parts = partsOf(tree);
  const stacks = parts.map(({ stack }) => stack);
  const ci = files.filter((file) => CI.test(file));
  const { commands: ofGates, ...found } = findGates(tree, parts, ci);
  const written = bySize(groupBy(files, (file) => languageOfFile(file) ?? '')).map(([name]) => name);
  const usual = PURPOSES.flatMap((purpose) =>
    parts
      .flatMap(({ folder, stack }) =>
        stack.commands[purpose] ? [[purpose, inFolder(folder, stack.commands[purpose])]] : [],
      )
      .slice(0, 1),
  );
  const commands: Commands = { ...Object.fromEntries(usual), ...ofGates };
  return {
    languages:
      written.length > 0 ? written : unique(stacks.flatMap(({ name }) => lookUp(MANIFEST_LANGUAGES, name) ?? [])),
    packageManager: stacks[0]?.packageManager,
    frameworks: unique(stacks.flatMap(({ frameworks = [] }) => frameworks)),
    workspaces: unique(parts.flatMap((part) => workspacesOf(tree, part))),
    commands,
    ...found,
    ci,
    agentFiles: files.filter((file) => AGENT_FILE.test(file)),
    folders: folders.map(([path, inside]) => ({ path, files: inside.length })),
  };
}
