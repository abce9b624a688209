// Where the commits of the finished tasks are now. A proof names them as they were when the task was judged.

import { join } from 'node:path';
import { fromTop, isTheWork, LOG_FILE, type Project } from '../../plan/project';
import type { Task } from '../../plan/task';
import { groupBy, once, unique } from '../../system/collections';
import { readCache, writeCache } from '../../system/files/files';
import { fingerprints, total } from '../../system/git/fingerprint';
import { isRecordSubject } from '../../system/git/message';
import { type Commit, readLog } from '../../system/git/read';
import { TASK_TRAILER, trailersOf } from '../trailers';

/** One commit of a finished task. */
export interface Piece {
  /** As the proof names it. */
  recorded: string;
  /** As it is on the branch, or else the original. Its paths are those of the work alone. */
  commit: Commit;
  /** Its place in `branch`. Absent if it was squashed, or is on another branch. */
  position?: number;
  /** If it has no place: the commit that it was squashed or amended into. */
  heir?: string;
  /** The recorded commit is gone, and this one was told by its place alone. */
  isGuess?: boolean;
  /** The tasks whose proofs name it. It is the work of the first, which was finished before the others. */
  tasks: [string, ...string[]];
}

/** A task as it was when it was finished. `record` is the commit that said so, if not the last one to. */
export type Finish = Task & { record?: string };

export interface FinishedWork {
  /** In the order in which the tasks were finished. */
  pieces: Piece[];
  /** For each task, the commits of its proof that this repository does not have. */
  missing: Map<string, string[]>;
  /** The branch since the oldest of them, oldest first. */
  branch: Commit[];
  fingerprintOf(commit: Commit): number;
}

const COMMIT_ID = /^[0-9a-f]{7,64}$/;
/** How far the clocks of two machines may differ. */
const CLOCK_SLACK_MS = 24 * 3600_000;

function readWork(project: Project, args: readonly string[], input?: string): Commit[] {
  return readLog(project.top, [...args, '--'], input)
    .filter(({ parents }) => parents.length > 0)
    .map((commit) => ({ ...commit, paths: commit.paths.filter((path) => isTheWork(fromTop(project, path))) }));
}

/** Finds what has this commit id, which may be shortened. */
export function byId<T>(items: Iterable<T>, idOf: (item: T) => string): (id: string) => T[] {
  const groups = groupBy(items, (item) => idOf(item).slice(0, 7));
  return (id) => groups.get(id.slice(0, 7))?.filter((item) => idOf(item).startsWith(id)) ?? [];
}

/** Knows the commits that change only files of the pieces. Reads them all when one is first asked for. */
function fingerprinter(project: Project, pieces: Piece[], branch: Commit[]): FinishedWork['fingerprintOf'] {
  const own = pieces.map(({ commit }) => commit);
  const touched = new Set(own.flatMap(({ paths }) => paths));
  const related = branch.filter(({ paths }) => paths.length > 0 && paths.every((path) => touched.has(path)));
  const ids = new Set([...own, ...related].map(({ id }) => id));
  const numbers = once(() => {
    const file = join(project.stateDir, 'cache', 'fingerprints.json');
    const known = new Map(readCache<[string, number][]>(file));
    const fresh = [...ids].filter((id) => !known.has(id));
    const prints = fingerprints(project.top, fresh, [`${project.prefix}.harness`, project.prefix + LOG_FILE]);
    for (const id of fresh) known.set(id, total(prints.get(id)));
    if (fresh.length > 0) writeCache(file, [...known]);
    return known;
  });
  return ({ id }) => (ids.has(id) ? (numbers().get(id) ?? 0) : 0);
}

/** Points each piece that has left the branch at what a rebase or an amendment made of it. */
function findCopies({ pieces, branch, fingerprintOf }: FinishedWork): void {
  const originOf = ({ author }: Commit): string => `${author.date} ${author.email}`;
  const nameOf = (commit: Commit): string => `${originOf(commit)} ${commit.subject}`;
  const taken = new Set(pieces.map(({ commit }) => commit.id));
  const freeBy = (keyOf: typeof nameOf): Map<string, Commit[]> => groupBy(branch.filter(isFree), keyOf);
  const isFree = ({ id }: Commit): boolean => !taken.has(id);
  const strays = (): Piece[] => pieces.filter(({ position }) => position === undefined);
  const adopt = (keyOf: typeof nameOf, isCopy: (copy: Commit, original: Commit) => boolean): void => {
    const relatives = freeBy(keyOf);
    for (const piece of strays()) {
      const { commit } = piece;
      const copy = relatives
        .get(keyOf(commit))
        ?.find((other) => isFree(other) && String(other.paths) === String(commit.paths) && isCopy(other, commit));
      if (!copy) continue;
      taken.add(copy.id);
      Object.assign(piece, { commit: copy, position: branch.indexOf(copy) });
    }
  };
  const isSame = (copy: Commit, original: Commit): boolean => fingerprintOf(copy) === fingerprintOf(original);
  if (strays().length === 0) return;
  adopt(originOf, isSame);
  // A copy differs if a conflict was settled in it, but also if other commits were squashed into it.
  const copies = freeBy(nameOf);
  const squashed = [...groupBy(strays(), ({ commit }) => nameOf(commit))]
    .filter(([name, originals]) => originals.length !== copies.get(name)?.length)
    .flatMap(([, originals]) => originals.flatMap(({ commit }) => commit.paths));
  adopt(nameOf, ({ paths }) => !paths.some((path) => squashed.includes(path)));
  adopt(({ subject }) => subject, isSame);
  const heirs = freeBy(originOf);
  for (const piece of strays()) {
    const { commit, tasks } = piece;
    const related = heirs.get(originOf(commit))?.filter(({ paths }) => paths.some((one) => commit.paths.includes(one)));
    // Dates count in seconds, so a commit that it was rebased onto may match too. That one is further from the record.
    const record = branch.findLastIndex((other) => trailersOf(other, TASK_TRAILER).includes(tasks[0]));
    piece.heir = (related?.findLast((other) => branch.indexOf(other) <= record) ?? related?.[0])?.id;
  }
}

/** Where the commits are gone, as in a clone of a rebased branch, those that stand right before the task's record. */
function beforeRecord({ id, record }: Finish, count: number, free: ReadonlyMap<string, Commit>): Commit[] {
  const isRecord = (commit: Commit): boolean =>
    isRecordSubject(commit.subject) && trailersOf(commit, TASK_TRAILER).includes(id);
  const before = (commit?: Commit): Commit | undefined => free.get(commit?.parents[0] ?? '');
  const found: Commit[] = [];
  let at = before(record ? free.get(record) : [...free.values()].findLast(isRecord));
  for (; at && found.length < count && trailersOf(at, TASK_TRAILER).length === 0; at = before(at))
    if (!isRecordSubject(at.subject)) found.unshift(at);
  return found;
}

export function finishedWork(project: Project, tasks: readonly Finish[], head: string): FinishedWork {
  const finishes = tasks
    .flatMap(({ proof, ...task }) => (task.status === 'done' && proof ? [{ task, ...proof }] : []))
    .sort((a, b) => Date.parse(a.at) - Date.parse(b.at));
  const ids = unique(finishes.flatMap(({ commits }) => commits)).filter((id) => COMMIT_ID.test(id));
  const listed = ['--no-walk', '--ignore-missing', '--diff-merges=first-parent', '--stdin'];
  const originals = ids.length > 0 ? readWork(project, listed, `${ids.join('\n')}\n`) : [];
  const first = Date.parse(finishes[0]?.at ?? '') || Date.now();
  const oldest = originals.reduce((least, { time }) => Math.min(least, time), first);
  const since = `--since=${new Date(oldest - CLOCK_SLACK_MS).toISOString()}`;
  const branch = ids.length > 0 ? readWork(project, ['--topo-order', '--reverse', since, head]) : [];

  const originalsOf = byId(originals, ({ id }) => id);
  const positions = new Map(branch.map(({ id }, position) => [id, position]));
  const free = new Map(branch.map((commit) => [commit.id, commit]));
  for (const { id, subject } of originals) if (!isRecordSubject(subject)) free.delete(id);
  const found = new Map<string, Piece>();
  const missing = new Map<string, string[]>();
  for (const { task, commits } of finishes) {
    const lost = commits.filter((id) => originalsOf(id).length === 0);
    if (lost.length > 0) missing.set(task.id, lost);
    const guesses = lost.length > 0 ? beforeRecord(task, lost.length, free) : [];
    for (const commit of [...commits.flatMap(originalsOf), ...guesses]) {
      const { id, paths, subject } = commit;
      const isGuess = guesses.includes(commit);
      if (found.has(id)) found.get(id)?.tasks.push(task.id);
      else if (paths.length > 0 && !isRecordSubject(subject))
        found.set(id, { recorded: id, commit, position: positions.get(id), isGuess, tasks: [task.id] });
    }
  }

  const pieces = [...found.values()];
  const work = { pieces, missing, branch, fingerprintOf: fingerprinter(project, pieces, branch) };
  findCopies(work);
  return work;
}
