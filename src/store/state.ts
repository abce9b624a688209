import { dirname, join, relative } from 'node:path';
import type { Project } from '../plan/project';
import { usersProject } from '../plan/project';
import { FORMAT_VERSION, refuseNewerFormat } from '../plan/settings';
import type { AcceptedFinding, Parked, Proof } from '../plan/task';
import { badFile } from '../system/errors';
import { isWithin, readBytes } from '../system/files/files';
import { currentBranch, operationInProgress } from '../system/git/repository';
import { identify, isAlive, type ProcessId } from '../system/process/liveness';
import type { Baseline, Terms } from '../verify/baseline';
import type { Judgement } from '../verify/judge';
import type { Notice } from './notify';

export interface Owner {
  session?: string;
  /** Absent when there is no process to watch, as for `harness start` in a terminal. */
  process?: ProcessId;
  /** Where the hook module starts the agents, the id of the client's process. `process` is then the run's own. */
  client?: number;
}

/** What one evaluator is given. */
export interface Evaluation {
  role: 'evaluator';
  /** The ids of the requirements and gaps that it judges. */
  items: string[];
  commit: string;
  /** Its checkout, with the variables for it and the files that setting it up wrote. */
  top: string;
  env: Record<string, string>;
  rewritten: string[];
  /** A hash of the names of its installed packages. */
  packages?: string;
  port: number;
  /** The name of the folder for its commands and pictures. */
  evidence: string;
  /** What its brief says of that set-up. */
  notes: string[];
}

/** An agent at work on no started task: an evaluator, or the planner with a task that it may split. */
export type Errand = Pick<Agent, 'since' | 'call' | 'id'> & (Evaluation | { role: 'bootstrapper'; task: string });

export interface Run {
  id: string;
  owner: Owner;
  /** The worktree whose branch the run builds. */
  top: string;
  /** That branch; empty on a detached HEAD. */
  branch?: string;
  start: string;
  began: number;
  /** The worktrees of `harness run`. A run inside a session has none. */
  slots?: string[];
  first?: string;
  /** The one task of a small job. The rest of the plan is no concern of this run. */
  only?: string;
  max?: number;
  done: string[];
  blocked: string[];
  blockedInARow: number;
  idlePrompts: number;
  /** What the user has added to the plan during the run. It is in no requirement, so the evaluator is told. */
  additions?: { task: string; text: string }[];
  /** Tasks added during the run. No person has seen their commands, so they wait for the next one. */
  held: string[];
  reopened: string[];
  /** Gates that have passed in this run and must stay green. */
  greenGates: string[];
  /** The checks of finished tasks were rerun, and nothing has been finished since. */
  swept: boolean;
  errand?: Errand;
  /** The ids of finished agents that the client has started again. They may change nothing. */
  woken?: string[];
  /** Tasks that ran out of attempts and have yet to go to the planner. */
  toSplit?: string[];
  /** The times that tasks were made for what is unmet. */
  mendings?: number;
  /** Requirements on which an evaluator's answer did not count, with the reason. Another is asked once. */
  askAgain?: Record<string, string>;
  /** Set in a run that builds nothing, and has every verdict from before this time given anew. */
  verifiesSince?: number;
  /** Its session was cleared, and the next one of the same client takes it over. */
  isCleared?: boolean;
  /** Why no more work may start. */
  halt?: string;
  /** What the person has not been told yet. The first line of each says it in short. */
  news: string[];
  /** What the next process outside a sandbox gives to the `notify` command. */
  unsent?: Notice[];
}

/** Work that the judge has passed. */
export interface Submission extends Judgement {
  commits: string[];
  /** What the change is compared with, where that is not the task's start. */
  base?: string;
  reviewDue: boolean;
  approved?: boolean;
  accepted: AcceptedFinding[];
}

export type Role = 'worker' | 'reviewer';

/** Where a started task is. The ways from one stage to the next are in `task/stages.ts`. */
export type Stage =
  /** `reason` is why the work has just been sent back. */
  | { name: 'working'; reason?: string }
  | { name: 'judging' }
  | { name: 'reviewing'; submission: Submission; reminder?: string }
  | { name: 'landing'; submission: Submission };

export interface Agent {
  role: Role;
  since: number;
  /** In a session: the tool call that started it, and the client's name for it. */
  call?: string;
  id?: string;
  /** The commit at which the judge last sent it back. */
  sentBackAt?: string;
  /** It was told to stop, so what it hands in is not judged. */
  wasStopped?: boolean;
}

/** A worker's own words on what it built, what it did not try, and what else it saw. */
export type Account = Pick<Proof, 'summary' | 'untried' | 'noticed'>;

/** A started task. It outlives its claim, so that attempts add up and committed work is not redone. */
export interface Work {
  task: string;
  /** The user's branch whose plan has the task; empty on a detached HEAD. Another may have a task with the same id. */
  onto?: string;
  title?: string;
  stage: Stage;
  top: string;
  branch?: string;
  start: string;
  terms: Terms;
  baseline?: Baseline;
  /** Hashes of the plan files that harness wrote since `start`, by path. */
  ownWrites: Record<string, string>;
  /** Uncommitted files that are the user's. */
  userFiles: string[];
  /** What git ignored in its tree when it began. None of that goes into a commit. */
  ignored?: { paths: string[]; at: number };
  /** In a slot: the uncommitted files that setting it up has made or rewritten. */
  setUpFiles?: string[];
  /** The sessions whose tool calls tell the worker's changes from the user's, and since when. */
  watch?: { sessions: string[]; since: number };
  /** Nobody but the worker writes in this worktree. */
  isolated?: boolean;
  /** The slot has been set up in full, so what is in it from now on is the worker's. */
  ready?: boolean;
  /** Why a worker in a checkout of its own gives the task up. The run blocks it once that worker has ended. */
  givenUp?: string;
  /** The claim. */
  owner?: Owner;
  agent?: Agent;
  failures: string[];
  /** Reviews that were not approvals. */
  rejections: number;
  /** For each time that it could not land, the files in conflict. */
  conflicts: string[];
  /** The worker's reason for each finding that it calls intended; empty until it gives one. */
  intended: Record<string, string>;
  /** The evidence with which it was sent back because nothing turned its checks red. That happens once. */
  hollow?: string;
  account?: Account;
  /** Earlier work that is on a branch and not in this tree. */
  parked?: Parked;
}

/** Moves a branch and its working tree. What `paths` hold before that is safe in `snapshot`. */
export interface Move {
  top: string;
  head: string;
  target: string;
  snapshot: string;
  paths: string[];
  /** The user's own files, which leave the commits but stay on disk. */
  spared: string[];
}

/** A change that is decided and not yet fully carried out. Whoever takes the lock next finishes it. */
export interface Pending {
  top: string;
  move?: Move;
  /** The rest is true only of the moved branch, so it is given up if someone's commit has come before the move. */
  needsMove?: boolean;
  /** The branch that then keeps the move's target. */
  keptOn?: string;
  files: [path: string, text: string][];
  log: string;
  commit?: { message: string; paths: string[] };
}

export interface State {
  version: number;
  run?: Run;
  lastRun?: { id: string; ended: number; summary: string };
  /** The tasks that were started on the branch at hand. */
  work: Work[];
  /** Those of other branches. The file holds both as one list. */
  elsewhere?: Work[];
  /** Where the repository was when this was saved. */
  commonDir?: string;
  /** The gates that were red when a task last began. */
  redGates?: { onto: string; at: number; names: string[] };
  /** Untracked files that gates, checks or init.sh made: neither the user's nor an agent's. */
  byproducts: string[];
  /** The planner has written checks that have not been run yet. */
  isPlanUntried?: true;
  pending?: Pending;
}

export function stateFile(project: Project): string {
  return join(project.stateDir, 'state.json');
}

/** The first release stored no stage, only the submission once there was one. */
function withStage({ submission, ...work }: Work & { submission?: Submission & Account }): Work {
  const name = work.isolated ? 'landing' : 'reviewing';
  const stage: Stage = work.stage ?? (submission ? { name, submission } : { name: 'working' });
  const onto = work.top && !work.isolated ? (work.branch ?? '') : undefined;
  return {
    onto,
    account: submission && { summary: submission.summary },
    ...work,
    stage,
    conflicts: work.conflicts ?? [],
  };
}

/** After the project's folder was renamed or copied, the paths in its state lead to the old place. */
function relocate(state: State, { commonDir }: Project): void {
  const [from, to] = [dirname(state.commonDir ?? commonDir), dirname(commonDir)];
  if (from === to) return;
  for (const holder of [...state.work, state.pending, state.pending?.move])
    if (holder?.top && isWithin(holder.top, from)) holder.top = join(to, relative(from, holder.top));
  // Its process, if it lives, can no longer reach this state.
  for (const work of state.work.filter(({ owner }) => owner?.process)) release(work);
  state.run = undefined;
}

/** The branch whose plan counts. A run keeps its own when the user switches away. */
export function planBranch(project: Project, state: State): string {
  return runIn(project, state)?.branch ?? currentBranch(usersProject(project)) ?? '';
}

function splitByBranch(state: State, project: Project): State {
  if (state.work.length === 0) return state;
  const branch = planBranch(project, state);
  // A rebase leaves its branch for a while.
  const isRebasing = branch === '' && operationInProgress(project) !== undefined;
  const isHere = ({ onto = branch, top }: Work): boolean => onto === branch || (isRebasing && top === project.top);
  return { ...state, work: state.work.filter(isHere), elsewhere: state.work.filter((work) => !isHere(work)) };
}

export function allWork({ work, elsewhere = [] }: State): Work[] {
  return [...work, ...elsewhere];
}

export function formatState(project: Project, state: State): string {
  const { commonDir } = usersProject(project);
  return JSON.stringify({ ...state, work: allWork(state), elsewhere: undefined, commonDir });
}

export function readState(project: Project): State {
  const file = stateFile(project);
  const text = readBytes(file)?.toString() ?? '{}';
  let stored: Partial<State>;
  try {
    stored = JSON.parse(text);
  } catch {
    throw badFile(file, 'the run state is damaged. Delete this file; tasks, commits and branches are not in it.');
  }
  refuseNewerFormat(stored, file);
  const state = { version: FORMAT_VERSION, byproducts: [], ...stored, work: stored.work?.map(withStage) ?? [] };
  relocate(state, usersProject(project));
  return splitByBranch(state, project);
}

/** The Claude Code session that started this process, if one did. */
export function callingOwner(session = process.env.CLAUDE_CODE_SESSION_ID): Owner {
  const pid = Number(process.env.CLAUDE_PID);
  return { session, process: session && pid ? identify(pid) : undefined };
}

export function isGone(owner: Owner): boolean {
  return owner.process !== undefined && !isAlive(owner.process);
}

/** The live run that this worktree is part of. */
export function runIn(project: Project, { run }: State): Run | undefined {
  const evaluatesHere = run?.errand?.role === 'evaluator' && run.errand.top === project.top;
  const includes = run && (run.top === project.top || run.slots?.includes(project.top) || evaluatesHere);
  return includes && !isGone(run.owner) ? run : undefined;
}

/** Whether the hook module starts this run's agents, so that the main thread has no part in it. */
export function isModuleRun(run: Run | undefined): boolean {
  return run?.owner.client !== undefined;
}

/** Whether a run is in the middle of something. */
export function isBusy(state: State): boolean {
  return isModuleRun(state.run) || state.run?.errand !== undefined || allWork(state).some(({ agent }) => agent);
}

export function workOn(state: State, id: string): Work | undefined {
  return state.work.find(({ task }) => task === id);
}

export function isClaimed({ owner }: Work): boolean {
  return owner !== undefined && !isGone(owner);
}

export function release(work: Work): void {
  work.owner = undefined;
  work.agent = undefined;
}
