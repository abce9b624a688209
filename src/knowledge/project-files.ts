import { join } from 'node:path';
import { LOG_FILE, SETTINGS_FILE, SETUP_SCRIPT } from '../plan/project';
import { FORMAT_VERSION, type Gate, parseSettings } from '../plan/settings';
import { decodeText } from '../system/files/decode';
import { editBytes } from '../system/files/edit-bytes';
import { readBytes, realPath } from '../system/files/files';
import { setJsonValue } from '../system/formats/edit-json';
import type { Detection } from './detect/detect';
import { REPORT_ENDING, REPORT_FOLDER } from './detect/gates/reports';
import { asStatement } from './detect/gates/setup';
import { formatterSettings, needsPrettierIgnore } from './formatters';
import { MAP_FILE, renderMap, withBlock } from './map';
import type { Note } from './notes';

/** How `harness init` brings one file up to date. Applying it twice changes nothing. */
export interface FileUpdate {
  path: string;
  apply(current: Buffer | undefined): Buffer;
}

const SETUP_HEAD = `#!/usr/bin/env bash
# Brings the development environment up. Every run begins here, so keep it quick and safe to repeat.
set -euo pipefail
cd "$(dirname "$0")"
`;
const MERGE_RULE = `${LOG_FILE} merge=union`;
/** With core.autocrlf, a new checkout would give the script line ends that Bash cannot read. */
const LINE_END_RULE = `/${SETUP_SCRIPT} text eol=lf`;

/** The lines that `harness init` may add to a file, by its path. */
export const ADDED_LINES = {
  '.gitattributes': [MERGE_RULE, LINE_END_RULE],
  '.harness/.gitignore': [`/*${REPORT_ENDING}`],
  '.prettierignore': ['/.harness/'],
} as const;

/** The script runs for every commit, and `npm ci` would begin by deleting what is installed. */
function repeatable(command: string): string {
  return command.replace(
    /\bnpm ci((?: --[\w-]+)*)$/,
    'if [ -d node_modules ]; then npm install --no-save$1; else $&; fi',
  );
}

export function setupScript({ setup, unclearSteps }: Detection): string {
  const hints = unclearSteps.map((step) => `# CI also runs this first. Add it if a gate needs it: ${step}`);
  return SETUP_HEAD + [...setup.map(repeatable).map(asStatement), ...hints].map((line) => `${line}\n`).join('');
}

/** Whether it began as ours. */
export function isSetupScript(bytes: Buffer): boolean {
  return bytes.includes(SETUP_HEAD.split('\n')[1] ?? '');
}

/** Adds those of its lines that a file lacks. */
function withLines(path: keyof typeof ADDED_LINES, wanted: readonly string[] = ADDED_LINES[path]): FileUpdate {
  return {
    path,
    apply: (current) =>
      editBytes(current, (text, adapt) => {
        const added = wanted
          .filter((line) => !text.includes(line))
          .map((line) => `${line}\n`)
          .join('');
        return text + adapt(added && /[^\n]$/.test(text) ? `\n${added}` : added);
      }),
  };
}

/** A gate with a new command, and without what was true only of the old one. */
function replaced(gate: Gate, next: Gate | undefined): Gate {
  if (!next) return gate;
  const { from, junit, ...rest } = gate;
  const losesReport = junit?.endsWith(REPORT_ENDING) && !next.run.includes(junit);
  return { ...rest, ...(junit && !losesReport && { junit }), ...next };
}

function withGates(current: Buffer | undefined, given: readonly Gate[], detection: Detection): Buffer {
  const { gates: detected, build } = detection;
  if (!current) {
    const gates = given.length > 0 ? given : detected;
    const checkout = build ? { build } : undefined;
    const settings = { version: FORMAT_VERSION, gates, checkout, review: 'risky', cleanStop: 'always' };
    return Buffer.from(`${JSON.stringify(settings, null, 2)}\n`);
  }
  const source = decodeText(current, SETTINGS_FILE);
  const { gates, checkout } = parseSettings(source);
  const wanted = given.length > 0 || gates.length > 0 ? given : detected;
  const changed = wanted.filter(({ name, run }) => !gates.some((gate) => gate.name === name && gate.run === run));
  if (changed.length === 0) return current;
  const kept = gates.map((gate) =>
    replaced(
      gate,
      changed.find(({ name }) => name === gate.name),
    ),
  );
  const added = changed.filter(({ name }) => !gates.some((gate) => gate.name === name));
  const edited = setJsonValue(source, ['gates'], [...kept, ...added]);
  const needsBuild = wanted === detected && build && !checkout.build;
  return Buffer.from(needsBuild ? setJsonValue(edited, ['checkout', 'build'], build) : edited);
}

export function projectFileUpdates(
  root: string,
  detection: Detection,
  given: readonly Gate[],
  notes: readonly Note[],
): FileUpdate[] {
  const settings: FileUpdate = { path: SETTINGS_FILE, apply: (current) => withGates(current, given, detection) };
  const { gates } = parseSettings(decodeText(settings.apply(readBytes(join(root, SETTINGS_FILE))), SETTINGS_FILE));
  const setup = setupScript(detection);
  const importsMap = (current: Buffer | undefined): boolean =>
    /(^|\s)@(\.\/)?AGENTS\.md\b/.test(current?.toString().replaceAll('\0', '') ?? '');
  const isOneFile = realPath(join(root, 'CLAUDE.md')) === realPath(join(root, MAP_FILE));
  const claude: FileUpdate = {
    path: 'CLAUDE.md',
    apply: (current) => (current && importsMap(current) ? current : withBlock(current, `@${MAP_FILE}`, 'CLAUDE.md')),
  };
  // The rule would make a script that is committed with such line ends look changed.
  const hasCarriageReturns = readBytes(join(root, SETUP_SCRIPT))?.includes('\r');
  const writesReports = gates.some(({ junit }) => junit?.startsWith(`${REPORT_FOLDER}/`));
  return [
    settings,
    {
      path: SETUP_SCRIPT,
      apply: (current) => (current && current.toString() !== SETUP_HEAD ? current : Buffer.from(setup)),
    },
    { path: LOG_FILE, apply: (current) => current ?? Buffer.alloc(0) },
    withLines('.gitattributes', hasCarriageReturns ? [MERGE_RULE] : undefined),
    ...formatterSettings(root, gates, detection.languages).map(
      ([path, text]): FileUpdate => ({ path, apply: (current) => current ?? Buffer.from(text) }),
    ),
    ...(writesReports ? [withLines('.harness/.gitignore')] : []),
    ...(needsPrettierIgnore(root, gates) ? [withLines('.prettierignore')] : []),
    { path: MAP_FILE, apply: (current) => withBlock(current, renderMap(detection, gates, notes, root), MAP_FILE) },
    ...(isOneFile ? [] : [claude]),
  ];
}
