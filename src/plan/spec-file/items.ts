// Gathers the lines of the requirements section into items.

import { readStart, type Start } from './line-start';
import type { Line } from './lines';
import { cellsOf, isDivider, type Row, rowReader } from './table';

export interface Item {
  id?: string;
  parts: string[];
  lines: [Line, ...Line[]];
  /** What is indented further belongs to it. */
  indent: number;
  isParagraph?: boolean;
}

export interface List {
  items: Item[];
  /** The lines that only give the list its shape: group headings and table headers. */
  frame: Line[];
}

/** An id of some other scheme, such as `FR-3:` or `R1.2`, which must not pass for a wrapped line. */
const OTHER_ID = /^[*_`[]{0,3}(?:[A-Z]{1,4}-?\d+[a-z]?[*_`\]]{0,3}:|R\d+\.\d)/;

function itemAt(line: Line, { id, text, isItem }: Start): Item {
  const indent = line.heading ? -1 : line.indent;
  return { id, parts: [text], lines: [line], indent, isParagraph: !isItem && !line.heading };
}

function startsItem({ id, isItem, separator, text }: Start, line: Line, open?: Item): boolean {
  // Under an item, "R2" may well be a mention that a wrapped line or a nested bullet begins with.
  if (open && line.indent > open.indent + 1) return Boolean(id) && (separator === ':' || (isItem && separator !== ''));
  if (open?.lines[0].heading) return Boolean(id && separator);
  if (isItem || OTHER_ID.test(line.text.trim())) return true;
  return Boolean(id) && (separator !== '' || !/^[\p{Ll},]/u.test(text));
}

export function readList(body: readonly Line[]): List {
  const items: Item[] = [];
  const frame: Line[] = [];
  let open: Item | undefined;
  let readRow: ((line: string) => Row) | undefined;
  let followsBlank = false;
  const begin = (item: Item): Item => {
    items.push(item);
    return item;
  };
  for (const [at, line] of body.entries()) {
    const { kind, text, heading } = line;
    if (kind === 'blank') [followsBlank, readRow] = [true, undefined];
    if (kind === 'blank' || kind === 'comment') continue;
    const start = readStart(heading?.title ?? text);
    const isNested = open !== undefined && line.indent > open.indent;
    const isTable = kind === 'text' && !isNested && !start.isItem && /[|｜]/.test(text);
    const isUnderTitle = open?.lines[0].heading && (heading?.level ?? 0) > open.lines[0].heading.level;
    const isWrapped = kind === 'text' && !followsBlank;
    followsBlank = false;

    if (heading && start.id) open = begin(itemAt(line, start));
    else if ((heading && !isUnderTitle) || kind === 'underline') {
      frame.push(line);
      open = undefined;
    } else if (isTable && isDivider(text)) frame.push(line);
    else if (isTable && isDivider(body[at + 1]?.text ?? '') && !cellsOf(text).some((cell) => readStart(cell).id)) {
      frame.push(line);
      [open, readRow] = [undefined, rowReader(cellsOf(text))];
    } else if (isTable && (readRow || /^\s*[|｜]/.test(text))) {
      const row = (readRow ?? rowReader([]))(text);
      begin({ id: row.id, parts: [row.text], lines: [line], indent: line.indent });
      open = undefined;
    } else if (kind === 'text' && startsItem(start, line, open)) open = begin(itemAt(line, start));
    else if (open && kind !== 'rule' && (isNested || isWrapped)) {
      open.parts.push(text);
      open.lines.push(line);
    } else {
      // Where requirements are bare paragraphs, so is one that lacks its id. A label ends in a colon.
      const lacksId = kind === 'text' && open?.isParagraph && !/[:：]\s*$/.test(text);
      open = lacksId ? begin(itemAt(line, start)) : undefined;
    }
  }
  return { items, frame };
}
