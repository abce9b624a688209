// `harness undo`: takes a finished task's code back, and reopens or drops the task.

import { comingAfter, requireTask } from '../../plan/graph';
import { fromTop, type Project } from '../../plan/project';
import type { Task } from '../../plan/task';
import { isClaimed } from '../../store/state';
import { settledView, type Transaction, transact } from '../../store/transaction';
import { isUnattended } from '../../store/unattended';
import type { View } from '../../store/view';
import { subtract } from '../../system/collections';
import { Refusal } from '../../system/errors';
import { git, headCommit, isAncestor, short, splitOutput } from '../../system/git/git';
import { filesInTheWay } from '../../system/git/in-the-way';
import { RECORD_SUBJECT } from '../../system/git/message';
import { changedPaths, dirtyPaths } from '../../system/git/read';
import { currentBranch } from '../../system/git/repository';
import { assertCanCommit } from '../../system/git/write';
import { lines, listSome } from '../../system/text/text';
import { type GateResults, gateUndo } from './gates';
import { commitUndo, type Records, recordsOf, type Wish } from './record';
import { NO_CODE, type Scope, scopeOf } from './scope';

export interface UndoRequest extends Wish {
  /** Whether to take the code back too. */
  revert: boolean;
  /** Asked before other tasks are undone as well. It throws to say no. */
  confirm(task: Task, scope: Scope): Promise<void>;
  /** Hears of a step that may take long. */
  say(step: string): void;
}

export interface Undone {
  task: Task;
  scope: Scope;
  /** Absent if only the plan has changed. */
  landed?: { before: string; commit: string; gates: GateResults };
}

function assertCallerMay(project: Project): void {
  if (project.source || isUnattended()) throw new Refusal('Only a person may undo a task, not a worker.');
}

function assertNoRun({ state, home }: View): void {
  if (state.run) throw new Refusal('A run is on. Let it finish, or end it: harness pause');
  assertCanCommit(home);
}

/** A task is judged by all that has changed since its start, so an undo in between would count as its doing. */
function assertNoneStarted({ state, home, plan }: View, ids: readonly string[]): void {
  const following = comingAfter(plan().tasks, ids);
  const open = new Set(plan().tasks.flatMap(({ id, status }) => (status === 'todo' ? [id] : [])));
  for (const work of state.work.filter(({ task }) => open.has(task))) {
    const isHere = work.top === home.top && work.branch === currentBranch(home);
    if (!isHere && !(isClaimed(work) && following.has(work.task))) continue;
    throw new Refusal(
      lines(
        `Task ${work.task} is started ${isHere ? 'on this branch' : `in ${work.top}`}, on top of the code that would go.`,
        `Finish it, or set its work aside: harness block ${work.task} --reason "..." (harness retry ${work.task} reopens it)`,
      ),
    );
  }
}

function assertClear(home: Project, inTheWay: readonly string[]): void {
  const names = listSome(inTheWay.map((path) => fromTop(home, path)));
  if (names) throw new Refusal(`You have uncommitted work in ${names}, which is in the way. Commit or move it first.`);
}

function write(transaction: Transaction, { files, log }: Records): void {
  for (const [path, text] of files) transaction.write(path, text);
  if (log) transaction.log(log);
}

/** The ignored files that undoing takes out of git. Someone forced them in, and they may have been there before. */
function forcedIn({ top }: Project, head: string, commit: string): string[] {
  const removed = splitOutput(
    git(top, ['diff-tree', '-r', '-z', '--name-only', '--diff-filter=D', head, commit]),
    '\0',
  );
  const ignored = splitOutput(git(top, ['ls-files', '-z', '--cached', '--ignored', '--exclude-standard']), '\0');
  return ignored.filter((path) => removed.includes(path));
}

async function takeBack(view: View, task: Task, scope: Scope, head: string, request: UndoRequest): Promise<Undone> {
  const { home } = view;
  const ids = [task.id, ...scope.dependants.keys()];
  const branch = currentBranch(home);
  const records = recordsOf(view, task, scope, request);
  const assertReady = (now: View, target: string): void => {
    assertNoRun(now);
    assertNoneStarted(now, ids);
    const isSame = String(recordsOf(now, task, scope, request).files) === String(records.files);
    if (!isSame || headCommit(home.top) !== head || currentBranch(home) !== branch)
      throw new Refusal('The branch or the plan has changed meanwhile. Run the command again.');
    assertClear(home, filesInTheWay(home, head, target));
  };
  const { commit, local } = commitUndo(home, task, scope, records, head);
  assertReady(view, commit);
  if (ids.length > 1) await request.confirm(task, scope);
  if (view.settings().gates.length > 0) request.say(`Running the gates without ${listSome(ids)}.`);
  const gates = await gateUndo(home, view.settings(), head, commit);
  if (gates.failures.length > 0)
    throw new Refusal(
      lines(
        `Task ${task.id} cannot be undone: without it, ${gates.failures.slice(0, 3).join('\nAlso, ')}`,
        'Nothing was changed. Undo or mend what needs its code, and run the command again.',
        `Or do both in one commit of your own, beginning with: git cherry-pick --no-commit ${short(commit)}`,
      ),
    );
  transact(home, (transaction, now) => {
    assertReady(now, commit);
    const spared = forcedIn(home, head, commit);
    const paths = subtract(changedPaths(home.top, head, commit), spared);
    transaction.move({ top: home.top, head, target: commit, snapshot: head, paths, spared }, { needsMove: true });
    write(transaction, local);
  });
  if (!isAncestor(home.top, commit, 'HEAD'))
    throw new Refusal('Someone committed at that very moment, so nothing was undone. Run the command again.');
  return { task, scope, landed: { before: head, commit, gates } };
}

/** For a task that has no code left to take back. */
async function onlyRecord({ home }: View, task: Task, scope: Scope, request: UndoRequest): Promise<Undone> {
  if (scope.dependants.size > 0) await request.confirm(task, scope);
  transact(home, (transaction, view) => {
    assertNoRun(view);
    const records = recordsOf(view, task, scope, request);
    const written = records.files.map(([path]) => home.prefix + path);
    assertClear(
      home,
      dirtyPaths(home.top).filter((path) => written.includes(path)),
    );
    transaction.commit(`${RECORD_SUBJECT}${request.drop ? 'drop' : 'reopen'} ${task.id}`);
    write(transaction, records);
  });
  return { task, scope };
}

export async function undoTask(project: Project, typed: string, request: UndoRequest): Promise<Undone> {
  assertCallerMay(project);
  const view = settledView(project);
  const { tasks, problems } = view.plan();
  const task = requireTask(view.plan(), typed);
  assertNoRun(view);
  if (task.status !== 'done') {
    const advice = task.status === 'dropped' ? '' : ` To give it up: harness drop ${task.id}`;
    const status = task.status === 'todo' ? 'open' : task.status;
    throw new Refusal(`Task ${task.id} is ${status}, so there is nothing to undo.${advice}`);
  }
  if (problems.length > 0 && request.revert)
    throw new Refusal(`What builds on ${task.id} is not known until the whole plan can be read. ${problems[0]}`);
  const head = headCommit(project.top);
  const scope = request.revert ? scopeOf(project, tasks, task, head) : NO_CODE;
  return scope.result ? takeBack(view, task, scope, head, request) : onlyRecord(view, task, scope, request);
}
