import { tally } from '../acceptance/describe';
import { driftOf, unwantedTasks } from '../acceptance/drift';
import { standingsOf } from '../acceptance/standing';
import type { Project } from '../plan/project';
import { noticeOf, notifyFailure, send } from '../store/notify';
import type { Run } from '../store/state';
import { release } from '../store/state';
import { clearSteering } from '../store/steering';
import { type Transaction, transact } from '../store/transaction';
import type { View } from '../store/view';
import { leftBranch, viewOf } from '../store/view';
import { subtract } from '../system/collections';
import { Halt, messageOf } from '../system/errors';
import { RECORD_SUBJECT } from '../system/git/message';
import { operationInProgress } from '../system/git/repository';
import { canSign } from '../system/git/write';
import { headline, lines, listSome, plural } from '../system/text/text';
import { closingReport } from './closing-report';
import type { Ending } from './decide';

function whyEnded(ending: Ending, run: Run, view: View): string {
  const { tasks, problems } = view.plan();
  const blocked = tasks.filter(({ status }) => status === 'blocked').map(({ id }) => id);
  const unwanted = unwantedTasks(view).map(({ id }) => id);
  const held = subtract(run.held, unwanted);
  const obstacles = [
    blocked.length > 0 && `blocked: ${listSome(blocked, 5)}`,
    held.length > 0 && `added or changed during the run and waiting for the next: ${listSome(held, 5)}`,
    unwanted.length > 0 && `no longer asked for by the spec: ${listSome(unwanted, 5)}`,
    problems.length > 0 && `unreadable: ${headline(problems[0] ?? '', 200)}`,
  ].filter(Boolean);
  return {
    complete: `${driftOf(view).length > 0 ? 'Every task is done, though the spec has changed' : 'The plan is complete'}, and the checks of all finished tasks still pass.`,
    'job-done': 'The job is done.',
    verified: 'The product has been evaluated.',
    unmet: standingsOf(view).some(({ state }) => state === 'unmet' || state === 'uncovered')
      ? 'The request is not met yet.'
      : 'The request is not known to be met.',
    empty: 'There are no tasks yet. Plan some with /harness:init.',
    stuck: run.only
      ? 'The job is not done.'
      : `No task is ready (${obstacles.join('; ') || 'the rest are claimed or wait for others'}).`,
    max: `The run reached its limit of ${plural(run.max ?? 0, 'task')}.`,
    halted: run.halt ?? leftBranch(view) ?? '',
    breaker: `The run stopped because ${plural(run.blockedInARow, 'task')} in a row ended blocked.`,
    stalled: 'The run stopped because prompts to go on brought no progress.',
  }[ending];
}

/** Ends the run, releases its claims and logs what is unfinished. */
export function endRun(transaction: Transaction, ending: Ending): { summary: string; report: string } {
  const { view } = transaction;
  const { run, state } = view;
  if (!run) return { summary: state.lastRun?.summary ?? '', report: state.lastRun?.summary ?? '' };
  const counted = view.plan().tasks.filter(({ status }) => status !== 'dropped');
  const done = counted.filter(({ status }) => status === 'done').length;
  const standings = standingsOf(view);
  const counts = [
    !run.verifiesSince && `This run: ${run.done.length} done, ${run.blocked.length} blocked.`,
    `Plan: ${done}/${counted.length} done.`,
    standings.length > 0 && tally(standings),
  ];
  const summary = [whyEnded(ending, run, view), ...(run.only ? [] : [counts.filter(Boolean).join(' ')])].join(
    run.halt?.includes('\n') ? '\n' : ' ',
  );
  const unfinished = state.work.filter(({ owner }) => owner && owner.session === run.owner.session);
  for (const work of unfinished) release(work);
  const report = lines(closingReport(view, run, summary, standings), notifyFailure(view));
  transaction.notify({ event: 'run-ended', text: summary, ending, done: run.done, blocked: run.blocked, report });
  state.run = undefined;
  // Whoever finishes or reviews the unfinished work must know what it was steered by.
  if (state.work.length === 0) clearSteering(view.home);
  state.lastRun = { id: run.id, ended: Date.now(), summary };
  const isOrderly =
    ['complete', 'job-done', 'verified', 'unmet', 'empty', 'max'].includes(ending) ||
    (ending === 'stuck' && unfinished.length === 0);
  if (isOrderly || leftBranch(view) || operationInProgress(view.home)) return { summary, report };
  // A commit that cannot be made would hold up every later command, and hide why the run ended.
  if (!canSign(view.home.top)) return { summary, report };
  transaction.log(
    `run ended: ${summary}${unfinished.length > 0 ? ` Unfinished: ${listSome(unfinished.map(({ task }) => task))}.` : ''}`,
  );
  try {
    transaction.commit(`${RECORD_SUBJECT}log the end of a run`);
  } catch (error) {
    // Ending must always be possible. The entry is committed with the next result.
    return { summary: lines(summary, messageOf(error)), report: lines(report, messageOf(error)) };
  }
  return { summary, report };
}

/** For a run that a fault ends before it can be ended in order. It writes nothing, as the disk may be full. */
export function notifyOfFault(project: Project, fault: unknown): void {
  const text = `The run has stopped: ${messageOf(fault)}`;
  try {
    const view = viewOf(project);
    const { done = [], blocked = [] } = view.run ?? {};
    const notice =
      view.run && noticeOf(view, { event: 'run-ended', text, ending: 'failed', done, blocked, report: text });
    if (notice) send(project, [notice], view.run);
  } catch {
    // The caller reports the first fault.
  }
}

/** Lets no more work start. The run ends as soon as no agent is at work. */
export function halt(project: Project, reason: string): void {
  transact(project, (_, { run }) => {
    if (run) run.halt ??= reason;
  });
}

/** Does a step of a run. What keeps the run from going on halts it with the reason, and costs no attempt. */
export async function haltOnTrouble<T>(
  project: Project,
  step: () => Promise<T>,
  trouble = Halt,
): Promise<T | undefined> {
  try {
    return await step();
  } catch (error) {
    if (!(error instanceof trouble)) throw error;
    halt(project, error.message);
    return undefined;
  }
}
