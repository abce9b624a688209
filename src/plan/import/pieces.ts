import { groupBy } from '../../system/collections';
import { isOpen, type Task } from '../task';
import { titleDigest, titleOf } from './compare';
import { type Draft, foreignDraft } from './draft';
import { bareTitle, lettersOf } from './labels';
import { within } from './outline';
import type { Item, Span } from './vocabulary';

/** An item of another reading of the same file, and the task that was once made of it. */
export interface Piece extends Span {
  draft: Draft;
  existing?: Task;
}

/** Plans share steps such as "Commit", so a short or repeated title counts only under the same heading. */
function piecesOf(drafts: readonly Draft[], tasks: readonly Task[]): Piece[] {
  const byTitle = groupBy(tasks, titleOf);
  const byHeading = groupBy(tasks, (task) => `${titleOf(task)} ${bareTitle(task.category ?? '')}`);
  const sameTitle = groupBy(drafts, ({ task }) => task.title);
  return drafts
    .flatMap((draft) => {
      const { title, category = '' } = draft.task;
      const isTelling = title.length >= 30 && !/^step \d/i.test(title) && sameTitle.get(title)?.length === 1;
      const existing =
        byHeading.get(`${titleDigest(title)} ${bareTitle(category)}`)?.shift() ??
        (isTelling ? byTitle.get(titleDigest(title))?.[0] : undefined);
      return draft.spans.map(({ from, to }) => ({ from, to, draft, existing }));
    })
    .sort((a, b) => a.from - b.from);
}

/** Whether an open part has no task, and no open task would bring a worker to it. */
function leavesOut(inside: readonly Piece[]): boolean {
  const isNew = ({ existing, draft }: Piece): boolean => !existing && isOpen(draft.task);
  return inside.some(isNew) && !inside.some(({ existing }) => existing && isOpen(existing));
}

/** Whether the task was made with this item in it, and the item was not added to the file since. */
function holds({ existing }: Piece, { task }: Draft): boolean {
  return lettersOf([existing?.body, existing?.steps].join()).includes(lettersOf(task.title));
}

/**
 * For each item, the tasks that already stand for its lines because an earlier import cut the file up in another
 * way, as with another `--unit`. `tasksOf` gives the tasks that are known to be from a reading of this list.
 */
export function findPieces(
  drafts: readonly Draft[],
  readings: readonly Item[][],
  tasksOf: (drafts: Draft[]) => Task[],
): Map<Draft, Piece[]> {
  const found = new Map<Draft, Piece[]>();
  for (const reading of readings) {
    const parts = reading.flatMap((item) => foreignDraft(item, () => undefined) ?? []);
    const pieces = piecesOf(parts, tasksOf(parts));
    const around = new Map<number, Piece>();
    for (const piece of pieces.filter(({ existing }) => existing))
      for (let line = piece.from; line < piece.to; line++) around.set(line, piece);
    for (const draft of drafts.filter((one) => !found.has(one))) {
      const inside = draft.spans.flatMap((span) => within(pieces, span));
      const known = inside.filter(({ existing }) => existing);
      // A task's last checkboxes may be the project's standing ones, which prove nothing.
      const isCutUp = inside[0]?.existing !== undefined || known.length * 4 > inside.length * 3;
      const whole = around.get(draft.spans[0]?.from ?? -1);
      if (isCutUp && !leavesOut(inside)) found.set(draft, known);
      else if (whole && holds(whole, draft)) found.set(draft, [whole]);
    }
  }
  return found;
}
