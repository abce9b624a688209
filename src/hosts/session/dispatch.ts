import { requireTask } from '../../plan/graph';
import { recordSpan } from '../../plan/history';
import type { Project } from '../../plan/project';
import { endRun } from '../../run/begin-end';
import { type Decision, decide } from '../../run/decide';
import { situationOf } from '../../run/situation';
import { sweep } from '../../run/sweep';
import { type Role, type Run, type Work, workOn } from '../../store/state';
import { transact } from '../../store/transaction';
import { type View, viewOf } from '../../store/view';
import { Refusal } from '../../system/errors';
import { headCommit } from '../../system/git/git';
import { restoreDeletedPlan } from '../../task/accepted-plan';
import { AGENTS } from '../../task/agents';
import { commitsSince } from '../../task/authorship';
import { compileBrief } from '../../task/brief';
import { claimTask, shelve, updateWork } from '../../task/claim';
import { reviewBrief, wasTurnedDown } from '../../task/review';
import { submit } from '../../task/submit';

export interface Step {
  kind: Decision['kind'];
  /** What happened since the last step. */
  news: string[];
  /** What the main thread should do now. */
  instruction: string;
}

function instructionFor(decision: Decision): string {
  if (decision.kind !== 'work' && decision.kind !== 'review')
    return 'An agent is at work. End your turn; its report will wake you.';
  return `Next: call Agent with subagent_type "${AGENTS[decision.kind === 'work' ? 'worker' : 'reviewer']}" and prompt "${decision.task}".`;
}

/** Moves a session's run on to the point where the main thread has to act. */
export async function advance(project: Project): Promise<Step> {
  transact(project, restoreDeletedPlan);
  const step = transact(project, (transaction, view): Step => {
    const { run } = view;
    const decision: Decision = run ? decide(situationOf(view, run)) : { kind: 'end', ending: 'halted' };
    const news = decision.kind === 'sweep' ? [] : (run?.news.splice(0).slice(-3) ?? []);
    if (decision.kind !== 'end') return { kind: decision.kind, news, instruction: instructionFor(decision) };
    return {
      kind: 'end',
      news: [...news, endRun(transaction, decision.ending)],
      instruction: 'The run is over. Tell the user how it went and stop.',
    };
  });
  if (step.kind !== 'sweep') return step;
  await sweep(project);
  return advance(project);
}

/** Judges work that an earlier run committed and never got recorded, so that it is not done twice. */
export async function judgeInterruptedWork(project: Project): Promise<void> {
  const { state, run } = viewOf(project);
  for (const work of state.work.filter(({ top }) => top === project.top)) {
    if (!run || commitsSince(project, work, headCommit(project.top), []).own.length === 0) continue;
    if (wasTurnedDown(work)) continue;
    try {
      await claimTask(project, work.task, { owner: run.owner, renewTerms: true });
    } catch (error) {
      if (error instanceof Refusal) continue;
      throw error;
    }
    await submit(project, work.task, {}, true);
  }
}

/** The task that a dispatching prompt names. It should be the bare id, but models add words. */
function namedTask(view: View, prompt: string, expected: string): string {
  const ids = new Set(view.plan().tasks.map(({ id }) => id));
  const words = prompt.split(/[^\w.-]+/).map((word) => word.replace(/\.+$/, ''));
  return words.includes(expected) ? expected : (words.find((word) => ids.has(word)) ?? prompt.trim());
}

async function briefWorker(project: Project, run: Run, id: string, agent: Work['agent']): Promise<string> {
  // Another task's unfinished commits must not end up under this one.
  for (const other of viewOf(project).state.work.filter(
    ({ task, top, watch }) => task !== id && top === project.top && watch,
  )) {
    transact(project, (transaction, { state }) => {
      const work = workOn(state, other.task);
      if (work && !work.agent) shelve(transaction, work);
    });
  }
  const work = await claimTask(project, id, { owner: run.owner, agent, renewTerms: true });
  const view = viewOf(project);
  return compileBrief(project, view, requireTask(view.plan(), id), work);
}

/** Admits the main thread's call of one of the run's agents. Returns that agent's real prompt and its model. */
export async function admit(
  project: Project,
  run: Run,
  role: Role,
  prompt: string,
  call?: string,
): Promise<{ prompt: string; model?: string }> {
  const view = viewOf(project);
  const decision = decide(situationOf(view, run));
  if (decision.kind === 'wait') throw new Refusal(`One task at a time. ${instructionFor(decision)}`);
  if (decision.kind !== 'work' && decision.kind !== 'review')
    throw new Refusal('The run has no more work to hand out. End your turn.');
  const id = namedTask(view, prompt, decision.task);
  const insists = decision.kind === 'review' || workOn(view.state, decision.task) || run.first === decision.task;
  const known = view.plan().tasks.some((task) => task.id === id);
  if (!known || (role === 'worker') !== (decision.kind === 'work') || (insists && id !== decision.task)) {
    throw new Refusal(`That call is not due. ${instructionFor(decision)}`);
  }
  const { models, prompts, limits } = view.settings();
  const agent = { role, call, since: Date.now() };
  if (role === 'worker') {
    const isLast = (workOn(view.state, id)?.failures.length ?? 0) >= limits.attempts - 1;
    return {
      prompt: await briefWorker(project, run, id, agent),
      model: (isLast && models.lastAttempt) || models.worker,
    };
  }
  const work = updateWork(project, id, (stored) => Object.assign(stored, { agent, owner: run.owner }));
  if (!work.submission) throw new Refusal(`Task ${id} has nothing to review.`);
  return {
    prompt: reviewBrief(project, requireTask(view.plan(), id), work, work.submission, prompts.reviewer),
    model: models.reviewer,
  };
}

export function noteSpan(project: Project, run: Run, { task, agent }: Work): void {
  if (agent) recordSpan(project, { run: run.id, task, role: agent.role, slot: 1, from: agent.since, to: Date.now() });
}

/** Frees a task whose agent ended without a stop that could be judged, as after an API error. No attempt is spent. */
export function dismissAgent(project: Project, isLost: (agent: NonNullable<Work['agent']>) => boolean): void {
  transact(project, (_, { state, run }) => {
    for (const work of state.work) {
      if (!run || !work.agent || !isLost(work.agent)) continue;
      noteSpan(project, run, work);
      run.news.push(`The ${work.agent.role} of ${work.task} ended without a result.`);
      run.idlePrompts++;
      work.agent = undefined;
    }
  });
}
