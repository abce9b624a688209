import { groupBy } from '../../system/collections';
import { digest } from '../../system/text/hash';
import { isOpen, type Task } from '../task';
import type { Draft } from './draft';
import { bareTitle, labelOf, lettersOf } from './labels';

export interface Entry {
  draft: Draft;
  /** Hashes of the item's place in its list, of its title, and of its steps with its description's first line. */
  source: string;
}

export type Pair = [Entry, Task];

/** How a list differs from the tasks that one list once gave. */
export interface Comparison {
  /** The same title. */
  kept: Pair[];
  /** The same place, and a title that only gained or lost words. */
  reworded: Pair[];
  /** The same place, and another title. */
  displaced: Pair[];
  /** How many tasks have no item any more, displaced ones included. */
  gone: number;
  /** How many items have no task, displacing ones included. */
  fresh: number;
}

export const titleDigest = (title: string): string => digest(title.normalize().toLowerCase(), 8);
export const placeOf = ({ source }: { source?: string }): string => source?.split('-')[0] ?? '';
export const titleOf = ({ source }: { source?: string }): string => source?.split('-')[1] ?? '';
export const stepsOf = ({ source }: { source?: string }): string => source?.split('-')[2] ?? '';
export const keyOf = (one: { source?: string }): string => `${placeOf(one)}-${titleOf(one)}`;
export const hasId = (one: { source?: string }): boolean => !placeOf(one).startsWith(titleOf(one));

export function entriesOf(drafts: readonly Draft[]): Entry[] {
  const seen = new Map<string, number>();
  return drafts.map((draft) => {
    const { id: key, internalId: id = key, scope, task } = draft;
    const title = titleDigest(task.title);
    const place = id === undefined ? title : digest(scope + id, 8);
    // In Markdown, the body depends on how the file was cut up.
    const description = draft.spans.length > 0 ? '' : task.body.split('\n')[0];
    // Steps get ticked and renumbered.
    const steps = lettersOf([description, ...task.steps].join().replace(/ \(done\)|\d/g, ''));
    seen.set(place, (seen.get(place) ?? 0) + 1);
    return { draft, source: `${place}.${seen.get(place)}-${title}${steps && `-${digest(steps, 8)}`}` };
  });
}

/** A title as headings, overviews and file names agree on it: "Phase 2: Bell - rings" is "bell". */
function nameOf(title: string): string {
  return labelOf(title)?.word ? bareTitle(title.split(/ [-–—] | \(\d+\/\d+ plan/)[0] ?? '') : lettersOf(title);
}

function onlyAddsOrDropsWords([{ draft }, task]: Pair): boolean {
  const wordsOf = (title: string): string[] => title.toLowerCase().match(/[\p{L}\d]+/gu) ?? [title];
  const [now, before] = [wordsOf(draft.task.title), wordsOf(task.title)];
  return now.every((word) => before.includes(word)) || before.every((word) => now.includes(word));
}

/** Pairs those with the same key, a later task first. An empty key pairs nothing. */
export function pairUp(
  entries: Set<Entry>,
  tasks: Set<Task>,
  keyOfEntry: (entry: Entry) => string,
  keyOfTask: (task: Task) => string,
): Pair[] {
  const pairs: Pair[] = [];
  if (entries.size === 0 || tasks.size === 0) return pairs;
  const index = groupBy(tasks, keyOfTask);
  index.delete('');
  for (const entry of entries) {
    const task = index.get(keyOfEntry(entry))?.pop();
    if (!task) continue;
    pairs.push([entry, task]);
    entries.delete(entry);
    tasks.delete(task);
  }
  return pairs;
}

/** The place of each: its id, or else the last one before it that was kept. */
function placesOf<One extends Entry | Task>(all: readonly One[], kept: Map<One, Task>): (one: One) => string {
  const places = new Map<One, string>();
  let last = '';
  for (const one of all) {
    last = kept.get(one)?.id ?? last;
    places.set(one, hasId(one) ? placeOf(one) : `after ${last}`);
  }
  return (one) => places.get(one) ?? '';
}

/**
 * Lists that followed each other at one path have tasks with the same source. Of those, an item gets the one on its
 * own side of the last task that is certain, and nearest to it.
 */
function pairUnchanged(entries: Set<Entry>, tasks: Set<Task>): Pair[] {
  const sourceOf = ({ source = '' }: Entry | Task): string => source;
  const [items, all] = [[...entries], [...tasks]];
  const [sources, twins] = [new Set(items.map(sourceOf)), groupBy(all, sourceOf)];
  const certain = all.findLast(({ source = '' }) => sources.has(source) && twins.get(source)?.length === 1);
  const firstLater = certain ? all.indexOf(certain) + 1 : all.length;
  const below = items.slice(items.findIndex(({ source }) => source === certain?.source) + 1);
  const pairs = pairUp(new Set(below), new Set(all.slice(firstLater).reverse()), sourceOf, sourceOf);
  for (const [entry] of pairs) entries.delete(entry);
  pairs.push(...pairUp(entries, new Set(all.slice(0, firstLater)), sourceOf, sourceOf));
  for (const [, task] of pairs) tasks.delete(task);
  return pairs;
}

export function compare(entries: readonly Entry[], tasks: readonly Task[]): Comparison {
  const [fresh, gone] = [new Set(entries), new Set(tasks)];
  const numberedName = ({ draft }: Entry): string => (draft.isNumbered ? nameOf(draft.task.title) : '');
  const kept = [
    ...pairUnchanged(fresh, gone),
    ...pairUp(fresh, gone, keyOf, keyOf),
    ...pairUp(fresh, gone, titleOf, titleOf),
    ...pairUp(fresh, gone, numberedName, ({ title }) => nameOf(title)),
  ];
  const placeOfEntry = placesOf(entries, new Map(kept));
  const placeOfTask = placesOf(tasks, new Map(kept.map(([, task]) => [task, task])));
  const changed = pairUp(fresh, gone, placeOfEntry, placeOfTask);
  const displaced = changed.filter((pair) => !onlyAddsOrDropsWords(pair));
  return {
    kept,
    reworded: changed.filter(onlyAddsOrDropsWords),
    displaced,
    gone: gone.size + displaced.length,
    fresh: fresh.size + displaced.length,
  };
}

/** Whether taking the one for the other would leave an open item with no open task. */
export function hides([{ draft }, task]: Pair): boolean {
  return isOpen(draft.task) && !isOpen(task);
}
