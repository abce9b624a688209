// Reads an evaluator's last message.

import { requirementId } from '../plan/covers';
import type { Verdict } from '../plan/verdicts';
import { clip, printable } from '../system/text/text';

export interface Observation extends Pick<Verdict, 'state' | 'saw'> {
  /** Absent for a gap that has no number. */
  id?: string;
}

const LONGEST = 1500;
const LEAD = /^[^\p{L}\d]*(?:\d+[.)]\s+)?[*_`[]*/u;
const STATE = /(?<![\w-])(not met|un-?met|(?:partly|partially) met|not verified|un-?verified|met)(?![\w?/-])/i;
const ID = /^([RG])[-\s]?(\d+)\b/i;
const GAP = /^(?:(?:new |unnumbered )?gap\b(?: \d+)?|R\?)[\s*_`]*[:|–—-](?:\W*unmet\b)?/i;
const NONE = /^(none|nothing|no gaps?|n\/a)\b(?: (found|seen))?\s*($|[.,;(–—-])/i;
const WORST_FIRST = ['unmet', 'unverified', 'met'];

const trimmed = (text: string): string => text.replace(/^[\s*_`\]|:.,–—-]+|[\s|]+$/g, '');

function observationIn(line: string): Observation | undefined {
  const text = line.normalize('NFKC').replace(LEAD, '');
  const gap = GAP.exec(text);
  if (gap) return { state: 'unmet', saw: trimmed(text.slice(gap[0].length)) };
  const [head, letter = '', number] = ID.exec(text) ?? [];
  // The requirement's own words may stand between its id and its state, in brackets or in a table's cell.
  const rest = text.slice(head?.length).replace(/^[\s*_`]*(\([^)]*\)|\|[^|]{16,}(?=\|))/, '');
  const state = STATE.exec(rest);
  if (!head || !state || /\w/.test(rest.slice(0, state.index).replaceAll('_', ''))) return undefined;
  const word = state[0].toLowerCase();
  return {
    id: requirementId(head) ?? `${letter.toUpperCase()}${Number(number)}`,
    state: word === 'met' ? word : word.endsWith('verified') ? 'unverified' : 'unmet',
    saw: trimmed(rest.slice(state.index + word.length)),
  };
}

/** Indented lines and list items below a line are its steps. Of two lines on one requirement, the worse stands. */
export function readObservations(reply: string): Observation[] {
  const found: Observation[] = [];
  let current: Observation | undefined;
  for (const line of printable(reply).split('\n')) {
    const next = observationIn(line.slice(0, 2 * LONGEST));
    if (next) found.push(next);
    else if (current && /^(\s+\S|[-*] |\d+[.)] )/.test(line)) current.saw = `${current.saw}\n${line.trim()}`.trim();
    else current = undefined;
    current = next ?? current;
  }
  return found
    .filter(({ id, saw }) => id || (saw && !NONE.test(saw)))
    .map((observation) => ({ ...observation, saw: clip(observation.saw, LONGEST) }))
    .sort((a, b) => WORST_FIRST.indexOf(a.state) - WORST_FIRST.indexOf(b.state))
    .filter(({ id }, at, all) => !id || all.findIndex((other) => other.id === id) === at);
}
