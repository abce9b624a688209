import { join } from 'node:path';
import { badFile } from '../../system/errors';
import { decodeText, MEGABYTE, readText } from '../../system/files/decode';
import { isFolder, listFolder } from '../../system/files/files';
import { parseJson, refuseConflictMarkers } from '../../system/formats/json';
import { readStandardInput } from '../../system/process/stdio';
import { MOST_TASKS } from '../task';
import { fromJson, sourceFromData } from './from-json';
import { fromMarkdown } from './from-markdown';
import { fromCsv } from './from-table';
import type { Source } from './vocabulary';

const LARGEST_FILE = 32 * MEGABYTE;

function tellFormat(source: string, file: string): Source {
  // JSON that was copied from a chat comes in a code fence.
  const text = /^\s*```(?:jsonl?)?(\n\s*[[{][^`]*)```\s*$/.exec(source)?.[1] ?? source;
  if (/^\s*(\{|\[\s*([{["\d/]|\]\s*$)|\/[/*])/.test(text)) return fromJson(text, file);
  refuseConflictMarkers(text, file);
  const looksLikeMarkdown = /^(?:[ \t]*\|? *:?-{3,}:? *\||#+ .*\n+[-*+] \[|<!--)/m.test(text);
  const csv = looksLikeMarkdown ? undefined : fromCsv(text, file);
  if (csv?.items.length) return csv;
  const markdown = fromMarkdown(text);
  return markdown.items.length > 0 || !looksLikeMarkdown ? markdown : (fromCsv(text, file) ?? markdown);
}

function checked(source: Source, file: string): Source {
  if (source.items.length > MOST_TASKS) throw badFile(file, `it has more tasks than the limit of ${MOST_TASKS}.`);
  if (source.items.length > 0) return source;
  throw badFile(
    file,
    'this is not a task list. Expected items with a title and a status, criteria or priority in JSON or CSV, or a Markdown checklist or table.',
  );
}

/** Tells the format by content alone. */
export function sourceFromText(text: string, file: string): Source {
  return checked(tellFormat(text, file), file);
}

/** Claude Code keeps each task in a numbered file. */
function sourceFromFolder(folder: string): Source {
  const names = listFolder(folder)
    .filter((name) => name.endsWith('.json') && !name.startsWith('.'))
    .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
  if (names.length > MOST_TASKS) throw badFile(folder, `it has more tasks than the limit of ${MOST_TASKS}.`);
  const data = names.map((name) => join(folder, name)).map((file) => parseJson(readText(file) ?? '', file));
  return checked(sourceFromData(data, 'a folder of JSON files'), folder);
}

/** Reads a file, a folder, or standard input for `-`. */
export function readSource(file: string, options: Parameters<typeof decodeText>[2]): Source {
  if (file === '-') {
    const bytes = readStandardInput(LARGEST_FILE);
    if (bytes.length > LARGEST_FILE)
      throw badFile('standard input', `it is larger than the limit of ${LARGEST_FILE / MEGABYTE} MB.`);
    return sourceFromText(decodeText(bytes, 'standard input', options), 'standard input');
  }
  if (isFolder(file)) return sourceFromFolder(file);
  const text = readText(file, file, LARGEST_FILE, options);
  if (text === undefined) throw badFile(file, 'there is no such file.');
  return sourceFromText(text, file);
}

/** Those of these files that are task lists. */
export function readableLists(root: string, files: readonly string[]): string[] {
  return files.filter((file) => {
    try {
      return readSource(join(root, file), {}).items.length > 0;
    } catch {
      return false;
    }
  });
}
