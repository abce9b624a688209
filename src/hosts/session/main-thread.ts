// What the main thread and the person do, and what each are told in return.

import { lendGrant } from '../../plan/granted';
import type { Project } from '../../plan/project';
import type { Settings } from '../../plan/settings';
import { beginRun } from '../../run/begin';
import { bringUp } from '../../run/bring-up';
import { halt, haltOnTrouble } from '../../run/end';
import { noteIdle } from '../../run/facts';
import { tryNewPlan } from '../../run/try-checks';
import { putAwayCutOff } from '../../run/unattended/recover';
import { holdForChanges } from '../../session/clean-stop';
import type { HookEvent } from '../../session/event';
import { ownRun } from '../../session/membership';
import type { Reply } from '../../session/reply';
import { merge } from '../../session/reply';
import { noteUserFiles } from '../../store/session';
import type { Agent, Work } from '../../store/state';
import { allWork, callingOwner, isBusy, isModuleRun, readState } from '../../store/state';
import { transact } from '../../store/transaction';
import type { View } from '../../store/view';
import { viewOf } from '../../store/view';
import { Halt, messageOf, Refusal } from '../../system/errors';
import { lines, listSome } from '../../system/text/text';
import { hasCommits } from '../../task/authorship';
import { claimTask } from '../../task/claim';
import { inPlace, resumeWork } from '../../task/lifecycle';
import { taskLabel } from '../../task/news';
import { nextStep } from './dispatch';
import { dismissErrand } from './errands';
import { assertModelsUsable } from './models';
import { noteAnswers, noteMode, showNewPlan } from './planner';
import { dismissAgents } from './subagents';
import type { Wish } from './wish';

const NO_MODULE = "harness's hook module is not loaded in this client";

/** Typing the command again undoes a pause, and starts no second agent in the same tree. */
function stillAtWork(project: Project, view: View, { task, agent }: Work): Reply {
  if (!agent?.wasStopped) transact(project, (_, { run }) => Object.assign(run ?? {}, { halt: undefined }));
  const news = `harness: the ${agent?.role} of ${task} is still at work, so nothing new was started.`;
  return {
    notice: lines(news, taskLabel(view, task)),
    context: `${news} End your turn; its report will wake you.`,
  };
}

export async function continueRun(
  project: Project,
  event: HookEvent,
  { jobs = 1, budget, ...request }: Wish,
): Promise<Reply> {
  if (budget)
    return { refuse: `No run was started. ${NO_MODULE}, so costs are not known. Use: harness run --budget ${budget}` };
  let edits: string[];
  try {
    const view = viewOf(project);
    const busy = ownRun(view, event) && view.state.work.find(({ agent }) => agent);
    if (busy) return stillAtWork(project, view, busy);
    if (ownRun(view, event) && isBusy(view.state))
      return {
        notice: 'harness: an agent is still at work, so nothing new was started.',
        context: 'harness: an agent is still at work. End your turn; its report will wake you.',
      };
    const accept = (settings: Settings): void =>
      assertModelsUsable(settings, ['worker', 'reviewer', 'evaluator', 'lastAttempt']);
    edits = beginRun(project, { ...request, owner: callingOwner(event.session), accept });
    lendGrant(project);
  } catch (error) {
    return { refuse: `No run was started. ${messageOf(error)}` };
  }
  if (!request.onlyVerify) await haltOnTrouble(project, () => getReady(project));
  const notice = edits.length > 0 ? `harness: accepted and committed the edits to ${listSome(edits, 5)}` : undefined;
  const serial =
    jobs > 1 ? `${NO_MODULE}, so tasks run one at a time. harness run --jobs ${jobs} needs none.` : undefined;
  return merge({ notice }, { notice: serial, context: serial }, await nextStep(project));
}

/** What a run in the user's own tree does first. */
export async function getReady(project: Project): Promise<void> {
  // A run with checkouts of its own may have been cut off.
  for (const work of allWork(readState(project))) if (work.top && work.isolated) putAwayCutOff(project, work);
  const broken = await bringUp(project, viewOf(project).settings());
  if (broken) throw new Halt(broken);
  await tryNewPlan(project);
  await resumeInterruptedWork(project);
}

async function resumeInterruptedWork(project: Project): Promise<void> {
  const { state, run } = viewOf(project);
  const ours = state.work.filter(({ task, top }) => top === project.top && task === (run?.only ?? task));
  for (const { task } of ours.filter((work) => hasCommits(project, work))) {
    try {
      await resumeWork(inPlace(project), await claimTask(project, task, { owner: run?.owner, renewTerms: true }));
    } catch (error) {
      // A task that cannot be started now keeps its work for later.
      if (error instanceof Halt || !(error instanceof Refusal)) throw error;
    }
  }
}

/** An agent has ended, in the foreground or the background. One that the user killed is not started again. */
export async function agentReports(
  project: Project,
  event: HookEvent,
  isThatAgent: (agent: Pick<Agent, 'call' | 'id'>) => boolean,
  wasKilled = false,
): Promise<Reply> {
  const view = viewOf(project);
  const errand = view.run?.errand;
  if (!ownRun(view, event)) return showNewPlan(project, event);
  if (isModuleRun(view.run)) return {};
  const killed = wasKilled && view.state.work.find(({ agent }) => agent && isThatAgent(agent));
  if (killed) halt(project, `The ${killed.agent?.role} of ${killed.task} was stopped. No attempt was spent.`);
  if (wasKilled && errand && isThatAgent(errand)) halt(project, `The ${errand.role} was stopped.`);
  dismissAgents(project, isThatAgent);
  await dismissErrand(project, isThatAgent);
  return nextStep(project);
}

export function personTypes(project: Project, event: HookEvent): Reply {
  const { session, prompt } = event;
  noteMode(project, event);
  if (!prompt.trimStart().startsWith('/')) noteAnswers(project, session, [prompt]);
  const hasAgent = readState(project).work.some(({ agent, owner }) => agent && owner?.session === session);
  if (!hasAgent) noteUserFiles(project, session);
  return {};
}

export async function mainThreadStops(project: Project, event: HookEvent): Promise<Reply> {
  if (event.hasLiveAgents || event.planMode) return {};
  const view = viewOf(project);
  const run = ownRun(view, event);
  if (isModuleRun(run)) return {};
  const refuse = holdForChanges(project, view, event, run !== undefined);
  if (refuse) return { refuse };
  if (!run) return { notice: showNewPlan(project, event).notice };
  if (view.state.work.some(({ agent }) => agent)) dismissAgents(project, () => true);
  else if (run.errand) await dismissErrand(project, () => true);
  else noteIdle(project);
  const { ending, context, notice } = await nextStep(project);
  // A model that has ignored every prompt to go on gets no further turn.
  if (ending) return ending === 'stalled' ? { notice } : { context, notice };
  return { context, notice: lines(notice, 'harness: the run goes on. To end it, ask for a pause.') };
}
