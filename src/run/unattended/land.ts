import { join } from 'node:path';
import { sendHome } from '../../checkout/clone';
import { commitOwn } from '../../plan/commit-own';
import { isLocalSetting } from '../../plan/local-settings';
import { appendToLog, logLine } from '../../plan/progress-log';
import { LOG_FILE, type Project } from '../../plan/project';
import { editTask, taskPath } from '../../plan/task-file';
import type { Stage, Submission } from '../../store/state';
import { workOn } from '../../store/state';
import { type Transaction, transact } from '../../store/transaction';
import { assertOnBranch, viewOf } from '../../store/view';
import { Halt } from '../../system/errors';
import { readText } from '../../system/files/decode';
import { inspect, writeAtomic } from '../../system/files/files';
import { git, headCommit, isAncestor, splitOutput } from '../../system/git/git';
import { filesInTheWay } from '../../system/git/in-the-way';
import { branchAt, changedPaths } from '../../system/git/read';
import { currentBranch } from '../../system/git/repository';
import { ignoredAmong, lacksSignature, signsCommits } from '../../system/git/write';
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
import { atCommit } from '../../verify/testbed';
import { sync } from '../remote/sync';
import { patiently, type RunContext } from './context';
import { moveBranch } from './move-branch';
import type { Slot } from './slot';

/** Another machine has taken the task over. */
export class LeaseLost extends Error {}

function commitsAbove(top: string, tip: string): string[] {
  return splitOutput(git(top, ['rev-list', '--first-parent', '--reverse', 'HEAD', `^${tip}`, '--']));
}

/** Puts the slot's commits on top of `tip` and makes that the task's start. Returns the files in conflict, if any. */
async function rebase({ home }: RunContext, slot: Slot, id: string, tip: string): Promise<string[] | undefined> {
  const { checkout } = slot;
  const commits = commitsAbove(checkout.top, tip);
  const { terms, baseline } = requireWork(viewOf(home), id);
  const branch = currentBranch(checkout) ?? '';
  git(checkout.top, ['checkout', '--quiet', '--force', '--detach', tip]);
  // If this is cut off, the submission is what gets kept. The last landing has left receipts, so it seldom runs a gate.
  const atTip = await measureBaseline(checkout, id, { ...terms, checks: [] }, tip, { env: slot.env });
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
      baseline: {
        ...atTip,
        redGates,
        passingChecks: baseline?.passingChecks ?? [],
        testless: baseline?.testless,
        seconds: baseline?.seconds,
      },
    });
  });
  return undefined;
}

/** The tasks that were finished between two commits. Where git ignores the plan, only their proofs tell. */
function landedSince(home: Project, start: string, tip: string): string[] {
  const changed = new Set(changedPaths(home.top, start, tip));
  const commits = new Set(splitOutput(git(home.top, ['rev-list', tip, `^${start}`, '--'])));
  const { tasks } = viewOf(home).plan();
  return tasks
    .filter(
      ({ id, proof }) =>
        changed.has(home.prefix + taskPath(id)) || proof?.commits.some((commit) => commits.has(commit)),
    )
    .map(({ id }) => id);
}

/** The judge again, and the checks of the tasks that landed meanwhile, which this work was never tried with. */
async function judgeMerged(
  { home, settings }: RunContext,
  slot: Slot,
  id: string,
  earlier: Submission,
  landed: readonly string[],
): Promise<Verdict> {
  const verdict = await judgeWork(slot.checkout, id, { env: slot.env });
  const preface = 'it passed alone, but not together with what has landed since. Your commits are now on top of that';
  if (verdict.kind === 'failed') return { kind: 'failed', reason: `${preface}: ${verdict.reason}` };
  const { plan, run } = viewOf(home);
  const others = plan().tasks.filter((task) => landed.includes(task.id) && !run?.held.includes(task.id));
  const { regressions } = await atCommit(
    slot.checkout,
    verdict.submission.commit,
    (testbed) => findRegressions(testbed, others, settings.limits.commandTimeout, settings.gates),
    { env: slot.env },
  );
  const [broken] = regressions;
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

/** The commit that finishes a task, and what of its record git ignores, which is written in the user's tree instead. */
interface Finish {
  record: string;
  /** Files that the task took out of git and now ignores, such as a .env. The user still needs theirs. */
  untracked: string[];
  writeLocal(transaction: Transaction): void;
}

/** The record is committed in the slot, so that the work and its proof arrive in one step or not at all. */
function commitRecord(
  { home }: RunContext,
  { checkout }: Slot,
  id: string,
  submission: Submission,
  tip: string,
): Finish {
  const view = viewOf(home);
  const { changes, log, message } = doneResult(view, id, submission);
  const [file, logFile] = [checkout.prefix + taskPath(id), checkout.prefix + LOG_FILE];
  const local = ignoredAmong(checkout.top, [file, logFile]);
  const text = editTask(readText(join(view.base, taskPath(id))) ?? '', id, changes);
  if (!local.includes(file)) writeAtomic(join(checkout.top, file), text);
  if (!local.includes(logFile)) appendToLog(checkout.root, logLine(log));
  const record = commitOwn(checkout, [file, logFile], message) ?? submission.commit;
  sendHome(checkout, record);
  const writeLocal = (transaction: Transaction): void => {
    if (local.includes(file)) transaction.editTask(id, changes);
    if (local.includes(logFile)) transaction.log(log);
  };
  // A rebase takes the worker's copy away, so local settings count without one.
  const untracked = ignoredAmong(checkout.top, changedPaths(checkout.top, tip, record)).filter(
    (path) => isLocalSetting(path) || inspect(join(checkout.top, path)),
  );
  return { record, untracked, writeLocal };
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
  { record, untracked, writeLocal }: Finish,
): boolean {
  const hasLanded = transact(home, (transaction) => {
    const isCurrent = headCommit(home.top) === tip;
    if (isCurrent) moveBranch(transaction, tip, record, untracked, remote ? undefined : `harness/blocked/${id}`);
    if (!isCurrent && !remote) return false;
    writeLocal(transaction);
    advance(transaction, id, { kind: 'landed', submission });
    return true;
  });
  if (!hasLanded || remote || isAncestor(home.top, record, 'HEAD')) return hasLanded;
  throw new Halt(
    `Someone committed at the very moment that ${id} landed. It is finished on ${branchAt(home.top, record)}: merge that branch.`,
  );
}

/** Lands judged work: rebased on the tip, judged again as merged, then fast-forwarded. Call it exclusively. */
export async function land(context: RunContext, slot: Slot, id: string, submission: Submission): Promise<Stage | End> {
  const { home, remote, board } = context;
  const step = (event: TaskEvent): Stage | End =>
    transact(home, (transaction) => {
      const stage = advance(transaction, id, event);
      if (event.kind === 'conflicted') parkUnfinished(transaction, workOn(transaction.view.state, id));
      return stage;
    });
  board.action(slot.number, id, 'landing');
  if (remote && !(await patiently(context, () => sync(home, remote).then(() => remote.renew(id)))))
    throw new LeaseLost();
  assertOnBranch(viewOf(home));
  const tip = headCommit(home.top);
  const { top } = slot.checkout;
  // Replaying a commit signs it.
  const isUnsigned = signsCommits(top) && lacksSignature(top, commitsAbove(top, tip));
  if (isUnsigned || !isAncestor(top, tip, submission.commit)) {
    const { start } = requireWork(viewOf(home), id);
    const landed = landedSince(home, start, tip);
    const conflicts = await rebase(context, slot, id, tip);
    if (conflicts) return step({ kind: 'conflicted', files: listSome(conflicts) });
    await slot.catchUp(start);
    const stage = step(await judgeMerged(context, slot, id, submission, landed));
    return stage.name === 'landing' ? land(context, slot, id, stage.submission) : stage;
  }
  const finish = commitRecord(context, slot, id, submission, tip);
  const { record } = finish;
  const inTheWay = filesInTheWay(home, tip, record).filter((path) => !finish.untracked.includes(path));
  if (inTheWay.length === 0 && (await publish(context, id, record)) && arrive(context, id, submission, tip, finish))
    return { name: 'done', submission };
  slot.moveTo(submission.commit);
  if (inTheWay.length === 0) return land(context, slot, id, submission);
  const reason = `it is finished, but landing it would overwrite your uncommitted work in ${listSome(inTheWay)}. Commit or move that, then: harness retry ${id}`;
  return step({ kind: 'failed', reason, forPerson: true });
}
