import { join, resolve } from 'node:path';
import { badFile } from '../../system/errors';
import { type DecodeOptions, decodeText, MEGABYTE, readText } from '../../system/files/decode';
import { inspect, isFolder, realPath, relativePath } from '../../system/files/files';
import { refuseConflictMarkers } from '../../system/formats/json';
import { readStandardInput } from '../../system/process/stdio';
import { foreignDraft } from './draft';
import { fromFolder } from './from-folder';
import { fromJson } from './from-json';
import { fromMarkdown } from './from-markdown';
import { fromCsv, startsWithHeader } from './from-table';
import { fromTodoTxt } from './from-todo-txt';
import { fromYaml, SPRINT_STATUS } from './from-yaml';
import { assertFewEnough, LARGEST_FILE } from './limits';
import { NO_PATH, type Origin } from './recognise';
import type { Source, Unit } from './vocabulary';

const MARKDOWN_SIGNS = /^(?:[ \t]*(?:\| *)?:?-{3,}:? *\||#+ |<!--|<task)/m;

function tellFormat(source: string, file: string, unit?: Unit): Source {
  // What was copied from a chat comes in a code fence.
  const text = /^\s*```(?:jsonl?|ya?ml|csv|tsv)?(\n[^`]*)```\s*$/.exec(source)?.[1] ?? source;
  if (/^\s*(\{|\[\s*([{["\d/]|\]\s*$)|\/[/*])/.test(text)) return fromJson(text, file);
  refuseConflictMarkers(text, file);
  const isSprintStatus = SPRINT_STATUS.test(text) && !/^```/m.test(text);
  if (isSprintStatus) return fromYaml(text, file);
  const csv = (): Source | undefined => fromCsv(text, file);
  const markdown = (): Source => fromMarkdown(text, file, unit);
  const yaml = (): Source | undefined => (/\.ya?ml$/i.test(file) ? fromYaml(text, file) : undefined);
  const todoTxt = (): Source | undefined => (/\.md$/i.test(file) ? undefined : fromTodoTxt(text, file));
  const isMarkdown = MARKDOWN_SIGNS.test(text) && !startsWithHeader(text);
  for (const read of [...(isMarkdown ? [markdown, csv] : [csv, markdown]), yaml, todoTxt]) {
    const found = read();
    if (found?.items.length) return found;
  }
  return { format: 'text', items: [] };
}

function checked(source: Source, file: string, unit?: Unit): Source {
  assertFewEnough(source.items.length, file);
  if (source.items.length === 0)
    throw badFile(
      file,
      'this is not a task list. Expected items with a title and a status, criteria or priority in JSON, YAML or CSV, a todo.txt, or Markdown with a checklist, a table or headings such as "Task 1: …".',
    );
  if (unit && unit !== (source.unit ?? (isFolder(file) && 'file')))
    throw badFile(file, `--unit applies to a Markdown plan, and this was read as ${source.format}. Leave it out.`);
  return source;
}

/** Tells the format by content. Only plain YAML and a todo.txt without marks need their usual names. */
export function sourceFromText(text: string, file: string, unit?: Unit): Source {
  return checked(tellFormat(text, file, unit), file, unit);
}

/** Reads a file, a folder, or standard input for `-`. */
export function readSource(file: string, { unit, ...options }: DecodeOptions & { unit?: Unit }): Source {
  if (file === '-') {
    const bytes = readStandardInput(LARGEST_FILE);
    if (bytes.length > LARGEST_FILE)
      throw badFile('standard input', `it is larger than the limit of ${LARGEST_FILE / MEGABYTE} MB.`);
    return sourceFromText(decodeText(bytes, 'standard input', options), 'standard input', unit);
  }
  if (isFolder(file)) return checked(fromFolder(file, options), file, unit);
  const text = readText(file, file, LARGEST_FILE, options);
  if (text === undefined) throw badFile(file, 'there is no such file.');
  return sourceFromText(text, file, unit);
}

/** A pipe has another path each time, and cannot be read twice. */
function isStored(path: string): boolean {
  const found = inspect(realPath(path));
  return found !== undefined && (found.isFile() || found.isDirectory());
}

function titlesAt(path: string, options: DecodeOptions): string[] {
  const { items, otherReadings } = readSource(path, options);
  const all = [items, ...(otherReadings?.() ?? [])].flat();
  const drafts = [false, true].flatMap((isShared) => all.map((item) => foreignDraft(item, () => undefined, isShared)));
  return drafts.flatMap((draft) => draft?.task.title ?? []);
}

export function originOf(root: string, file: string, encoding?: string): Origin {
  const path = realPath(resolve(file));
  const hasPath = file !== '-' && isStored(path);
  const stillHas = (list: string, titles: string[]): boolean => {
    const other = resolve(root, list);
    if (list === NO_PATH || !isStored(other)) return false;
    try {
      const there = new Set(titlesAt(other, { encoding }));
      return titles.every((title) => there.has(title));
    } catch {
      // It is no list any more.
      return false;
    }
  };
  return { list: hasPath ? relativePath(root, path) || '.' : NO_PATH, stillHas };
}

/** Those of these files that are task lists. */
export function readableLists(root: string, files: readonly string[]): string[] {
  return files.filter((file) => {
    try {
      return readSource(join(root, file), { isLenient: true }).items.length > 0;
    } catch {
      return false;
    }
  });
}
