// The main thread's model as a host: it is told which agent to call, and its call is admitted or refused.

import type { Project } from '../../plan/project';
import { endRun } from '../../run/begin-end';
import type { Decision } from '../../run/decide';
import { decide } from '../../run/decide';
import { factsOf, takeNews } from '../../run/facts';
import { sweep } from '../../run/sweep';
import type { HookEvent } from '../../session/event';
import { text } from '../../session/event';
import { ownRun } from '../../session/membership';
import type { Reply } from '../../session/reply';
import type { Role, Run } from '../../store/state';
import { workOn } from '../../store/state';
import { transact } from '../../store/transaction';
import type { View } from '../../store/view';
import { viewOf } from '../../store/view';
import { Refusal } from '../../system/errors';
import { lines } from '../../system/text/text';
import { restoreDeletedPlan } from '../../task/accepted-plan';
import { AGENTS } from '../../task/agents';
import { briefFor, modelFor, roleFor, startAgent } from '../../task/assignment';
import { claimInPlace } from '../../task/claim';

function instructionFor(decision: Decision): string {
  if (decision.kind !== 'work' && decision.kind !== 'review')
    return 'An agent is at work. End your turn; its report will wake you.';
  return `Next: call Agent with subagent_type "${AGENTS[decision.kind === 'work' ? 'worker' : 'reviewer']}" and prompt "${decision.task}".`;
}

/** Moves the run on to the point where the main thread has to act. */
export async function nextStep(project: Project): Promise<Reply & { ended: boolean }> {
  transact(project, restoreDeletedPlan);
  const view = viewOf(project);
  const decision: Decision = view.run ? decide(factsOf(view, view.run)) : { kind: 'end', ending: 'halted' };
  if (decision.kind === 'sweep') return sweep(project).then(() => nextStep(project));
  const ended = decision.kind === 'end';
  const news = takeNews(project).slice(-3);
  if (ended) news.push(transact(project, (transaction) => endRun(transaction, decision.ending)));
  const instruction = ended ? 'The run is over. Tell the user how it went and stop.' : instructionFor(decision);
  return {
    ended,
    context: `harness: ${lines(...news, instruction)}`,
    notice: news.length > 0 ? `harness: ${lines(...news)}` : undefined,
  };
}

/** The task that a dispatching prompt names. It should be the bare id, but models add words. */
function namedTask(view: View, prompt: string, expected: string): string | undefined {
  const ids = new Set(view.plan().tasks.map(({ id }) => id));
  const words = prompt.split(/[^\w.-]+/).map((word) => word.replace(/\.+$/, ''));
  return words.includes(expected) ? expected : words.find((word) => ids.has(word));
}

function dueTask(view: View, run: Run, role: Role, prompt: string): string {
  const decision = decide(factsOf(view, run));
  if (decision.kind === 'wait') throw new Refusal(`One task at a time. ${instructionFor(decision)}`);
  if (decision.kind !== 'work' && decision.kind !== 'review')
    throw new Refusal('The run has no more work to hand out. End your turn.');
  const id = namedTask(view, prompt, decision.task);
  const started = workOn(view.state, decision.task);
  const insists = started || run.first === decision.task;
  if (!id || role !== roleFor(started) || (insists && id !== decision.task))
    throw new Refusal(`That call is not due. ${instructionFor(decision)}`);
  return id;
}

/** The Agent tool takes a model's family, not its full name. */
export function asAlias(model: string | undefined): string | undefined {
  return /opus|sonnet|haiku/.exec(model ?? '')?.[0];
}

export async function admit(project: Project, event: HookEvent): Promise<Reply> {
  // An isolated agent would commit where the judge does not look.
  const { isolation, ...input } = event.input;
  const role = (['worker', 'reviewer'] as const).find((name) => AGENTS[name] === input.subagent_type);
  if (!role) return {};
  const view = viewOf(project);
  const run = ownRun(view, event);
  try {
    if (!run)
      throw new Refusal(
        'This agent works only in a run, and this session has none. The user starts one by typing /harness:continue.',
      );
    const id = dueTask(view, run, role, text(input.prompt) ?? '');
    if (role === 'worker') await claimInPlace(project, run, id, { role, call: event.call, since: Date.now() });
    const model = asAlias(modelFor(view.settings(), startAgent(project, id, event.call))) ?? input.model;
    return { input: { ...input, prompt: briefFor(project, id), model } };
  } catch (error) {
    if (error instanceof Refusal) return { refuse: error.message };
    throw error;
  }
}
