import { join } from 'node:path';
import { type Fields, isFields } from '../../system/collections';
import { readText } from '../../system/files/decode';
import { parseJson } from '../../system/formats/json';

export const PURPOSES = ['install', 'dev', 'build', 'test', 'lint', 'typecheck'] as const;
export type Purpose = (typeof PURPOSES)[number];
export type Commands = Partial<Record<Purpose, string>>;

/** One toolchain, found by its manifest. */
export interface Stack {
  name: string;
  packageManager?: string;
  frameworks: string[];
  /** Globs or folders, as the manifest has them. */
  workspaces: string[];
  commands: Commands;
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
}

export function folderAt(path: string, files: string[], ownNames: readonly string[]): Folder {
  const attempt = <T>(read: () => T): T | undefined => {
    try {
      return read();
    } catch {
      return undefined;
    }
  };
  const read = (name: string): string => attempt(() => readText(join(path, name))) ?? '';
  const json = (name: string): Fields => [attempt(() => parseJson(read(name), name))].find(isFields) ?? {};
  return {
    files,
    read,
    json,
    has: (name) => ownNames.some((own) => (typeof name === 'string' ? own === name : name.test(own))),
  };
}

export function namedIn(text: string, frameworks: Record<string, string>): string[] {
  const words = new Set(text.toLowerCase().split(/[^\w@/.-]+/));
  return Object.entries(frameworks)
    .filter(([marker]) => words.has(marker) || (marker.length > 12 && text.toLowerCase().includes(marker)))
    .map(([, name]) => name);
}

const NEVER_ENDS =
  /--watch(All)?\b(?![= ]false)|\b(nodemon|chokidar|onchange|watchexec|entr|ptw|pytest-watch|guard)\b|\b(vitest|cargo|dotnet|tsx) (watch|dev)\b|\b(tsc|mocha|ava|vitest)\b[^&|;]* -w\b|--ui\b|cypress open/;
const WRITES =
  /--(write|fix|apply\S*|auto-?correct\S*|updateSnapshot)(?![\w-])|\b(prettier|gofmt|goimports)\b[^&|;]* -w\b|\b(jest|vitest)\b[^&|;]* -u\b|\brubocop\b[^&|;]* -[aA]\b|\b(black|isort|ruff format|(cargo|go|deno) fmt|dotnet format|php-cs-fixer fix|phpcbf|pint)\b(?![^&|;\n]*--(check|diff|verify|dry-run|test))/;

/** A gate must end by itself, change nothing, and be able to pass. */
function isFitForGate(script: string): boolean {
  const isPlaceholder =
    /no test specified/i.test(script) ||
    script.split(/&&|[;\n]/).every((step) => /^\s*@?(echo\b.*|exit \d|true|:|)\s*$/.test(step));
  return !isPlaceholder && !NEVER_ENDS.test(script) && !WRITES.test(script);
}

/** Names that projects give to each kind of script or target, best first. */
const SCRIPT_NAMES: Record<Purpose, string[]> = {
  install: ['install', 'setup', 'deps', 'bootstrap'],
  dev: ['dev', 'start', 'serve', 'run'],
  build: ['build'],
  test: ['test', 'test:ci', 'test:run', 'test:unit', 'tests'],
  lint: ['lint', 'lint:check', 'lint:ci'],
  typecheck: ['typecheck', 'type-check', 'check-types', 'check:types', 'types', 'tsc'],
};

/** Picks a script for each purpose. `textOf` gives a script with those it calls, or nothing if there is none by that name. */
export function chooseScripts(
  textOf: (name: string) => string | undefined,
  commandOf: (name: string, text: string) => string,
): Commands {
  const entries = PURPOSES.flatMap((purpose) => {
    const isGate = purpose === 'test' || purpose === 'lint' || purpose === 'typecheck';
    const name = SCRIPT_NAMES[purpose].find((candidate) => {
      const text = textOf(candidate);
      return text !== undefined && (!isGate || isFitForGate(text));
    });
    return name ? [[purpose, commandOf(name, textOf(name) ?? '')]] : [];
  });
  return Object.fromEntries(entries);
}
