// What the main thread and the person do, and what each are told in return.

import type { Project } from '../../plan/project';
import type { RunRequest } from '../../run/begin-end';
import { beginRun, endRun, halt } from '../../run/begin-end';
import { bringUp } from '../../run/bring-up';
import { noteIdle } from '../../run/facts';
import { holdForChanges } from '../../session/clean-stop';
import type { HookEvent } from '../../session/event';
import { ownRun } from '../../session/membership';
import { orient } from '../../session/orientation';
import type { Reply } from '../../session/reply';
import { merge } from '../../session/reply';
import { forgetOldFiles, noteUserFiles } from '../../store/session';
import type { Agent } from '../../store/state';
import { callingOwner, readState, release } from '../../store/state';
import { settledView, transact } from '../../store/transaction';
import { viewOf } from '../../store/view';
import { messageOf, Refusal } from '../../system/errors';
import { operationInProgress } from '../../system/git/repository';
import { listSome } from '../../system/text/text';
import { hasCommits, RECORD_SUBJECT } from '../../task/authorship';
import { claimTask } from '../../task/claim';
import { inPlace, resumeWork } from '../../task/lifecycle';
import { renewLauncher } from '../../verify/git-hook';
import { nextStep } from './dispatch';
import { showNewPlan } from './planner';
import { dismissAgents } from './subagents';

export async function continueRun(
  project: Project,
  event: HookEvent,
  request: Omit<RunRequest, 'owner'>,
): Promise<Reply> {
  if (event.planMode) return { refuse: 'A run edits and commits, which plan mode forbids. Leave plan mode first.' };
  let edits: string[];
  try {
    edits = beginRun(project, { ...request, owner: callingOwner(event.session) });
  } catch (error) {
    return { refuse: `No run was started. ${messageOf(error)}` };
  }
  const broken = await bringUp(project, viewOf(project).settings());
  if (broken) halt(project, broken);
  else await resumeInterruptedWork(project);
  const notice = edits.length > 0 ? `harness: accepted and committed the edits to ${listSome(edits, 5)}` : undefined;
  return merge({ notice }, await nextStep(project));
}

async function resumeInterruptedWork(project: Project): Promise<void> {
  const { state, run } = viewOf(project);
  for (const { task } of state.work.filter((work) => work.top === project.top && hasCommits(project, work))) {
    try {
      await resumeWork(inPlace(project), await claimTask(project, task, { owner: run?.owner, renewTerms: true }));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
  }
}

/** One of our agents has ended, in the foreground or the background. */
export function agentReports(
  project: Project,
  event: HookEvent,
  isThatAgent: (agent: Agent) => boolean,
): Reply | Promise<Reply> {
  if (!ownRun(viewOf(project), event)) return showNewPlan(project, event);
  dismissAgents(project, isThatAgent);
  return nextStep(project);
}

export function personTypes(project: Project, { session }: HookEvent): Reply {
  const hasAgent = readState(project).work.some(({ agent, owner }) => agent && owner?.session === session);
  if (!hasAgent) noteUserFiles(project, session);
  return {};
}

export async function mainThreadStops(project: Project, event: HookEvent): Promise<Reply> {
  if (event.hasLiveAgents || event.planMode) return {};
  const view = viewOf(project);
  const run = ownRun(view, event);
  const refuse = holdForChanges(project, view, event, run !== undefined);
  if (!run || refuse) return { refuse };
  if (view.state.work.some(({ agent }) => agent)) dismissAgents(project, () => true);
  else noteIdle(project);
  const { ended, context, notice } = await nextStep(project);
  return ended ? { notice } : { context, notice };
}

export async function sessionStarts(project: Project, event: HookEvent): Promise<Reply> {
  const view = settledView(project);
  if (event.payload.source !== 'compact') noteUserFiles(project, event.session);
  forgetOldFiles(project);
  renewLauncher(project);
  const step =
    ownRun(view, event) && `A run is on, and this thread only dispatches. ${(await nextStep(project)).context}`;
  return orient(project, view, step);
}

export function sessionEnds(project: Project, event: HookEvent): Reply {
  const { run, work } = readState(project);
  if (![run, ...work].some((held) => held?.owner?.session === event.session)) return {};
  transact(project, (transaction, view) => {
    const own = ownRun(view, event);
    if (own) {
      own.halt = 'The session ended.';
      endRun(transaction, 'halted');
      return;
    }
    const claimed = view.state.work.filter(({ owner }) => owner?.session === event.session);
    for (const held of claimed) release(held);
    if (claimed.length === 0) return;
    transaction.log(`session ended. Unfinished: ${listSome(claimed.map(({ task }) => task))}.`);
    if (!operationInProgress(project)) transaction.commit(`${RECORD_SUBJECT}log unfinished work`);
  });
  return {};
}
