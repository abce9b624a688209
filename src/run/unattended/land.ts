import { join } from 'node:path';
import { appendToLog, logLine } from '../../plan/progress-log';
import { fromTop, LOG_FILE } from '../../plan/project';
import { editTask, taskPath } from '../../plan/task-file';
import type { Stage, Submission } from '../../store/state';
import { transact } from '../../store/transaction';
import { assertOnBranch, viewOf } from '../../store/view';
import { Halt } from '../../system/errors';
import { readText } from '../../system/files/decode';
import { writeAtomic } from '../../system/files/files';
import { git, headCommit, isAncestor, splitOutput } from '../../system/git/git';
import { changedPaths } from '../../system/git/read';
import { currentBranch } from '../../system/git/repository';
import { commitOnly, freeBranchName } from '../../system/git/write';
import { listSome } from '../../system/text/text';
import { parkUnfinished, requireWork, updateWork } from '../../task/claim';
import type { Verdict } from '../../task/judge-work';
import { judgeWork } from '../../task/judge-work';
import { advance } from '../../task/lifecycle';
import { replay } from '../../task/park';
import { doneResult } from '../../task/results';
import type { End, TaskEvent } from '../../task/stages';
import { measureBaseline } from '../../verify/baseline';
import { explainFailure } from '../../verify/explain';
import { findRegressions } from '../../verify/regressions';
import { workingTree } from '../../verify/testbed';
import { sync } from '../remote/sync';
import { patiently, type RunContext } from './context';
import { filesInTheWay, moveBranch } from './move-branch';
import type { Slot } from './slot';

/** Another machine has taken the task over. */
export class LeaseLost extends Error {}

/** Puts the slot's commits on top of `tip` and makes that the task's start. Returns the files in conflict, if any. */
async function rebase({ home }: RunContext, slot: Slot, id: string, tip: string): Promise<string[] | undefined> {
  const { checkout } = slot;
  const head = headCommit(checkout.top);
  const commits = splitOutput(git(checkout.top, ['rev-list', '--first-parent', '--reverse', head, `^${tip}`]));
  const { terms, baseline } = requireWork(viewOf(home), id);
  // From the user's worktree, so that the slot never leaves its commits; the last landing has left receipts.
  const atTip = await measureBaseline(home, id, { ...terms, checks: [] }, tip, { env: slot.env });
  const branch = currentBranch(checkout) ?? '';
  git(checkout.top, ['checkout', '--quiet', '--force', '--detach', tip]);
  const conflicts = commits.length > 0 ? replay(checkout, commits) : undefined;
  git(checkout.top, ['checkout', '--quiet', ...(conflicts ? [] : ['-B']), branch]);
  if (conflicts) return conflicts;
  updateWork(home, id, (work, { run }) => {
    const redGates = atTip.redGates.filter(
      (name) => baseline?.redGates.includes(name) && !run?.greenGates.includes(name),
    );
    Object.assign(work, {
      start: tip,
      ownWrites: {},
      baseline: { ...atTip, redGates, passingChecks: baseline?.passingChecks ?? [] },
    });
  });
  return undefined;
}

/** The judge again, and the checks of the tasks that landed meanwhile, which this work was never tried with. */
async function judgeMerged(
  { home, settings }: RunContext,
  slot: Slot,
  id: string,
  earlier: Submission,
  landed: readonly string[],
): Promise<Verdict> {
  await slot.prepare();
  const verdict = await judgeWork(slot.checkout, id, { env: slot.env });
  const preface = 'it passed alone, but not together with what has landed since. Your commits are now on top of that';
  if (verdict.kind === 'failed') return { kind: 'failed', reason: `${preface}: ${verdict.reason}` };
  const { plan, run } = viewOf(home);
  const others = plan().tasks.filter((task) => landed.includes(taskPath(task.id)) && !run?.held.includes(task.id));
  const [broken] = (await findRegressions(workingTree(slot.checkout), others, settings.limits.commandTimeout, slot.env))
    .regressions;
  if (broken)
    return {
      kind: 'failed',
      reason: `${preface}, and they break task ${broken.task.id}: ${explainFailure(slot.checkout, broken.execution)}`,
    };
  const isCovered = verdict.submission.findings.every((finding) =>
    earlier.accepted.some((accepted) => accepted.id === finding.id),
  );
  const approval = earlier.approved && isCovered && { approved: true, accepted: earlier.accepted };
  return { kind: 'passed', submission: { ...verdict.submission, ...approval } };
}

/** The record is committed in the slot, so that the work and its proof arrive in one step or not at all. */
function commitRecord({ home }: RunContext, { checkout }: Slot, id: string, submission: Submission): string {
  const view = viewOf(home);
  const { changes, log, message } = doneResult(view, id, submission);
  writeAtomic(join(checkout.root, taskPath(id)), editTask(readText(join(view.base, taskPath(id))) ?? '', id, changes));
  appendToLog(checkout.root, logLine(log));
  return (
    commitOnly(
      checkout,
      [taskPath(id), LOG_FILE].map((path) => checkout.prefix + path),
      message,
    ) ?? submission.commit
  );
}

async function publish(context: RunContext, id: string, record: string): Promise<boolean> {
  const { remote, home } = context;
  // A push that seemed to fail may have arrived.
  return (
    !remote ||
    patiently(
      context,
      async () =>
        (await remote.publish(record, id)) || isAncestor(home.top, record, (await remote.fetch()) ?? `${record}^`),
    )
  );
}

/** Fast-forwards the run's branch to the record. False if it has moved meanwhile and no remote has the work yet. */
function arrive(
  { home, remote }: RunContext,
  id: string,
  submission: Submission,
  tip: string,
  record: string,
): boolean {
  const hasLanded = transact(home, (transaction) => {
    const isCurrent = headCommit(home.top) === tip;
    if (isCurrent) moveBranch(transaction, tip, record);
    if (isCurrent || remote) advance(transaction, id, { kind: 'landed', submission });
    return isCurrent || remote !== undefined;
  });
  if (!hasLanded || remote || isAncestor(home.top, record, 'HEAD')) return hasLanded;
  const kept = freeBranchName(home.top, `harness/blocked/${id}`);
  git(home.top, ['branch', kept, record]);
  throw new Halt(
    `Someone committed at the very moment that ${id} landed. It is finished on ${kept}: merge that branch.`,
  );
}

/** Lands judged work: rebased on the tip, judged again as merged, then fast-forwarded. Call it exclusively. */
export async function land(context: RunContext, slot: Slot, id: string, submission: Submission): Promise<Stage | End> {
  const { home, remote, board } = context;
  const step = (event: TaskEvent): Stage | End =>
    transact(home, (transaction) => {
      const stage = advance(transaction, id, event);
      if (event.kind === 'conflicted') parkUnfinished(transaction, id);
      return stage;
    });
  board.action(slot.number, id, 'landing');
  if (remote && !(await patiently(context, () => sync(home, remote).then(() => remote.renew(id)))))
    throw new LeaseLost();
  assertOnBranch(viewOf(home));
  const tip = headCommit(home.top);
  if (!isAncestor(home.top, tip, submission.commit)) {
    const landed = changedPaths(home.top, requireWork(viewOf(home), id).start, tip).map((path) => fromTop(home, path));
    const conflicts = await rebase(context, slot, id, tip);
    if (conflicts) return step({ kind: 'conflicted', files: listSome(conflicts) });
    const stage = step(await judgeMerged(context, slot, id, submission, landed));
    return stage.name === 'landing' ? land(context, slot, id, stage.submission) : stage;
  }
  const record = commitRecord(context, slot, id, submission);
  const inTheWay = filesInTheWay(home, tip, record);
  if (inTheWay.length === 0 && (await publish(context, id, record)) && arrive(context, id, submission, tip, record))
    return { name: 'done', submission };
  slot.moveTo(submission.commit);
  if (inTheWay.length === 0) return land(context, slot, id, submission);
  const reason = `it is finished, but landing it would overwrite your uncommitted work in ${listSome(inTheWay)}. Commit or move that, then: harness retry ${id}`;
  return step({ kind: 'failed', reason, forPerson: true });
}
