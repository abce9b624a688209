import { graphProblems, requireTask } from '../plan/graph';
import { acceptedFolder, type Project } from '../plan/project';
import { readSettings } from '../plan/settings';
import { isOpen } from '../plan/task';
import { type Owner, type Run, readState, release } from '../store/state';
import { clearSteering } from '../store/steering';
import { type Transaction, transact } from '../store/transaction';
import { leftBranch, type View, viewOf } from '../store/view';
import { messageOf, Refusal } from '../system/errors';
import { remove } from '../system/files/files';
import { git, headCommit, NO_HOOKS, runGit } from '../system/git/git';
import { currentBranch } from '../system/git/repository';
import { assertCanCommit, freeBranchName } from '../system/git/write';
import { randomToken } from '../system/text/hash';
import { firstFew, headline, lines, listSome, plural } from '../system/text/text';
import { acceptPlanEdits, copyPlan, restoreDeletedPlan } from '../task/accepted-plan';
import { RECORD_SUBJECT } from '../task/authorship';
import { assertStartable } from '../task/claim';
import type { Ending } from './decide';

export interface RunRequest {
  owner: Owner;
  first?: string;
  max?: number;
  unattended?: boolean;
}

function takeOver({ state }: View, owner: Owner): void {
  const { run } = state;
  if (!run) return;
  const busy = run.slots !== undefined || state.work.some(({ agent }) => agent);
  const isOurs = owner.session !== undefined && run.owner.session === owner.session;
  if (busy && run.owner.process && !isOurs) {
    throw new Refusal(
      `A run is already at work in ${run.top} (process ${run.owner.process.pid}). Let it finish, or end it: harness pause`,
    );
  }
  state.run = undefined;
}

function switchToRunBranch({ top }: Project, pattern: string, id: string): void {
  const [date = '', time = ''] = new Date().toISOString().split('T');
  const name = pattern
    .replaceAll('{date}', date)
    .replaceAll('{time}', time.slice(0, 5).replace(':', ''))
    .replaceAll('{run}', id);
  if (name.startsWith('-') || !runGit(top, ['check-ref-format', `refs/heads/${name}`]).ok)
    throw new Refusal(`The setting runBranch gives "${name}", which git does not take as a branch name.`);
  git(top, [...NO_HOOKS, 'switch', '--quiet', '--create', freeBranchName(top, name)]);
}

/** Starts a run. The person who asks for it thereby accepts the plan as it stands, which is returned as edited files. */
export function beginRun(project: Project, request: RunRequest): string[] {
  try {
    return acceptAndBegin(project, request);
  } catch (error) {
    // The copy is how the hook before a tool call knows of a run.
    if (!readState(project).run) remove(acceptedFolder(project));
    throw error;
  }
}

function acceptAndBegin(project: Project, { owner, first, max, unattended }: RunRequest): string[] {
  transact(project, (transaction, view) => {
    takeOver(view, owner);
    restoreDeletedPlan(transaction);
  });
  return transact(project, (transaction, view) => {
    const { state } = view;
    const id = randomToken(6);
    takeOver(view, owner);
    assertCanCommit(project);
    const { edits, distrusted } = acceptPlanEdits(
      transaction,
      state.work.filter(({ watch }) => watch),
    );
    copyPlan(project, distrusted);
    const { runBranch } = readSettings(acceptedFolder(project));
    const counters = {
      done: [],
      blocked: [],
      blockedInARow: 0,
      idlePrompts: 0,
      held: [],
      reopened: [],
      greenGates: [],
      swept: false,
      news: [],
    };
    const run: Run = {
      id,
      owner,
      top: project.top,
      start: headCommit(project.top),
      began: Date.now(),
      slots: unattended ? [] : undefined,
      max,
      ...counters,
    };
    state.run = run;
    const accepted = viewOf(project, state);
    const { tasks, problems } = accepted.plan();
    const faults =
      problems.length > 0 ? [] : graphProblems(tasks.map((task) => (isOpen(task) ? task : { ...task, after: [] })));
    if (faults.length > 0) throw new Refusal(lines('The plan cannot be run:', ...firstFew(faults, 10)));
    if (first) {
      const task = requireTask(accepted.plan(), first);
      assertStartable(accepted, task);
      Object.assign(run, { first: task.id, max: max ?? 1 });
    }
    const closed = new Set(tasks.filter(({ status }) => status !== 'todo').map((task) => task.id));
    state.work = state.work.filter(({ task }) => !closed.has(task));
    for (const work of state.work) if (work.top === project.top) release(work);
    // Unfinished work stays on the branch that it was begun on.
    if (runBranch && !state.work.some(({ top }) => top === project.top)) switchToRunBranch(project, runBranch, id);
    run.branch = currentBranch(project) ?? '';
    return edits;
  });
}

function whyEnded(ending: Ending, run: Run, view: View): string {
  const { tasks, problems } = view.plan();
  const blocked = tasks.filter(({ status }) => status === 'blocked').map(({ id }) => id);
  const obstacles = [
    blocked.length > 0 && `blocked: ${listSome(blocked, 5)}`,
    run.held.length > 0 && `added during the run and waiting for the next: ${listSome(run.held, 5)}`,
    problems.length > 0 && `unreadable: ${headline(problems[0] ?? '', 200)}`,
  ].filter(Boolean);
  return {
    complete: 'The plan is complete, and the checks of all finished tasks still pass.',
    empty: 'There are no tasks yet. Plan some with /harness:init.',
    stuck: `No task is ready (${obstacles.join('; ') || 'the rest are claimed or wait for others'}).`,
    max: `The run reached its limit of ${plural(run.max ?? 0, 'task')}.`,
    halted: run.halt ?? leftBranch(view) ?? '',
    breaker: `The run stopped because ${plural(run.blockedInARow, 'task')} in a row ended blocked.`,
    stalled: 'The run stopped because prompts to go on brought no progress.',
  }[ending];
}

/** Ends the run, releases its claims and logs what is unfinished. Returns a summary. */
export function endRun(transaction: Transaction, ending: Ending): string {
  const { view } = transaction;
  const { run, state } = view;
  if (!run) return state.lastRun?.summary ?? '';
  const counted = view.plan().tasks.filter(({ status }) => status !== 'dropped');
  const done = counted.filter(({ status }) => status === 'done').length;
  const tally = `This run: ${run.done.length} done, ${run.blocked.length} blocked. Plan: ${done}/${counted.length} done.`;
  const summary = [whyEnded(ending, run, view), tally].join(run.halt?.includes('\n') ? '\n' : ' ');
  const unfinished = state.work.filter(({ owner }) => owner && owner.session === run.owner.session);
  for (const work of unfinished) release(work);
  state.run = undefined;
  clearSteering(view.home);
  state.lastRun = { id: run.id, ended: Date.now(), summary };
  const isOrderly = ['complete', 'empty', 'max'].includes(ending) || (ending === 'stuck' && unfinished.length === 0);
  if (isOrderly || leftBranch(view)) return summary;
  transaction.log(
    `run ended: ${summary}${unfinished.length > 0 ? ` Unfinished: ${listSome(unfinished.map(({ task }) => task))}.` : ''}`,
  );
  try {
    transaction.commit(`${RECORD_SUBJECT}log the end of a run`);
  } catch (error) {
    // Ending must always be possible. The entry is committed with the next result.
    return lines(summary, messageOf(error));
  }
  return summary;
}

/** Lets no more work start. The run ends as soon as no agent is at work. */
export function halt(project: Project, reason: string): void {
  transact(project, (_, { run }) => {
    if (run) run.halt ??= reason;
  });
}
