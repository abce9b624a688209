import { describeDifference, unwantedTasks } from '../acceptance/drift';
import { dueForEvaluation, standingsOf } from '../acceptance/standing';
import { approveScripts } from '../checkout/script';
import { graphProblems, requireTask } from '../plan/graph';
import { acceptedFolder, type Project, SPEC_FILE } from '../plan/project';
import type { Settings } from '../plan/settings';
import { readSettings } from '../plan/settings';
import { isOpen } from '../plan/task';
import { sortWorkByBranch } from '../store/branch-work';
import { isBusy, type Owner, type Run, readState, release, type State } from '../store/state';
import { transact } from '../store/transaction';
import { type View, viewOf } from '../store/view';
import { Refusal } from '../system/errors';
import { remove } from '../system/files/files';
import { git, headCommit, runGit } from '../system/git/git';
import { defaultBranch } from '../system/git/remotes';
import { currentBranch } from '../system/git/repository';
import { assertCanCommit, freeBranchName } from '../system/git/write';
import { randomToken } from '../system/text/hash';
import { firstFew, lines } from '../system/text/text';
import { acceptPlanEdits, copyPlan, restoreDeletedPlan } from '../task/accepted-plan';
import { assertStartable } from '../task/claim';
import { assertApproved } from './approval';

export interface RunRequest {
  owner: Owner;
  first?: string;
  only?: string;
  max?: number;
  unattended?: boolean;
  /** Evaluate the product, and build nothing. */
  onlyVerify?: boolean;
  /** Throws if the host cannot work with these settings. */
  accept?: (settings: Settings) => void;
}

export function assertNoRunAtWork(state: State): void {
  const { run } = state;
  if (!run?.owner.process || !(run.slots || isBusy(state))) return;
  throw new Refusal(
    `A run is already at work in ${run.top} (process ${run.owner.process.pid}). Let it finish, or end it: harness pause`,
  );
}

function takeOver({ state }: View, owner: Owner): void {
  const isOurs = owner.session !== undefined && state.run?.owner.session === owner.session;
  if (!isOurs) assertNoRunAtWork(state);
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
  git(top, ['switch', '--quiet', '--create', freeBranchName(top, name)]);
}

function noteDefaultBranch(project: Project, run: Run): void {
  if (!run.branch || defaultBranch(project)?.branch !== run.branch) return;
  const ways =
    'Afterwards, harness pr makes a branch for a pull request; the setting runBranch gives each run its own.';
  run.news.push(`This run commits to ${run.branch}. ${ways}`);
}

function assertVerifiable(view: View): void {
  const standings = standingsOf(view);
  if (
    dueForEvaluation(standings, { began: 0, verifiesSince: Date.now() + 1 }).length > 0 &&
    view.plan().problems.length === 0
  )
    return;
  const reason =
    standings.length > 0
      ? 'Every requirement has a task that is not done, so there is nothing to try yet.'
      : `There is nothing to verify against: ${SPEC_FILE} lists no requirements. /harness:init writes them.`;
  throw new Refusal(view.plan().problems[0] ?? reason);
}

/** What the spec no longer asks for is not built. The rest is, and the evaluator holds it against the new words. */
function noteDrift(view: View, run: Run): void {
  const difference = describeDifference(view);
  run.held.push(...unwantedTasks(view).map(({ id }) => id));
  if (difference) run.news.push(difference);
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

function acceptAndBegin(project: Project, request: RunRequest): string[] {
  const { owner, first, only, max, unattended, onlyVerify, accept } = request;
  transact(project, (transaction, view) => {
    takeOver(view, owner);
    restoreDeletedPlan(transaction);
  });
  return transact(project, (transaction, view) => {
    const { state } = view;
    const id = randomToken(6);
    takeOver(view, owner);
    assertCanCommit(project);
    sortWorkByBranch(view);
    const { edits, distrusted } = acceptPlanEdits(
      transaction,
      state.work.filter(({ watch }) => watch),
    );
    copyPlan(project, distrusted);
    approveScripts(project, headCommit(project.top));
    const settings = readSettings(acceptedFolder(project));
    const { runBranch } = settings;
    accept?.(settings);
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
      only,
      max,
      verifiesSince: onlyVerify ? Date.now() : undefined,
      ...counters,
    };
    state.run = run;
    const accepted = viewOf(project, state);
    assertApproved(accepted);
    const { tasks, problems } = accepted.plan();
    const faults =
      problems.length > 0 ? [] : graphProblems(tasks.map((task) => (isOpen(task) ? task : { ...task, after: [] })));
    if (faults.length > 0) throw new Refusal(lines('The plan cannot be run:', ...firstFew(faults, 10)));
    if (onlyVerify) assertVerifiable(accepted);
    else if (!only) noteDrift(accepted, run);
    if (first) {
      const task = requireTask(accepted.plan(), first);
      assertStartable(accepted, task);
      Object.assign(run, { first: task.id, max: max ?? 1 });
    }
    const closed = new Set(tasks.filter(({ status }) => status !== 'todo').map((task) => task.id));
    state.work = state.work.filter(({ task }) => !closed.has(task));
    for (const work of state.work) if (work.top === project.top) release(work);
    // Unfinished work stays on the branch that it was begun on.
    if (runBranch && !onlyVerify && !state.work.some(({ top }) => top === project.top))
      switchToRunBranch(project, runBranch, id);
    run.branch = currentBranch(project) ?? '';
    for (const work of state.work) work.onto = run.branch;

    if (!runBranch && !onlyVerify) noteDefaultBranch(project, run);
    return edits;
  });
}
