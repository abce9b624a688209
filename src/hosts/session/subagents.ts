// How a session's workers and reviewers end.

import { recordSpan } from '../../plan/history';
import type { Project } from '../../plan/project';
import { noteIdle } from '../../run/facts';
import type { HookEvent } from '../../session/event';
import { ownRun } from '../../session/membership';
import type { Reply } from '../../session/reply';
import { isFirstTime } from '../../store/session';
import type { Agent, Run, Work } from '../../store/state';
import { readState, workOn } from '../../store/state';
import { transact } from '../../store/transaction';
import { viewOf } from '../../store/view';
import { AGENTS } from '../../task/agents';
import { LESSON_REQUEST } from '../../task/brief';
import { agentEnded, inPlace } from '../../task/lifecycle';
import { sendBack } from '../../task/news';

function releaseAgent(project: Project, run: Run, { task, agent }: Work): void {
  if (agent) recordSpan(project, { run: run.id, task, role: agent.role, slot: 1, from: agent.since, to: Date.now() });
  transact(project, (_, { state }) => Object.assign(workOn(state, task) ?? {}, { agent: undefined }));
}

/** Frees a task whose agent ended without a stop that could be judged, as after an API error. No attempt is spent. */
export function dismissAgents(project: Project, isLost: (agent: Agent) => boolean): void {
  const { run, work: started } = readState(project);
  for (const work of started) {
    if (!run || !work.agent || !isLost(work.agent)) continue;
    releaseAgent(project, run, work);
    noteIdle(project, `The ${work.agent.role} of ${work.task} ended without a result.`);
  }
}

/** An agent that stops can be sent back to work, which saves starting a new one for the same stage. */
export async function subagentStops(project: Project, event: HookEvent): Promise<Reply> {
  const view = viewOf(project);
  const run = ownRun(view, event);
  const work = view.state.work.find(({ agent }) => agent && AGENTS[agent.role] === event.agentType);
  if (!run || !work) return {};
  const id = work.task;
  const isWorker = work.agent?.role === 'worker';
  const stage = await agentEnded(inPlace(project), id, { ending: 'finished', message: event.lastMessage, refused: [] });
  if (stage?.name === 'reviewing' && stage.reminder) return { refuse: stage.reminder };
  if (stage?.name === 'working' && isWorker)
    return { refuse: sendBack(id, workOn(readState(project), id)?.failures.at(-1) ?? '', true) };
  releaseAgent(project, run, work);
  const hasLearned = isWorker && stage?.name !== 'blocked' && work.failures.length > 0;
  if (!hasLearned || !isFirstTime(project, event.session, `lesson ${id}`)) return {};
  return {
    context: `Task ${id} passes now. It failed at first, so ${LESSON_REQUEST}\nChange nothing else, then finish.`,
  };
}
