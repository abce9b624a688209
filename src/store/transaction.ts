import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { commitOwn } from '../plan/commit-own';
import { takeGrantBack } from '../plan/granted';
import { appendToLog, logLine } from '../plan/progress-log';
import {
  acceptedFolder,
  activeMarker,
  inWorktree,
  isPlanFile,
  LOG_FILE,
  type Project,
  usersProject,
} from '../plan/project';
import { editTask, type TaskChanges, taskPath } from '../plan/task-file';
import { unique } from '../system/collections';
import { messageOf, Refusal } from '../system/errors';
import { readText } from '../system/files/decode';
import { append, inspect, readBytes, remove, writeAtomic } from '../system/files/files';
import { withLock } from '../system/files/lock';
import { git, isAncestor } from '../system/git/git';
import { branchAt } from '../system/git/read';
import { assertCanCommit, clearAbandonedGitLocks, freeBranchName } from '../system/git/write';
import { digest } from '../system/text/hash';
import { applyMove } from './move-tree';
import { type Notice, type NotifyEvent, noticeOf, send, takeDue } from './notify';
import {
  allWork,
  formatState,
  isGone,
  type Move,
  type Pending,
  type Run,
  readState,
  release,
  type State,
  stateFile,
} from './state';
import { assertOnBranch, type View, viewOf } from './view';

/** Collects a change. Nothing is written until the function that was given it returns. */
export class Transaction {
  readonly pending: Pending;
  readonly notices: Notice[] = [];

  constructor(readonly view: View) {
    this.pending = { top: view.home.top, files: [], log: '' };
  }

  /** `path` is from the project's root. */
  write(path: string, text: string): void {
    this.pending.files.push([path, text]);
    this.vouchFor(path, text);
  }

  /** Tells the judge that this state of a plan file is not a worker's doing. */
  vouchFor(path: string, text: string): void {
    if (isPlanFile(path)) for (const work of this.view.state.work) work.ownWrites[path] = digest(text);
  }

  editTask(id: string, changes: TaskChanges): void {
    const path = taskPath(id);
    const { base, home, run } = this.view;
    const text = readText(join(base, path), path);
    if (text === undefined) throw new Refusal(`${path} has been deleted. Restore it from git.`);
    const onDisk = run && readBytes(join(home.root, path));
    if (onDisk && !onDisk.equals(readBytes(join(base, path)) as Buffer)) {
      const copy = join(home.stateDir, 'displaced', `${id}-${Date.now()}.md`);
      writeAtomic(copy, onDisk);
      this.log(`${path} was edited during the run; that version is kept in the git folder under harness/displaced`);
    }
    this.write(path, editTask(text, id, changes));
  }

  log(text: string): void {
    this.pending.log += logLine(text);
  }

  /** Tells the person once the change is saved and the lock is free. */
  notify(event: NotifyEvent): void {
    const notice = noticeOf(this.view, event);
    if (notice) this.notices.push(notice);
  }

  move(move: Move, options: Pick<Pending, 'needsMove' | 'keptOn'> = {}): void {
    Object.assign(this.pending, { move }, options);
  }

  /** Commits what this change writes, the log, and `paths`. The first subject stands. */
  commit(message: string, paths: readonly string[] = []): void {
    const earlier = this.pending.commit;
    if (!earlier) assertCanCommit(this.view.home);
    assertOnBranch(this.view);
    this.pending.commit = { message: earlier?.message ?? message, paths: [...(earlier?.paths ?? []), ...paths] };
  }
}

function save(project: Project, state: State): void {
  writeAtomic(stateFile(project), formatState(project, state), { locked: true, durable: true });
}

/** Every step can be repeated, so a kill anywhere in here is mended by running it again. */
function carryOut(project: Project, state: State, pending: Pending): void {
  const { top, move, needsMove, keptOn, files, log, commit } = pending;
  const home = inWorktree(project, top);
  if (move) applyMove(inWorktree(project, move.top), move);
  if (move && needsMove && !isAncestor(move.top, move.target, 'HEAD')) {
    if (keptOn && !branchAt(move.top, move.target))
      git(move.top, ['branch', freeBranchName(move.top, keptOn), move.target]);
    return;
  }
  for (const [path, text] of files) {
    writeAtomic(join(home.root, path), text, { locked: true });
    if (state.run?.top === top && isPlanFile(path))
      writeAtomic(join(acceptedFolder(project), path), text, { locked: true });
  }
  if (log) appendToLog(home.root, log);
  if (!commit) return;
  const logged = inspect(join(home.root, LOG_FILE)) ? [LOG_FILE] : [];
  const paths = unique([...files.map(([path]) => path), ...commit.paths, ...logged]);
  commitOwn(
    home,
    paths.map((path) => home.prefix + path),
    commit.message,
  );
}

function finishPending(project: Project, state: State): void {
  if (!state.pending) return;
  try {
    if (existsSync(state.pending.top)) carryOut(project, state, state.pending);
  } catch (error) {
    throw new Refusal(
      `${messageOf(error)}\nThe change is saved, and the next harness command that writes will finish it.`,
    );
  }
  state.pending = undefined;
  save(project, state);
}

function releaseTheDead(state: State): void {
  for (const work of allWork(state)) if (work.owner && isGone(work.owner)) release(work);
  if (!state.run || !isGone(state.run.owner)) return;
  state.lastRun = { id: state.run.id, ended: Date.now(), summary: 'The run was cut off: its process is gone.' };
  state.run = undefined;
}

function markActivity(project: Project, { run, work }: State): void {
  if (!run) remove(acceptedFolder(project));

  if (run?.top === project.top || work.some(({ top }) => top === project.top)) append(activeMarker(project), '');
  else remove(activeMarker(project));
}

/**
 * The one way to change the plan or the run state: under a lock, and all or nothing. The intended change is saved
 * with the new state in a single write before any file or ref is touched.
 */
export function transact<T>(project: Project, change: (transaction: Transaction, view: View) => T): T {
  const clearUp = (since: number): void => clearAbandonedGitLocks(project, since);
  let due: Notice[] = [];
  let run: Run | undefined;
  const underLock = (): T => {
    const state = readState(project);
    finishPending(project, state);
    const before = JSON.stringify(state);
    const hadRun = state.run !== undefined;
    releaseTheDead(state);
    run = state.run;
    const transaction = new Transaction(viewOf(project, state));
    const result = change(transaction, transaction.view);
    const { pending } = transaction;
    if (pending.files.length > 0 || pending.log || pending.commit || pending.move) state.pending = pending;
    const notices = takeDue(run, state, transaction.notices);
    const hasChanged = JSON.stringify(state) !== before;
    if (hasChanged) save(project, state);
    // What is saved has happened, even if carrying it out fails for now.
    due = notices;
    if (!hasChanged) return result;
    finishPending(project, state);
    markActivity(transaction.view.home, state);
    if (hadRun && !state.run) takeGrantBack(usersProject(project));
    return result;
  };
  try {
    return withLock(join(project.stateDir, 'lock'), clearUp, underLock);
  } finally {
    send(project, due, run);
  }
}

/** The view after finishing whatever a killed process left half done. */
export function settledView(project: Project): View {
  transact(project, () => undefined);
  return viewOf(project);
}
