import { unique } from '../../system/collections';
import { DEFAULT_PRIORITY } from '../task';
import type { Draft, Remark } from './draft';
import { priorityOfWord } from './vocabulary';

export function numericPriority({ priority = '' }: Draft): number | undefined {
  const digits = /^p?\s*(-?\d+(?:[.,]\d+)?)\b/i.exec(priority.normalize('NFKC'))?.[1];
  return digits === undefined ? undefined : Number(digits.replace(',', '.'));
}

/** Maps a list's priorities onto 1 to 5. `isRank` says that there were more than five levels, so order must carry the rest. */
export function priorityScale(
  drafts: readonly Draft[],
  remark: Remark,
): { priorityOf: (draft: Draft) => number; isRank: boolean } {
  const levels = unique(drafts.flatMap((draft) => numericPriority(draft) ?? [])).sort((a, b) => a - b);
  const fits = (lowest: number): boolean =>
    levels.every((level) => Number.isInteger(level) && level >= lowest && level < lowest + 5);
  const fromZero = fits(0) && (levels[0] === 0 || drafts.some(({ countsFromZero }) => countsFromZero));
  const isRank = !fromZero && !fits(1);
  if (levels.length > 0 && (fromZero || isRank))
    remark(
      fromZero
        ? 'Priorities count from 0 and were raised by 1'
        : 'Priorities were read as ranks and spread over 1 to 5',
      `${levels[0]} to ${levels.at(-1)}`,
    );
  const ranks = new Map(levels.map((level, at) => [level, 1 + Math.floor((at * 5) / Math.max(levels.length, 5))]));
  const priorityOf = (draft: Draft): number => {
    const level = numericPriority(draft);
    if (level !== undefined) return isRank ? (ranks.get(level) ?? DEFAULT_PRIORITY) : level + (fromZero ? 1 : 0);
    const named = priorityOfWord(draft.priority ?? 'normal');
    if (!named) remark(`An unknown priority became ${DEFAULT_PRIORITY}`, draft.priority ?? '');
    return named ?? DEFAULT_PRIORITY;
  };
  return { priorityOf, isRank };
}
