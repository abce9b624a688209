import { indexById, requireTask, waitingFor } from '../plan/graph';
import type { Project } from '../plan/project';
import type { Task } from '../plan/task';
import { claimedElsewhere, sortWorkByBranch } from '../store/branch-work';
import { notingByproducts } from '../store/byproducts';
import type { Agent, Run } from '../store/state';
import { isClaimed, type Owner, planBranch, readState, release, type Work, workOn } from '../store/state';
import { type Transaction, transact } from '../store/transaction';
import type { View } from '../store/view';
import { unique } from '../system/collections';
import { Refusal } from '../system/errors';
import { headCommit } from '../system/git/git';
import { RECORD_SUBJECT } from '../system/git/message';
import { dirtyPaths, ignoredIn } from '../system/git/read';
import { currentBranch } from '../system/git/repository';
import { assertCanCommit } from '../system/git/write';
import { listSome } from '../system/text/text';
import { measureBaseline, termsFor } from '../verify/baseline';
import { hasCommits, workerFiles } from './authorship';
import { dropUnfinishedBranch, park, unpark } from './park';

export interface Claim {
  /** Absent when the task is only made ready for whoever takes it up. */
  owner?: Owner;
  agent?: Agent;
  /** Judge by the plan as it is now, which a person has just accepted. */
  renewTerms?: boolean;
  from?: string;
  env?: Record<string, string>;
}

export function assertStartable(view: View, task: Task): void {
  const { id, status } = task;
  if (status === 'blocked')
    throw new Refusal(
      `Task ${id} is blocked: ${task.reason ?? 'no reason was given'}\nA person can reopen it: harness retry ${id}`,
    );
  if (status !== 'todo') throw new Refusal(`Task ${id} is already ${status}.`);
  const waiting = waitingFor(task, indexById(view.plan().tasks));
  if (waiting.length > 0) throw new Refusal(`Task ${id} is not ready: it waits for ${listSome(waiting)}.`);
  if (view.run?.held.includes(id))
    throw new Refusal(`Task ${id} was added during this run. It waits until a person starts the next one.`);
}

export function requireWork(view: View, id: string): Work {
  const work = workOn(view.state, id);
  const other = !work && view.state.elsewhere?.find(({ task }) => task === id);
  if (other) {
    const there =
      other.top && other.top !== view.home.top ? `in the worktree ${other.top}` : `on the branch ${other.onto}`;
    throw new Refusal(`A task ${id} was started ${there}, and none here. Go on there, or run: harness start ${id}`);
  }
  if (!work)
    throw new Refusal(
      `Task ${id} has not been started. Run: harness start ${id}\nFor work that is already committed, add --from and the commit before it.`,
    );
  return work;
}

/** Moves a task's unfinished work out of the way without blocking it. Its next claim brings it back. */
export function parkUnfinished(transaction: Transaction, work: Work | undefined): void {
  if (!work) return;
  work.parked = park(transaction, work, 'unfinished');
  Object.assign(work, { top: '', branch: undefined, stage: { name: 'working' } });
  release(work);
  if (transaction.pending.move) transaction.commit(`${RECORD_SUBJECT}set ${work.task} aside`);
}

function open(checkout: Project, view: View, task: Task, claim: Claim, dirty: readonly string[]): Work {
  const { state, run } = view;
  const { top } = checkout;
  const head = headCommit(top);

  const branch = currentBranch(checkout);
  const earlier = workOn(state, task.id);
  const inPlace = earlier?.top === top && earlier.branch === branch && !claim.from ? earlier : undefined;
  const leftovers = inPlace ? workerFiles(checkout, state, inPlace, dirty) : [];
  const resumes = inPlace && (leftovers.length > 0 || hasCommits(checkout, inPlace));
  const terms = inPlace && !claim.renewTerms ? inPlace.terms : termsFor(task, view.settings());
  const start = resumes ? inPlace.start : (claim.from ?? head);
  const sameGround = inPlace?.start === start && JSON.stringify(terms) === JSON.stringify(inPlace.terms);
  const isolated = top !== view.home.top;
  // In a slot, whatever is uncommitted before the work was made by init.sh.
  if (isolated) state.byproducts = unique([...state.byproducts, ...dirty]);
  const session = run && claim.owner?.session;
  const watch = resumes ? inPlace.watch : undefined;
  const work: Work = {
    failures: [],
    rejections: 0,
    conflicts: [],
    intended: {},
    ...earlier,
    task: task.id,
    onto: planBranch(view.home, state),
    title: task.title,
    top,
    branch,
    start,
    terms,
    baseline: sameGround ? inPlace.baseline : undefined,
    ownWrites: resumes ? inPlace.ownWrites : {},
    userFiles: isolated ? [] : dirty.filter((path) => !leftovers.includes(path) && !state.byproducts.includes(path)),
    ignored: (resumes && inPlace.ignored) || { paths: ignoredIn(top), at: Date.now() },
    setUpFiles: isolated && dirty.length > 0 ? [...dirty] : undefined,
    watch: session
      ? { sessions: unique([...(watch?.sessions ?? []), session]), since: watch?.since ?? Date.now() }
      : undefined,
    isolated,
    owner: claim.owner,
    agent: claim.agent,
    stage: { name: 'working' },
    ready: false,
    parked: earlier ? earlier.parked : task.parked,
  };
  state.work = [...state.work.filter((other) => other !== earlier), work];
  return work;
}

export function updateWork(project: Project, id: string, change: (work: Work, view: View) => void): Work {
  return transact(project, (_, view) => {
    const work = requireWork(view, id);
    change(work, view);
    return work;
  });
}

/** Claims a task in a worktree, measures how things stand there, and brings back any work that was set aside. */
export async function claimTask(checkout: Project, id: string, claim: Claim): Promise<Work> {
  let dirty: string[] = [];
  let before: Work | undefined;
  let work = transact(checkout, (_, view) => {
    const task = requireTask(view.plan(), id);
    sortWorkByBranch(view);
    const earlier = workOn(view.state, task.id);
    const held = claimedElsewhere(view).find((other) => other.task === task.id);
    assertStartable(view, task);
    assertCanCommit(checkout);
    const isAnothers =
      earlier &&
      isClaimed(earlier) &&
      (earlier.owner?.session !== claim.owner?.session || (earlier.top !== checkout.top && !view.run));
    const holder = isAnothers ? earlier : held;
    if (holder) {
      throw new Refusal(
        `Task ${task.id} is claimed by another session or worktree (${holder.top}). To release it: harness retry ${task.id}`,
      );
    }
    const busy = view.state.work.find(({ agent, top }) => agent && top === checkout.top);
    if (busy && claim.agent)
      throw new Refusal(`The ${busy.agent?.role} of ${busy.task} is still at work. Wait for its report.`);
    dirty = dirtyPaths(checkout.top);
    before = earlier;
    return open(checkout, view, task, claim, dirty);
  });
  if (!work.baseline) {
    const { task, terms, start } = work;
    const baseline = await notingByproducts(
      checkout,
      () => measureBaseline(checkout, task, terms, start, { env: claim.env, dirty }),
      dirty,
    ).catch((error) => {
      // Nothing has begun, and whoever mends the set-up must not be taken for the task's worker.
      transact(checkout, (_, { state }) => {
        state.work = state.work.flatMap((other) => (other.task === task ? (before ?? []) : other));
      });
      throw error;
    });
    work = updateWork(checkout, task, (stored, { run, state }) => {
      const { rewritten = [], redGates, ...rest } = baseline;
      stored.baseline = { ...rest, redGates: redGates.filter((name) => !run?.greenGates.includes(name)) };
      state.byproducts = unique([...state.byproducts, ...rewritten]);
      state.redGates = { onto: stored.onto ?? '', at: Date.now(), names: redGates };
    });
  }
  const { parked } = work;
  const isBack = parked !== undefined && unpark(checkout, parked, work.isolated === true);
  if (!isBack && !work.isolated) return work;
  work = updateWork(checkout, work.task, (stored) => {
    stored.ready = true;
    if (isBack) stored.parked = undefined;
    // The commits that came back are the worker's, though no tool call made them.
    if (stored.watch) stored.watch.since = Date.now();
  });
  if (isBack) dropUnfinishedBranch(checkout, parked.branch);
  return work;
}

/** Claims a task for a run in the user's own worktree. Another task's unfinished commits must not end up under it. */
export function claimInPlace(project: Project, run: Run, id: string, agent?: Agent): Promise<Work> {
  for (const other of readState(project).work) {
    const isInTheWay = other.task !== id && other.top === project.top && other.watch && !other.agent;
    if (isInTheWay)
      transact(project, (transaction) => parkUnfinished(transaction, workOn(transaction.view.state, other.task)));
  }
  return claimTask(project, id, { owner: run.owner, agent, renewTerms: true });
}
