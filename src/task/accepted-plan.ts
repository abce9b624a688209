import { join } from 'node:path';
import {
  acceptedFolder,
  fromTop,
  isPlanFile,
  isRecordFile,
  isTaskFile,
  type Project,
  SETTINGS_FILE,
  SPEC_FILE,
  TASKS_FOLDER,
  VERDICTS_FILE,
} from '../plan/project';
import { taskPath } from '../plan/task-file';
import type { Work } from '../store/state';
import type { Transaction } from '../store/transaction';
import { readText } from '../system/files/decode';
import { inspect, listFolder, readBytes, remove, writeAtomic } from '../system/files/files';
import { git, headCommit, splitOutput } from '../system/git/git';
import { RECORD_SUBJECT } from '../system/git/message';
import { dirtyPaths, readFilesAt } from '../system/git/read';
import { lines } from '../system/text/text';
import { planFilesTouched } from './authorship';
import { TASK_TRAILER } from './trailers';

/** Plan files that an unfinished worker changed, each with what it held when that task started. */
function distrustedFiles(
  { view }: Transaction,
  works: readonly Work[],
  dirty: readonly string[],
): Map<string, Buffer | undefined> {
  const { home, state } = view;
  const entries = works
    .filter(({ top }) => top === home.top)
    .flatMap((work) => {
      const paths = planFilesTouched(home, state, work, headCommit(home.top), dirty);
      const originals = readFilesAt(
        home.top,
        work.start,
        paths.map((path) => home.prefix + path),
      );
      return paths.map((path) => [path, originals.get(home.prefix + path)] as const);
    });
  return new Map(entries);
}

/** A task whose record was written but never committed still gets its trailer. */
function uncommittedResults({ view }: Transaction, paths: readonly string[]): string[] {
  const { home } = view;
  const finished = view
    .plan()
    .tasks.filter(({ id, status, proof }) => status === 'done' && proof && paths.includes(taskPath(id)));
  const fileOf = (id: string): string => home.prefix + taskPath(id);
  const committed = readFilesAt(
    home.top,
    'HEAD',
    finished.map(({ id }) => fileOf(id)),
  );
  return finished.filter(({ id, proof }) => !committed.get(fileOf(id))?.includes(proof?.at ?? '')).map(({ id }) => id);
}

/** Commits the pending edits to the plan, other than `distrusted` ones. Returns their paths. */
function commitPlanEdits(
  transaction: Transaction,
  dirty: readonly string[],
  distrusted: ReadonlyMap<string, unknown>,
): string[] {
  const { home } = transaction.view;
  const ours = dirty.map((path) => fromTop(home, path)).filter((path) => isPlanFile(path) || isRecordFile(path));
  const edits = ours.filter((path) => !distrusted.has(path));
  if (edits.length === 0) return [];
  const watched = transaction.view.state.work.length > 0 ? edits.filter(isPlanFile) : [];
  for (const path of watched) transaction.vouchFor(path, readText(join(home.root, path), path) ?? '');
  const trailers = lines(...uncommittedResults(transaction, edits).map((id) => `${TASK_TRAILER}: ${id}`));
  transaction.commit(`${RECORD_SUBJECT}accept edits to the plan${trailers && `\n\n${trailers}`}`, edits);
  return edits.filter(isPlanFile);
}

/** Copies the plan that a run believes. */
export function copyPlan(home: Project, distrusted: ReadonlyMap<string, Buffer | undefined>): void {
  const within = (folder: string): string[] =>
    listFolder(join(home.root, folder))
      .filter((name) => name.endsWith('.md'))
      .map((name) => `${folder}/${name}`);

  remove(acceptedFolder(home));
  for (const path of new Set([
    SETTINGS_FILE,
    SPEC_FILE,
    VERDICTS_FILE,
    ...within(TASKS_FOLDER),

    ...distrusted.keys(),
  ])) {
    const readable = !inspect(join(home.root, path))?.isDirectory();
    const content = distrusted.has(path) ? distrusted.get(path) : readable && readBytes(join(home.root, path));
    if (content) writeAtomic(join(acceptedFolder(home), path), content);
  }
}

/** Brings back our files if someone deleted them while a run or a task was under way. Returns whether it did. */
export function restoreDeletedPlan(transaction: Transaction): boolean {
  const { home, run, state } = transaction.view;
  const source = state.work.find(({ top }) => top === home.top)?.start ?? run?.start;
  if (!source) return false;
  const isMissing = (path: string): boolean => !inspect(join(home.root, path));
  const present = new Set(listFolder(join(home.root, TASKS_FOLDER)));
  const accepted = run
    ? listFolder(join(acceptedFolder(home), TASKS_FOLDER))
        .filter((name) => !present.has(name))
        .map((name) => `${TASKS_FOLDER}/${name}`)
    : [];
  const whole = isMissing(SETTINGS_FILE)
    ? splitOutput(git(home.root, ['ls-tree', '-r', '-z', '--name-only', source, '--', '.harness']), '\0')
    : [];
  const missing = [
    ...new Set([
      ...accepted.filter(isTaskFile),
      ...[SPEC_FILE, VERDICTS_FILE].filter((path) => run && inspect(join(acceptedFolder(home), path))),
      ...whole.filter((path) => isPlanFile(path) || /^\.harness\/(tasks|rules|notes)\/.*\.md$/.test(path)),
    ]),
  ].filter(isMissing);
  if (missing.length === 0) return false;
  const committed = readFilesAt(
    home.top,
    source,
    missing.map((path) => home.prefix + path),
  );
  for (const path of missing) {
    const content =
      (run && readText(join(acceptedFolder(home), path), path)) ?? committed.get(home.prefix + path)?.toString();
    if (content !== undefined) transaction.write(path, content);
  }
  transaction.log(`restored ${missing.length} deleted files in .harness/`);
  transaction.commit(`${RECORD_SUBJECT}restore the deleted plan`);
  return true;
}

export function acceptPlanEdits(
  transaction: Transaction,
  works: readonly Work[],
): { edits: string[]; distrusted: Map<string, Buffer | undefined> } {
  const dirty = dirtyPaths(transaction.view.home.top);
  const distrusted = distrustedFiles(transaction, works, dirty);
  return { edits: commitPlanEdits(transaction, dirty, distrusted), distrusted };
}
