import { isUtf8 } from 'node:buffer';
import { join } from 'node:path';
import { badFile } from '../system/errors';
import { MEGABYTE, readText } from '../system/files/decode';
import { readBytes } from '../system/files/files';
import { headline, oneLine } from '../system/text/text';
import { SPEC_FILE } from './project';
import { type Item, readList } from './spec-file/items';
import { type Line, readLines, titleKey } from './spec-file/lines';
import { findSection } from './spec-file/section';

export { requirementId } from './covers';

export interface Requirement {
  id: string;
  /** One line, however the file wraps it. */
  text: string;
}

export interface Spec {
  /** All of the file outside the list, with the user's words taken out of their block quotes. */
  request: string;
  requirements: Requirement[];
}

const TITLE = '## Requirements';
/** The heading over the user's answers to the planner's questions. */
export const ANSWERS = 'Answers';

/** The id after the highest one. A gap is not filled, as a task may still name the id that was there. */
function nextRequirementId(taken: readonly { id?: string }[]): string {
  return `R${taken.reduce((most, { id = 'R0' }) => Math.max(most, Number(id.slice(1))), 0) + 1}`;
}

function requirementsOf(items: readonly Item[]): Requirement[] {
  const seen = new Map<string, number>();
  return items.map(({ id, parts, lines: [{ number }] }) => {
    const text = oneLine(parts.join(' ').replaceAll('\\<!--', '<!--'));
    const fault = (cause: string): Error => badFile(SPEC_FILE, cause, number);
    if (!id) {
      const mended = `${nextRequirementId(items)}: ${headline(text, 40) || '…'}`;
      throw fault(`this requirement has no id. Write "${mended}", or move it out of the section.`);
    }
    if (seen.has(id))
      throw fault(`${id} is already on line ${seen.get(id)}. Give this one a free id: ${nextRequirementId(items)}.`);
    if (!text) throw fault(`${id} has no text. Write what must be true after "${id}:", or remove it.`);
    seen.set(id, number);
    return { id, text };
  });
}

function unquoted({ kind, text }: Line): string {
  return kind === 'quote' ? text.replace(/^\s*> ?/, '') : text;
}

export function parseSpec(text: string): Spec {
  const lines = readLines(text);
  const section = findSection(lines);
  const { items, frame } = readList(section?.body ?? []);
  const listed = new Set([section?.title, ...frame, ...items.flatMap((item) => item.lines)]);
  const request = lines
    .filter((line) => !listed.has(line) && line.kind !== 'comment')
    .filter(({ kind }, at, kept) => kind !== 'blank' || kept[at - 1]?.kind !== 'blank');
  return { request: request.map(unquoted).join('\n').trim(), requirements: requirementsOf(items) };
}

function beforeRequirements(lines: readonly Line[]): Line[] {
  return lines.slice(0, (findSection(lines)?.title.number ?? lines.length + 1) - 1);
}

/** The last words that the spec quotes before its requirements, other than answers. */
export function latestRequest(file: string): string | undefined {
  const lines = beforeRequirements(readLines(file));
  let quote: string[] = [];
  let isAnswer = false;
  for (const [at, line] of lines.entries()) {
    if (line.heading) isAnswer = titleKey(line.heading.title) === titleKey(ANSWERS);
    if (line.kind !== 'quote' || isAnswer) continue;
    if (lines[at - 1]?.kind !== 'quote') quote = [];
    quote.push(unquoted(line));
  }
  return quote.join('\n').trim() || undefined;
}

export function readSpec(folder: string): Spec | undefined {
  const text = readText(join(folder, SPEC_FILE), SPEC_FILE);
  return text === undefined ? undefined : parseSpec(text);
}

/** The text to add to. A UTF-8 file keeps its byte-order mark and line ends; any other is decoded. */
export function readSpecText(folder: string): string | undefined {
  const decoded = readText(join(folder, SPEC_FILE), SPEC_FILE);
  const bytes = readBytes(join(folder, SPEC_FILE));
  return bytes && isUtf8(bytes) ? bytes.toString() : decoded;
}

/** Puts rows after a line, or first if there is none, in the file's own line ends. */
function insert(file: string, after: Line | undefined, rows: readonly string[]): string {
  const ending = /\r?\n|\r/.exec(file)?.[0] ?? '\n';
  const at = after?.end ?? /^\ufeff*/.exec(file)?.[0].length ?? 0;
  const isUnended = after !== undefined && !/[\r\n]/.test(file.charAt(at - 1));
  const added = (isUnended ? ending : '') + rows.map((row) => row + ending).join('');
  const result = file.slice(0, at) + added + file.slice(at);
  if (Buffer.byteLength(result) > MEGABYTE)
    throw badFile(SPEC_FILE, 'with this the file would pass the limit of 1 MB. Keep long documents in docs/.');
  return result;
}

/** The same, with a blank line on either side. */
function insertBlock(file: string, lines: readonly Line[], after: Line | undefined, rows: readonly string[]): string {
  const gap = (neighbour?: Line): string[] => (neighbour && neighbour.kind !== 'blank' ? [''] : []);
  return insert(file, after, [...gap(after), ...rows, ...gap(lines[after?.number ?? 0])]);
}

function withSection(file: string): string {
  const lines = readLines(file);
  return findSection(lines) ? file : insertBlock(file, lines, lines.at(-1), [TITLE]);
}

/** Whether the words stand in the file as whole paragraphs. */
function holds(lines: readonly Line[], rows: readonly string[]): boolean {
  const joined = (texts: readonly string[]): string => `\n\n${texts.map((text) => text.trimEnd()).join('\n')}\n\n`;
  const words = joined(rows);
  const prose = lines.map((line) => (line.heading ? '' : unquoted(line)));
  const isFileItself = rows.length > 1 && joined(lines.map(({ text }) => text)).includes(words);
  return isFileItself || joined(prose).includes(words);
}

/** Adds the user's words before the requirements. As a block quote, nothing in them can pass for ours. */
export function withRequest(existing: string | undefined, words: string, heading = 'Request'): string {
  const file = withSection(existing ?? '');
  const lines = readLines(file);
  // A NUL would make the file unreadable as text.
  const typed = words.replaceAll('\0', '\ufffd').split(/\r\n?|\n/);
  const hasText = (row: string): boolean => row.trim() !== '';
  const rows = typed.slice(typed.findIndex(hasText), typed.findLastIndex(hasText) + 1);
  if (rows.length === 0 || holds(lines, rows)) return file;

  const quote = rows.map((row) => (row ? `> ${row}` : '>'));
  const before = beforeRequirements(lines);
  const title = before.findLast((line) => line.heading && titleKey(line.heading.title) === titleKey(heading));
  if (!title) return insertBlock(file, lines, before.at(-1), [`## ${oneLine(heading)}`, '', ...quote]);
  const level = title.heading?.level ?? 0;
  const next = before.slice(title.number).find((line) => line.heading && line.heading.level <= level);
  return insertBlock(file, lines, next ? lines[next.number - 2] : before.at(-1), quote);
}
