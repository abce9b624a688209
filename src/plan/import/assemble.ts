import { groupBy, unique } from '../../system/collections';
import { badFile } from '../../system/errors';
import { headline, listSome, paragraphs, printable } from '../../system/text/text';
import { indexById, sortByDependency } from '../graph';
import { isOpen, newTask, type Task } from '../task';
import type { TaskChanges } from '../task-file';
import { entriesOf, placeOf, titleOf } from './compare';
import { type Draft, foreignDraft, ownDraft, type Remark, sharesTitles } from './draft';
import { giveIds, type Identity } from './identify';
import { bareTitle } from './labels';
import { findPieces, type Piece } from './pieces';
import { numericPriority, priorityScale } from './priorities';
import { NO_PATH, type Origin, recognise } from './recognise';
import type { Source, Unit } from './vocabulary';

export interface Import {
  format: string;
  /** The list is in harness's own format. */
  own: boolean;
  /** What was taken for one task, in Markdown. */
  unit?: Unit;
  /** Every task of the source, as the source has it. */
  found: Task[];
  added: Task[];
  /** Known tasks that gain something. They never lose anything. */
  updated: { id: string; changes: TaskChanges }[];
  /** What had to be guessed or dropped. */
  remarks: string[];
}

const CUT_OTHERWISE =
  'Already in the plan, cut into other tasks by an earlier import; to replace those, drop them and pass --unit';
const NEXT_LIST =
  'Added although a finished task has the title, as this seems to be the next list; drop any that is done';

/** Finds the task that a reference means: by id in the same scope, then anywhere, as a subtask, or by title. */
function resolver(
  identities: readonly Identity[],
  tasks: readonly Task[],
): (scope: string, reference: string) => string | undefined {
  const index = new Map<string, string>();
  const learn = (key: string, id: string): unknown => index.has(key.toLowerCase()) || index.set(key.toLowerCase(), id);
  for (const { draft, id } of identities)
    for (const name of [draft.id, draft.internalId])
      if (name) for (const scope of [draft.scope, '*']) learn(`${scope}\0${name}`, id);
  for (const { draft, id } of identities)
    for (const name of [...draft.subtaskIds.filter((sub) => !/^\d+$/.test(sub)), draft.task.title])
      learn(`*\0${name}`, id);
  // Backlog.md still writes `task-7` for what a project has since renamed to `APP-7`.
  for (const { draft, id } of identities) learn(`*\0${draft.id?.replace(/^[a-z]+-(?=\d)/i, 'task-') ?? id}`, id);
  const usesPositions = identities.every(({ draft }) => !draft.id);
  if (usesPositions) for (const [at, { id }] of identities.entries()) learn(`*\0${at + 1}`, id);
  for (const { id } of tasks) if (!/^[\d.]+$/.test(id)) learn(`*\0${id}`, id);
  const find = (scope: string, reference: string): string | undefined =>
    index.get(`${scope}\0${reference}`.toLowerCase()) ??
    index.get(`*\0${reference}`.toLowerCase()) ??
    (/\.\d+$/.test(reference) && reference.length < 100 ? find(scope, reference.replace(/\.\d+$/, '')) : undefined);
  return find;
}

function linkForeign(
  identities: readonly Identity[],
  found: readonly Task[],
  tasks: readonly Task[],
  remark: Remark,
): void {
  const find = resolver(identities, tasks);
  const byId = indexById(found);
  for (const { draft, id } of identities) {
    const resolve = (reference: string): string[] => {
      const targets = find(draft.scope, reference) ? [reference] : reference.split(' ');
      const ids = targets.flatMap((target) => find(draft.scope, target) ?? []);
      if (ids.length < targets.length) remark('A dependency on an unknown task was dropped', `${id} → ${reference}`);
      return ids.length < targets.length ? [] : ids.filter((other) => other !== id);
    };
    byId.get(id)?.after.push(...draft.after.flatMap(resolve));
    for (const blocked of draft.blocks.flatMap(resolve)) byId.get(blocked)?.after.push(id);
  }
  for (const task of found) task.after = unique(task.after);
  for (const cycle of sortByDependency(found).cycles) {
    const [task, closing] = [byId.get(cycle.at(-2) ?? ''), cycle.at(-1)];
    if (task) task.after = task.after.filter((id) => id !== closing);
    remark('A dependency that closed a cycle was dropped', `${task?.id} → ${closing}`);
  }
}

function gains(existing: Task, incoming: Task): TaskChanges {
  const lists = (['checks', 'steps', 'docs', 'paths'] as const).filter(
    (key) => isOpen(existing) && existing[key].length === 0 && incoming[key].length > 0,
  );
  // A task with a reason was blocked or reopened here, which is newer than the source's word.
  const advances = existing.status === 'todo' && !existing.reason && !isOpen(incoming);
  // Even a finished task can be found to serve a requirement.
  const covers = unique([...existing.covers, ...incoming.covers]);
  return {
    ...(covers.length > existing.covers.length && { covers }),
    ...Object.fromEntries(lists.map((key) => [key, incoming[key]])),
    ...(advances && { status: incoming.status }),
  };
}

/** A body is stored as it is, and a task file that held a NUL or a merge's markers could not be read again. */
function storable(body: string, remark: Remark): string {
  const clean = printable(body);
  if (clean !== body.replaceAll('\r', '')) remark('Control characters were removed from a body', clean);
  return clean.replace(/^<{7}(?= |$)/gm, ' $&');
}

/** The tasks that stand for parts of an item, or for more than it. With `--unit`, dropped ones do not count. */
function knownPieces(
  source: Source,
  origin: Origin,
  identities: readonly Identity[],
  tasks: readonly Task[],
): Map<Draft, Piece[]> {
  const matched = new Set(identities.map(({ existing }) => existing));
  // A task that has an item's title and was not taken for it is from another list.
  const titles = new Set(identities.filter(({ existing }) => !existing).map(titleOf));
  const others = tasks
    .filter((task) => task.source && !matched.has(task) && !titles.has(titleOf(task)))
    .filter(({ status }) => !source.isChosen || status !== 'dropped');
  const candidates = tasks.filter((task) => matched.has(task)).concat(others);
  const readings = others.length > 0 ? (source.otherReadings?.() ?? []) : [];
  return findPieces(
    identities.map(({ draft }) => draft),
    readings,
    (parts) => {
      const known = new Set(recognise(entriesOf(parts), candidates, source, origin).known.values());
      return candidates.filter((task) => known.has(task));
    },
  );
}

/** Keeps a task's record true to its item, so that the next import starts from this one. */
function follow(identity: Identity, task: Task, list: string, hasMoved: boolean): TaskChanges {
  const { title } = identity.draft.task;
  if (!task.source || !(hasMoved || (task.importedFrom ?? list) === list)) return {};
  const isReworded = titleOf(identity) !== titleOf(task) && bareTitle(title) !== bareTitle(task.title);
  // Should the item be another after all, its words are still in the plan.
  const quote = `Its list now says: ${title}`;
  const isQuoted = isReworded && placeOf(identity) === placeOf(task) && isOpen(task) && !task.body.includes(quote);
  return {
    ...((isQuoted || task.importedFrom) && task.source !== identity.source && { source: identity.source }),
    ...(hasMoved && list !== NO_PATH && { importedFrom: list }),
    ...(isQuoted && { body: paragraphs(task.body, quote) }),
  };
}

/** Works out what a source adds to a plan. Pure. */
export function assembleImport(
  source: Source,
  tasks: readonly Task[],
  file: string,
  origin: Origin = { list: file, stillHas: () => true },
): Import {
  const { format, unit, items, own = false } = source;
  const noted: [kind: string, example: string][] = [];
  const remark: Remark = (kind, example) => noted.push([kind, headline(example, 60)]);
  const isTitleShared = !own && sharesTitles(items);
  const drafts = items.flatMap((item, position) => {
    const draft = own ? ownDraft(item, file, position, remark) : foreignDraft(item, remark, isTitleShared);
    if (!draft) remark('An item with no title was left out', `item ${position + 1}`);
    return draft ?? [];
  });
  if (drafts.length === 0) throw badFile(file, 'this is not a task list: no item has a title.');
  const { priorityOf, isRank } = priorityScale(drafts, remark);
  const entries = entriesOf(drafts);
  const { known, moved } = recognise(entries, tasks, source, origin);
  const identities = entries.map((entry): Identity => ({ ...entry, id: '', existing: known.get(entry) }));
  const pieces = knownPieces(source, origin, identities, tasks);
  for (const identity of identities) {
    const others = pieces.get(identity.draft)?.filter(({ existing }) => existing !== identity.existing) ?? [];
    if (others.length === 0) pieces.delete(identity.draft);
    else remark(CUT_OTHERWISE, identity.draft.task.title);
    // What waits for the item waits for the last of its pieces.
    identity.existing ??= others.at(-1)?.existing;
  }
  giveIds(identities, tasks, own, remark);
  if (isRank)
    identities.sort(
      (a, b) => (numericPriority(a.draft) ?? Number.MAX_VALUE) - (numericPriority(b.draft) ?? Number.MAX_VALUE),
    );
  const found = identities.map(({ draft, id, source, existing }) => {
    if (!draft.task.title && !existing)
      throw badFile(file, `task ${headline(id)} has no "title", and the plan has no such task to complete.`);
    return newTask({
      id,
      ...draft.task,
      body: storable(draft.task.body, remark),
      priority: priorityOf(draft),
      after: own ? draft.after : [],
      // An id of ours is record enough.
      ...(!(own && draft.id) && { source, importedFrom: origin.list }),
    });
  });
  if (!own) linkForeign(identities, found, tasks, remark);
  const updates = new Map<string, TaskChanges>();
  for (const [at, { draft, existing }] of identities.entries()) {
    const parts = pieces.get(draft)?.map((piece) => [piece.existing, newTask({ id: '', ...piece.draft.task })]);
    for (const [task, incoming] of parts ?? [[existing, found[at]]])
      if (task && incoming) updates.set(task.id, gains(task, incoming));
  }
  for (const identity of identities) {
    const { draft, existing } = identity;
    if (!existing || pieces.has(draft) || (own && draft.id)) continue;
    const changes = follow(identity, existing, origin.list, moved.has(existing));
    if (changes.body)
      remark('Taken for a rewording, which the task now quotes', `${existing.id} → ${draft.task.title}`);
    updates.set(existing.id, { ...updates.get(existing.id), ...changes });
  }
  const finished = new Set(tasks.filter((task) => task.importedFrom === origin.list && !isOpen(task)).map(titleOf));
  for (const identity of identities)
    if (!identity.existing && finished.has(titleOf(identity))) remark(NEXT_LIST, identity.draft.task.title);
  for (const [at, { existing }] of identities.entries()) {
    const differs =
      existing?.checks.length && found[at]?.checks.length && existing.checks.join() !== found[at]?.checks.join();
    if (differs) remark('A known task kept the checks it had; harness edit changes them', existing.id);
  }
  return {
    format,
    own,
    unit,
    found,
    added: found.filter((_, at) => !identities[at]?.existing),
    updated: [...updates]
      .map(([id, changes]) => ({ id, changes }))
      .filter(({ changes }) => Object.keys(changes).length > 0),
    remarks: [
      ...(source.remarks ?? []),
      ...[...groupBy(noted, ([kind]) => kind)].map(
        ([kind, all]) => `${kind} (${all.length}): ${listSome(unique(all.map(([, example]) => example)), 5)}`,
      ),
    ],
  };
}
