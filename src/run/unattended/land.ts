import { join } from 'node:path';
import { requireTask } from '../../plan/graph';
import { appendToLog, logLine } from '../../plan/progress-log';
import { fromTop, LOG_FILE } from '../../plan/project';
import { editTask, taskPath } from '../../plan/task-file';
import type { Submission } from '../../store/state';
import { transact } from '../../store/transaction';
import { viewOf } from '../../store/view';
import { readText } from '../../system/files/decode';
import { writeAtomic } from '../../system/files/files';
import { git, headCommit, isAncestor, splitOutput } from '../../system/git/git';
import { changedPaths } from '../../system/git/read';
import { currentBranch } from '../../system/git/repository';
import { commitOnly, freeBranchName } from '../../system/git/write';
import { listSome } from '../../system/text/text';
import { requireWork, updateWork } from '../../task/claim';
import { judgeWork, type Objection } from '../../task/judge-work';
import { replay } from '../../task/park';
import { doneResult, noteDone } from '../../task/results';
import { measureBaseline } from '../../verify/baseline';
import { explainFailure } from '../../verify/explain';
import { findRegressions } from '../../verify/regressions';
import { workingTree } from '../../verify/testbed';
import { sync } from '../remote/sync';
import { Halt } from './agent-calls';
import { patiently, type RunContext } from './context';
import { filesInTheWay, moveBranch } from './move-branch';
import type { Slot } from './slot';

export type Landing = 'landed' | 'lease-lost' | { conflicts: string[] } | Objection | Submission;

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
): Promise<Objection | Submission> {
  await slot.prepare();
  const verdict = await judgeWork(slot.checkout, id, { env: slot.env });
  const preface = 'it passed alone, but not together with what has landed since. Your commits are now on top of that';
  if ('objection' in verdict) return { objection: `${preface}: ${verdict.objection}` };
  const { plan, run } = viewOf(home);
  const others = plan().tasks.filter((task) => landed.includes(taskPath(task.id)) && !run?.held.includes(task.id));
  const [broken] = (await findRegressions(workingTree(slot.checkout), others, settings.limits.commandTimeout, slot.env))
    .regressions;
  if (broken)
    return {
      objection: `${preface}, and they break task ${broken.task.id}: ${explainFailure(slot.checkout, broken.execution)}`,
    };
  const isCovered = verdict.findings.every((finding) =>
    earlier.accepted.some((accepted) => accepted.id === finding.id),
  );
  return {
    ...verdict,
    summary: earlier.summary,
    ...(earlier.approved && isCovered && { approved: true, accepted: earlier.accepted }),
  };
}

/** The record is committed in the slot, so that the work and its proof arrive in one step or not at all. */
function commitRecord({ home }: RunContext, { checkout }: Slot, id: string, submission: Submission): string {
  const view = viewOf(home);
  const { changes, log, message } = doneResult(home, requireTask(view.plan(), id), requireWork(view, id), submission);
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
  const hasLanded = transact(home, (transaction, view) => {
    const isCurrent = headCommit(home.top) === tip;
    if (isCurrent) moveBranch(transaction, tip, record);
    if (isCurrent || remote) noteDone(view, id, submission);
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
export async function land(context: RunContext, slot: Slot, id: string, judged: Submission): Promise<Landing> {
  const { home, remote, branch } = context;
  for (let submission = judged; ; ) {
    // From here on the slot is ours to rearrange, and a run that is cut off goes back to this commit.
    updateWork(home, id, (work) => Object.assign(work, { submission }));
    if (remote && !(await patiently(context, () => sync(home, remote).then(() => remote.renew(id)))))
      return 'lease-lost';
    if (currentBranch(home) !== branch) throw new Halt(`The branch was switched away from ${branch} during the run.`);
    const tip = headCommit(home.top);
    if (!isAncestor(home.top, tip, submission.commit)) {
      const landed = changedPaths(home.top, requireWork(viewOf(home), id).start, tip).map((path) =>
        fromTop(home, path),
      );
      const conflicts = await rebase(context, slot, id, tip);
      if (conflicts) return { conflicts };
      const verdict = await judgeMerged(context, slot, id, submission, landed);
      if ('objection' in verdict || (verdict.reviewDue && !verdict.approved)) return verdict;
      submission = verdict;
    }
    const record = commitRecord(context, slot, id, submission);
    const inTheWay = filesInTheWay(home, tip, record);
    if (inTheWay.length === 0 && (await publish(context, id, record)) && arrive(context, id, submission, tip, record))
      return 'landed';
    slot.moveTo(submission.commit);
    if (inTheWay.length > 0)
      return {
        objection: `it is finished, but landing it would overwrite your uncommitted work in ${listSome(inTheWay)}. Commit or move that, then: harness retry ${id}`,
        forPerson: true,
      };
  }
}
