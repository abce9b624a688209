// Requirements as the rows of a table.

import { requirementId } from '../covers';
import { narrow, readStart } from './line-start';
import { titleKey } from './lines';

export interface Row {
  id?: string;
  text: string;
}

export function cellsOf(line: string): string[] {
  const inner = line.trim().replace(/^[|｜]|(?<!\\)[|｜]$/g, '');
  return inner.split(/(?<!\\)[|｜]/).map((cell) => cell.replace(/\\([|｜])/g, '$1').trim());
}

/** The line of dashes under a header. */
export function isDivider(line: string): boolean {
  return /[|｜]/.test(line) && cellsOf(narrow(line)).every((cell) => /^:?-+:?$/.test(cell));
}

/** The function that reads the rows under this header. Further columns follow the text in brackets. */
export function rowReader(header: readonly string[]): (line: string) => Row {
  const named = header.findIndex((name) => /^(?:requirements?|text|description)$/.test(titleKey(name)));
  return (line) => {
    const cells = cellsOf(line);
    const idAt = cells.slice(0, 2).findIndex(requirementId);
    const textAt = named >= 0 && named !== idAt ? named : idAt + 1;
    const typed = cells[textAt] ?? '';
    const { id, text } = idAt < 0 ? readStart(typed) : { id: requirementId(cells[idAt] ?? ''), text: typed };
    const details = cells.flatMap((cell, at) =>
      cell && at !== idAt && at !== textAt ? [`(${header[at] ? `${header[at].slice(0, 40)}: ` : ''}${cell})`] : [],
    );

    return { id, text: text && [text, ...details].join(' ') };
  };
}
