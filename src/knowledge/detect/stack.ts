import { join } from 'node:path';
import { type Fields, isFields, once } from '../../system/collections';
import { skimText } from '../../system/files/decode';
import { parseJson } from '../../system/formats/json';
import { inline, type Scripts, scriptsIn } from '../../system/formats/project-scripts';

export const PURPOSES = ['install', 'dev', 'build', 'test', 'lint', 'typecheck'] as const;
export type Purpose = (typeof PURPOSES)[number];
export type Commands = Partial<Record<Purpose, string>>;

/** A command for a gate. */
export interface Offer {
  run: string;
  /** The file and the script that it is from. A toolchain's usual command has none. */
  from?: string;
  /** What must be built first. */
  build?: string;
}

/** One toolchain, found by its manifest. */
export interface Stack {
  name: string;
  packageManager?: string;
  frameworks?: string[];
  /** Globs or folders, as the manifest has them. */
  workspaces?: string[];
  commands: Commands;
  offers: Offer[];
  /** There is nothing to install, so setting up can skip it. */
  selfContained?: boolean;
}

/** A folder as a detector sees it. A file that is missing or unreadable is empty. */
export interface Folder {
  /** Every file below it. */
  files: string[];
  has(name: string | RegExp): boolean;
  read(name: string): string;
  json(name: string): Fields;
  yaml(name: string): Fields;
  toml(name: string): Fields;
}

export const fieldsOf = (value: unknown): Fields => (isFields(value) ? value : {});
export const keysOf = (...tables: unknown[]): string[] => tables.map(fieldsOf).flatMap(Object.keys);
export const listOf = (value: unknown): unknown[] => (value === undefined || value === null ? [] : [value].flat());
/** The texts and numbers of a list, or a single one as a list. */
export const textsOf = (value: unknown): string[] =>
  listOf(value)
    .filter((item) => typeof item !== 'object')
    .map(String);
export const when = (condition: unknown, command: string): string | undefined => (condition ? command : undefined);
export const all = (text: string, pattern: RegExp): string[] =>
  [...text.matchAll(pattern)].map(([, found = '']) => found);
export const cargoStyleMembers = (manifest: string): string[] =>
  all(/^members\s*=\s*\[([^\]]*)/m.exec(manifest)?.[1] ?? '', /["']([^"']+)["']/g);

export function folderAt(path: string, listFiles: () => string[], ownNames: readonly string[]): Folder {
  const remembered = <T>(read: (name: string) => T, empty: T): ((name: string) => T) => {
    const known = new Map<string, T>();
    return (name) => {
      try {
        if (!known.has(name)) known.set(name, read(name));
      } catch {
        known.set(name, empty);
      }
      return known.get(name) ?? empty;
    };
  };
  const read = remembered((name) => skimText(join(path, name)), '');
  const parsed = (parse: (source: string, name: string) => unknown): ((name: string) => Fields) =>
    remembered((name) => fieldsOf(read(name) && parse(read(name), name)), {});
  const files = once(listFiles);
  return {
    get files() {
      return files();
    },
    read,
    json: parsed(parseJson),
    // The parsers are loaded only by a project that has such a file.
    yaml: parsed((source) => (require('js-yaml') as typeof import('js-yaml')).safeLoad(source, { json: true })),
    toml: parsed((source) => (require('smol-toml') as typeof import('smol-toml')).parse(source)),
    has: (name) => ownNames.some((own) => (typeof name === 'string' ? own === name : name.test(own))),
  };
}

export function scriptsOf(folder: Folder, file: string): Scripts {
  return scriptsIn(file, folder.read(file)) ?? new Map();
}

export function namedIn(text: string, frameworks: Record<string, string>): string[] {
  const words = new Set(text.toLowerCase().split(/[^\w@/.-]+/));
  return Object.entries(frameworks)
    .filter(([marker]) => words.has(marker) || (marker.length > 12 && text.toLowerCase().includes(marker)))
    .map(([, name]) => name);
}

/** Names that projects give to each kind of script or target, best first. */
const SCRIPT_NAMES: Record<Purpose, string[]> = {
  install: ['install', 'setup', 'deps', 'bootstrap'],
  dev: ['dev', 'start', 'serve', 'run'],
  build: ['build'],
  test: ['test', 'test:ci', 'test:run', 'test:unit', 'tests', 'unit'],
  lint: ['lint', 'lint:check', 'lint:ci', 'style'],
  typecheck: ['typecheck', 'type-check', 'check-types', 'check:types', 'test:types', 'types', 'typing', 'tsc', 'mypy'],
};
const INSTALLS_PACKAGES = /\b(pip3?|npm|pnpm|yarn|uv|poetry|bundle|composer) (install|ci|sync)\b|\bgo mod download/;
const GATE_NAMES = [...SCRIPT_NAMES.test, ...SCRIPT_NAMES.typecheck, ...SCRIPT_NAMES.lint, 'check'];

/** The scripts that install, serve and build. Those for gates have to be followed first. */
export function scriptCommands(scripts: Scripts, commandOf: (name: string) => string): Commands {
  // `make install` copies a program onto the system.
  const isFit = (name: string): boolean =>
    !SCRIPT_NAMES.install.includes(name) ||
    (INSTALLS_PACKAGES.test(inline(name, scripts)) && !/\bsudo\b/.test(inline(name, scripts)));
  const entries = (['install', 'dev', 'build'] as const).flatMap((purpose) => {
    const name = SCRIPT_NAMES[purpose].find((candidate) => scripts.has(candidate) && isFit(candidate));
    return name ? [[purpose, commandOf(name)]] : [];
  });
  return Object.fromEntries(entries);
}

export function scriptOffers(
  file: string,
  scripts: Map<string, unknown>,
  commandOf: (name: string) => string,
): Offer[] {
  return GATE_NAMES.filter((name) => scripts.has(name)).map((name) => ({
    run: commandOf(name),
    from: `${file}, script ${name}`,
  }));
}

export function usual({ test, typecheck, lint }: Commands): Offer[] {
  return [test, typecheck, lint].flatMap((run) => (run ? [{ run }] : []));
}
