import { groupBy } from '../../system/collections';
import { isOpen, type Task } from '../task';
import {
  type Comparison,
  compare,
  type Entry,
  hasId,
  hides,
  keyOf,
  type Pair,
  pairUp,
  placeOf,
  stepsOf,
  titleDigest,
} from './compare';
import type { Source } from './vocabulary';

/** The name of every list that has no path: standard input and pipes. */
export const NO_PATH = '-';

export interface Origin {
  /** The list's file or folder, from the project's root. */
  list: string;
  /** Whether another list is still at its path with all of these titles. */
  stillHas: (list: string, titles: string[]) => boolean;
}

export interface Recognised {
  known: Map<Entry, Task>;
  /** The tasks whose list has come here from another path. */
  moved: Set<Task>;
}

/** A task file may be imported alone and with its folder. */
function overlap(one: string, other: string): boolean {
  return `${one}/`.startsWith(`${other}/`) || `${other}/`.startsWith(`${one}/`);
}

const isInPlace = ([entry, task]: Pair): boolean => placeOf(entry) === placeOf(task);

/** Whether over a third of the items that stand where a task stood say something else. */
function isRewritten({ kept, reworded, displaced }: Comparison): boolean {
  const withOtherSteps = kept.filter(([entry, task]) => stepsOf(task) && stepsOf(entry) !== stepsOf(task));
  return (displaced.length + withOtherSteps.length) * 3 > kept.length + reworded.length + displaced.length;
}

/** Only an id shows that a new title is an old item, and no open item goes into a finished task on that alone. */
function edited({ kept, reworded, displaced }: Comparison): Pair[] {
  return [...kept, ...[...reworded, ...displaced].filter((pair) => hasId(pair[0]) && !hides(pair))];
}

/** A path does not tell a list from the next one that is written over it. */
function atSamePath(comparison: Comparison): Pair[] {
  const { kept, reworded, displaced, gone } = comparison;
  // Many plans have a "Task 6: Update the docs".
  if (kept.length === 0 || (gone > 0 && !kept.some(isInPlace))) return [];
  const wasFinished = ![...kept, ...reworded, ...displaced].some(([, task]) => isOpen(task));
  // People seldom reword what is finished.
  const isNextList = isRewritten(comparison) || displaced.filter(hides).length > (wasFinished ? 0 : 1);
  return isNextList ? kept.filter((pair) => !hides(pair)) : edited(comparison);
}

/** Whether this is that list as a whole, which may have grown or shrunk but not both. */
function isWhole(comparison: Comparison): boolean {
  const { kept, gone, fresh } = comparison;
  // A task with no proof came ticked, and moving a list unticks nothing.
  if (kept.some((pair) => hides(pair) && !pair[1].proof && pair[1].status === 'done')) return false;
  return !isRewritten(comparison) && (gone === 0 ? kept.length > fresh : fresh === 0 && kept.length > 1);
}

/** Stories keep their numbers from the epics to the story files and the sprint status, while their titles vary. */
function tellsOfStories({ format, unit }: Source, entries: readonly Entry[], list: string): boolean {
  if (unit === 'task' || unit === 'phase') return false;
  // Two files of epics, or two of statuses, are about two features.
  const isStatusFile = /\.ya?ml$/i.test(list);
  const isSameKind = format === 'YAML' ? isStatusFile : unit === 'story' && !isStatusFile;
  return !isSameKind && entries.every(({ draft }) => draft.isNumbered && !draft.scope);
}

function asStories(comparison: Comparison): Pair[] {
  const { kept, reworded, displaced } = comparison;
  const named = [...kept, ...reworded].filter(isInPlace);
  return named.length > displaced.length ? [...named, ...edited(comparison)].filter(isInPlace) : [];
}

/** An id of ours, or a tracker's own, means one task wherever it is written. */
function byId(entries: readonly Entry[], tasks: readonly Task[], own: boolean): Pair[] {
  const left = new Set(entries);
  const named = new Set(tasks.filter(({ source }) => own || !source));
  const idAndTitle = ({ draft }: Entry): string => (draft.isNumbered ? '' : `${draft.id ?? ''} ${draft.task.title}`);
  const idAlone = ({ draft }: Entry): string => (draft.task.title ? '' : (draft.id ?? ''));
  return [
    ...pairUp(left, named, idAndTitle, ({ id, title }) => `${id} ${title}`),
    ...pairUp(left, named, idAlone, ({ id }) => id),
    ...pairUp(left, new Set(tasks), (entry) => (entry.draft.internalId ? keyOf(entry) : ''), keyOf),
  ];
}

/** A task with no source is known by its title alone, like an item with no id. */
function byTitle(entries: readonly Entry[], tasks: readonly Task[]): Pair[] {
  const titled = tasks.map((task) => ({ ...task, source: `${titleDigest(task.title)}.1-${titleDigest(task.title)}` }));
  return atSamePath(compare(entries, titled));
}

/** The task that each item already is. A task belongs to the list that it came from, and follows it when it moves. */
export function recognise(
  entries: readonly Entry[],
  tasks: readonly Task[],
  source: Source,
  origin: Origin,
): Recognised {
  const moved = new Set<Task>();
  const known = new Map<Entry, Task>();
  const free = new Map(tasks.map((task) => [task.id, task]));
  const accept = (pairs: readonly Pair[]): void => {
    for (const [entry, { id }] of pairs) {
      const task = free.get(id);
      if (!task || known.has(entry)) continue;
      known.set(entry, task);
      free.delete(id);
    }
  };
  accept(byId(entries, tasks, source.own === true));
  const listed = entries.filter(({ draft }) => !(source.own && draft.id));
  const unnamed = listed.filter(({ draft }) => !draft.id);
  const inOrder = [...tasks].sort((a, b) => (a.order ?? 0) - (b.order ?? 0));
  const [imported, written] = [inOrder.filter((task) => task.source), inOrder.filter((task) => !task.source)];
  const lists = [...groupBy(imported, ({ importedFrom = '' }) => importedFrom)]
    .map(([list, group]) => ({ list, comparison: compare(listed, group) }))
    .reverse()
    .sort((a, b) => b.comparison.kept.length - a.comparison.kept.length);
  for (const { list, comparison } of lists) if (list && overlap(list, origin.list)) accept(atSamePath(comparison));
  for (const { list, comparison } of lists) {
    if (!list || overlap(list, origin.list)) continue;
    const titles = comparison.kept.map(([{ draft }]) => draft.task.title);
    const couldBeIt = known.size === 0 && isWhole(comparison);
    if (couldBeIt && (origin.list === NO_PATH || !origin.stillHas(list, titles))) {
      accept(edited(comparison));
      for (const task of known.values()) moved.add(task);
    } else if (tellsOfStories(source, listed, list)) accept(asStories(comparison));
  }
  // A task that does not name its list may be from this one.
  for (const { list, comparison } of lists) if (!list) accept(atSamePath(comparison));
  accept(byTitle(unnamed, written));
  return { known, moved };
}
