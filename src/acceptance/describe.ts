import { isGap, STATES, type Standing } from '../plan/verdicts';
import { headline, lines, plural } from '../system/text/text';

/** What needs a person comes first. */
const BY_URGENCY: Standing['state'][] = ['unmet', 'uncovered', 'unverified', 'built', 'planned', 'waived', 'met'];

export function tally(standings: readonly Standing[]): string {
  const requirements = standings.filter((standing) => !isGap(standing));
  const count = (state: string, among = requirements): number => among.filter((one) => one.state === state).length;
  const others = STATES.filter((state) => state !== 'met' && count(state) > 0).map(
    (state) => `${count(state)} ${state}`,
  );
  const gaps = count('unmet', standings.filter(isGap));
  const beside = gaps > 0 ? `; the evaluator also found ${plural(gaps, 'gap')}` : '';
  return `Requirements: ${[`${count('met')}/${requirements.length} met`, ...others].join(', ')}${beside}.`;
}

export function byUrgency(standings: readonly Standing[]): Standing[] {
  return standings.toSorted((a, b) => BY_URGENCY.indexOf(a.state) - BY_URGENCY.indexOf(b.state));
}

export function remarkOn({ state, text, verdict, outdated }: Standing): string | undefined {
  if (state === 'waived') return `Nobody has seen it work. A person's reason: ${verdict?.waived}`;
  // A gap's text is what was seen.
  if (!verdict || (verdict.saw === text && !outdated)) return undefined;
  if (outdated) return `Its verdict, ${verdict.state}, is outdated: ${outdated}.`;
  return state === verdict.state ? verdict.saw : `Last seen ${verdict.state}: ${verdict.saw}`;
}

/** A list of steps, on one line. */
export function inOneLine(steps: string, room: number): string {
  return headline(steps.trim().replace(/\s*\n\s*/g, ' · '), room);
}

export function describeStanding(standing: Standing, room = 160): string {
  const remark = remarkOn(standing);
  return lines(
    `${standing.id} ${standing.state}: ${headline(standing.text, room)}`,
    remark && `  ${inOneLine(remark, room)}`,
  );
}
