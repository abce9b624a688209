import { join } from 'node:path';
import { localSettingsAmong } from '../plan/local-settings';
import { fromTop, isPlanFile, type Project } from '../plan/project';
import type { AcceptedFinding } from '../plan/task';
import { notingByproducts } from '../store/byproducts';
import type { Submission, Work } from '../store/state';
import { transact } from '../store/transaction';
import { type View, viewOf } from '../store/view';
import { Halt } from '../system/errors';
import { inspect, realPath } from '../system/files/files';
import { headCommit, short } from '../system/git/git';
import type { Commit } from '../system/git/read';
import { dirtyPaths } from '../system/git/read';
import { currentBranch, operationInProgress } from '../system/git/repository';
import { bullets, firstFew, lines, listSome } from '../system/text/text';
import { STRICT_BASELINE } from '../verify/baseline';
import { type Judgement, judge } from '../verify/judge';
import { type HeadStart, withHeadStart } from '../verify/testbed';
import { describeFinding, type Finding } from '../verify/weakening/finding';
import { restoreDeletedPlan } from './accepted-plan';
import { readAccount, readIntentions } from './account';
import { type Commits, commitsSince, workerFiles } from './authorship';
import { findBase } from './base';
import { requireWork, updateWork } from './claim';
import { interruptionOf } from './interruption';
import { secretsCommitted, usersIgnored } from './leaks';
import type { TaskEvent } from './stages';

export type Verdict = Extract<TaskEvent, { kind: 'passed' | 'failed' }>;

export interface Statement {
  /** The worker's last message. */
  message?: string;
  /** A person's reason for accepting every finding. */
  accept?: string;
  /** What got in the worker's way, to be said along with a failure. */
  trouble?: string;
  env?: Record<string, string>;
}

const PLAN_RESTORED =
  'files in .harness/ were deleted. They hold the plan, so harness has restored them. Leave them in place and finish again.';

function uncommittedWork(checkout: Project, files: readonly string[], start: string): string {
  const paths = files.map((path) => fromTop(checkout, path));
  const plan = paths.filter(isPlanFile);
  return lines(
    `these changes are not committed: ${listSome(paths, 15)}.`,
    'Only committed work is judged. Commit what belongs to the task, and delete or ignore the rest.',
    plan.length > 0 &&
      `The plan is not the task's to change. Put it back: git checkout ${short(start)} -- ${plan.slice(0, 5).join(' ')}`,
  );
}

/** What stands in the way before any command is run, or else the task's commits. */
function inspectTree(checkout: Project, view: View, work: Work, head: string, dirty: string[]): string | Commits {
  const operation = operationInProgress(checkout);
  if (operation) return `a git ${operation} is in progress. Finish it, or run: git ${operation} --abort`;
  if (work.branch && currentBranch(checkout) !== work.branch)
    return `it was started on the branch ${work.branch}. Switch back and bring the commits along.`;
  const uncommitted = workerFiles(checkout, view.state, work, dirty);
  if (uncommitted.length > 0) return uncommittedWork(checkout, uncommitted, work.start);
  const commits = commitsSince(checkout, work, head, view.plan().tasks);
  const { own, foreign } = commits;
  if (own.length + foreign.length === 0) {
    return 'nothing has been committed for it. If it needs no change, say why in an empty commit (git commit --allow-empty).';
  }
  const exposed = usersIgnored(checkout, work, dirty);
  if (exposed.length > 0)
    return `git no longer ignores the user's ${listSome(exposed)}, which the next commit could take in. Put the rule back into .gitignore.`;
  return commits;
}

/** What the commits hold that is the user's, and how to take it out. */
function explainLeaks(checkout: Project, view: View, work: Work, { own }: Commits): string | undefined {
  const paths = own.flatMap((commit) => commit.paths);
  const files = view.run
    ? [...work.userFiles.filter((path) => paths.includes(path)), ...usersIgnored(checkout, work, paths)]
    : [];
  const secrets = files.length > 0 ? [] : secretsCommitted(checkout, work, own);
  if (files.length + secrets.length === 0) return undefined;
  const first = own.find((commit) => commit.paths.some((path) => files.includes(path))) ?? (own[0] as Commit);
  return lines(
    files.length > 0 && `its commits hold the user's own uncommitted work: ${listSome(files)}.`,
    secrets.length > 0 && `its commits hold the secret value of ${listSome(secrets)}.`,
    `Run git reset ${short(first.id)}~1, which keeps every file, and commit again without those.`,
  );
}

function explainFindings(findings: readonly Finding[], view: View, work: Work, base = work.start): string {
  const byPerson = `harness done ${work.task} --accept "REASON"`;
  return lines(
    'the change weakens the proof, so green gates would mean less than before:',
    bullets(firstFew(findings.map(describeFinding), 15)),
    `Undo that; git diff ${short(base)} -- FILE shows what changed.`,
    view.run
      ? 'If the task really calls for it, end your reply with a line "INTENDED <id>: <why>" for each finding.'
      : `If it is intended, a person can accept it: ${byPerson}`,
  );
}

function weigh(
  judgement: Judgement,
  change: Pick<Submission, 'commits' | 'base'>,
  view: View,
  work: Work,
  { accept }: Statement,
): Verdict {
  const { failures, findings, risks, lab } = judgement;
  const disputed = accept ? [] : findings;
  const unexplained = disputed.filter(({ id }) => !view.run || !work.intended[id]);
  const problems = [
    ...failures,
    ...(unexplained.length > 0 ? [explainFindings(unexplained, view, work, change.base)] : []),
  ];
  if (problems.length > 0) return { kind: 'failed', reason: problems.slice(0, 4).join('\nAlso, ') };
  const { review } = work.terms;
  if (disputed.length > 0 && review === 'never') {
    const listed = listSome(
      disputed.map(({ file, detail }) => `${file}: ${detail}`),
      3,
    );
    return {
      kind: 'failed',
      reason: `the worker calls a weaker proof intended (${listed}). If you agree: harness done ${work.task} --accept "REASON"`,
      forPerson: true,
    };
  }
  const accepted = accept
    ? findings.map((finding): AcceptedFinding => ({ ...finding, by: 'person', reason: accept }))
    : [];
  const isRisky = risks.length + (lab?.doubts.length ?? 0) > 0;
  const reviewDue =
    disputed.length > 0 || work.rejections > 0 || review === 'always' || (review === 'risky' && isRisky);
  const submission = { ...judgement, findings: disputed, ...change, reviewDue, accepted };
  return { kind: 'passed', submission, hollow: accept ? undefined : lab?.hollow };
}

/** In the user's tree, git cannot say who changed an ignored file that the judge has a copy of. */
function changedSettings({ top }: Project, { isolated, ignored }: Work): string[] {
  const local = ignored && !isolated ? localSettingsAmong(top, ignored.paths) : [];
  const changed = local.filter((path) => (inspect(realPath(join(top, path)))?.ctimeMs ?? 0) > (ignored?.at ?? 0));
  return changed.length > 0 ? [`it was judged with ${listSome(changed)}, which changed during the task`] : [];
}

async function verdictOn(
  checkout: Project,
  id: string,
  statement: Statement,
  commit: string,
  headStart: HeadStart,
): Promise<Verdict> {
  const view = viewOf(checkout);
  const started = requireWork(view, id);
  const interruption = interruptionOf(checkout, view, started);
  if (interruption) throw new Halt(interruption);
  const { terms, ownWrites } = started;
  const dirty = dirtyPaths(checkout.top);
  const commits = inspectTree(checkout, view, started, commit, dirty);
  if (typeof commits === 'string') return { kind: 'failed', reason: commits };
  const isAccepted = statement.accept !== undefined;
  const leaks = !isAccepted && explainLeaks(checkout, view, started, commits);
  if (leaks) return { kind: 'failed', reason: leaks };
  const ignored = started.ignored?.paths;

  const { base, baseline = STRICT_BASELINE } = await findBase(checkout, started, commit, commits, {
    headStart,
    ignored,
  });
  const handIn = {
    id,
    terms,
    baseline,
    start: base,
    commit,
    ownWrites,
    dirty,
    env: statement.env,
    isAccepted,
    headStart,
    ignored,
  };
  const judgement = await notingByproducts(checkout, () => judge(checkout, handIn), dirty);
  judgement.risks.push(...changedSettings(checkout, started));
  const green = judgement.commands
    .filter(({ kind, exitCode }) => kind === 'gate' && exitCode === 0)
    .map(({ name }) => name);
  const work = updateWork(checkout, id, (stored) => {
    stored.intended = readIntentions(statement.message ?? '', judgement.findings, stored);
    stored.account = readAccount(statement.message, stored.account);
    // A gate that has been green must stay green.
    if (stored.baseline) stored.baseline.redGates = stored.baseline.redGates.filter((name) => !green.includes(name));
  });
  const ids = (commits.own.length > 0 ? commits.own : commits.foreign).map((own) => own.id);
  return weigh(judgement, { commits: ids, base: base === work.start ? undefined : base }, view, work, statement);
}

/** Judges what is committed for a started task. Every host, and `harness done`, comes through here. */
export async function judgeWork(checkout: Project, id: string, statement: Statement = {}): Promise<Verdict> {
  const commit = headCommit(checkout.top);
  const verdict = await withHeadStart(checkout, commit, (headStart) =>
    verdictOn(checkout, id, statement, commit, headStart),
  );
  if (verdict.kind === 'passed') return verdict;
  if (transact(checkout, restoreDeletedPlan)) return { kind: 'failed', reason: PLAN_RESTORED };
  return { ...verdict, reason: lines(statement.trouble, verdict.reason) };
}
