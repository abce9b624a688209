import { join } from 'node:path';
import { fromTop, isPlanFile, isRecordFile, type Project } from '../plan/project';
import type { Task } from '../plan/task';
import { type Activity, changeTime, readActivity } from '../store/activity';
import type { State, Work } from '../store/state';
import { readText } from '../system/files/decode';
import { git, headCommit, resolveCommit, splitOutput, tryGit } from '../system/git/git';
import { isRecordSubject } from '../system/git/message';
import { type Commit, readLog } from '../system/git/read';
import { digest } from '../system/text/hash';
import { ignoredAtStart } from './leaks';

/** Nothing if the work was not watched, in which case every change since its start is the worker's. */
function watchedActivity(checkout: Project, { watch, isolated }: Work): Activity | undefined {
  const activity = watch && !isolated ? readActivity(checkout, watch.sessions, watch.since) : undefined;
  return activity?.calls ? activity : undefined;
}

function isOwnWrite(checkout: Project, work: Work, path: string): boolean {
  const local = fromTop(checkout, path);
  if (!isPlanFile(local)) return isRecordFile(local);
  try {
    return work.ownWrites[local] === digest(readText(join(checkout.top, path)) ?? '');
  } catch {
    return false;
  }
}

/** Of the uncommitted paths, those that the task's worker changed. */
export function workerFiles(checkout: Project, state: State, work: Work, dirty: readonly string[]): string[] {
  const others = new Set([...work.userFiles, ...state.byproducts, ...ignoredAtStart(checkout.top, work, dirty)]);
  const activity = watchedActivity(checkout, work);
  return dirty.filter((path) => {
    if (others.has(path) || isOwnWrite(checkout, work, path)) return false;
    const file = join(checkout.top, path);
    return !activity || changeTime(file) < (work.watch?.since ?? 0) || activity.changed(file);
  });
}

export interface Commits {
  /** The task's commits, oldest first. */
  own: Commit[];
  /** Made meanwhile by the user, by other tasks or upstream. */
  foreign: Commit[];
  /** All but those that are certainly not part of this task: pulled, replayed by a rebase, or another task's. */
  judged: Commit[];
  /** Harness's own records. */
  records: Commit[];
  published: boolean;
}

/** When each new commit was first written, which a rebase keeps, and which are copies of commits before the start. */
function origins(top: string, start: string, head: string): { written: Map<string, number>; copies: Set<string> } {
  const format = '--format=%m %H %at %ae %s';
  const rows = splitOutput(git(top, ['log', '--no-show-signature', '--left-right', format, `${start}...${head}`, '--']))
    .map((row) => row.split(' '))
    .map(([side, id = '', ...rest]) => ({
      isNew: side === '>',
      id,
      time: Number(rest[0]) * 1000,
      key: rest.join(' '),
    }));
  const replaced = new Set(rows.filter(({ isNew }) => !isNew).map(({ key }) => key));
  return {
    written: new Map(rows.map(({ id, time }) => [id, time])),
    copies: new Set(rows.filter(({ key }) => replaced.has(key)).map(({ id }) => id)),
  };
}

/** Sorts the commits since a task's start by whose they are. */
export function commitsSince(checkout: Project, work: Work, head: string, tasks: readonly Task[]): Commits {
  const { top } = checkout;
  const all =
    head === work.start
      ? []
      : readLog(top, ['--first-parent', '--diff-merges=first-parent', '--reverse', `${work.start}..${head}`, '--']);
  const isRecord = ({ subject, paths }: Commit): boolean => isRecordSubject(subject) && paths.length > 0;
  const rest = all.filter((commit) => !isRecord(commit));
  if (work.isolated || all.length === 0) return { own: all, foreign: [], judged: all, records: [], published: false };
  const local = new Set(splitOutput(tryGit(top, ['rev-list', head, '--not', work.start, '--remotes', '--tags', '--'])));
  const isPull = ({ id, isMerge }: Commit): boolean => isMerge && !local.has(resolveCommit(top, `${id}^2`) ?? '');
  const published = all.some((commit) => !local.has(commit.id) || isPull(commit));
  const me = published ? /<(.*)>/.exec(tryGit(top, ['var', 'GIT_COMMITTER_IDENT']) ?? '')?.[1] : undefined;
  const finished = new Set(tasks.flatMap(({ status, proof }) => (status === 'done' ? (proof?.commits ?? []) : [])));
  const activity = watchedActivity(checkout, work);
  const since = work.watch?.since ?? 0;
  const pulled = published ? origins(top, work.start, head) : undefined;
  // Git dates a commit to the second.
  const isUnwatched = (time: number): boolean => activity?.ran(time, time + 1000) === false && time <= Date.now();
  const isGround = ({ id, time, email, isMerge }: Commit): boolean =>
    finished.has(id) ||
    (isMerge && published) ||
    pulled?.copies.has(id) ||
    (!local.has(id) && (email !== me || isUnwatched(time)));
  const isUsers = ({ id, time }: Commit): boolean =>
    [time, pulled?.written.get(id) ?? time].every((moment) => moment > since && isUnwatched(moment));
  const isForeign = (commit: Commit): boolean => isGround(commit) || isUsers(commit);
  return {
    own: rest.filter((commit) => !isForeign(commit)),
    foreign: rest.filter(isForeign),
    judged: rest.filter((commit) => !isGround(commit)),
    records: all.filter(isRecord),
    published,
  };
}

/** Plan files that the worker changed, committed or not, by their path from the project's root. */
export function planFilesTouched(
  checkout: Project,
  state: State,
  work: Work,
  head: string,
  dirty: readonly string[],
): string[] {
  const committed = commitsSince(checkout, work, head, []).own.flatMap(({ paths }) => paths);
  const touched = [
    ...committed.filter((path) => !isOwnWrite(checkout, work, path)),
    ...workerFiles(checkout, state, work, dirty),
  ];
  return touched.map((path) => fromTop(checkout, path)).filter(isPlanFile);
}

export function hasCommits(checkout: Project, work: Work): boolean {
  return commitsSince(checkout, work, headCommit(checkout.top), []).own.length > 0;
}
