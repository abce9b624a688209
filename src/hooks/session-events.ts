import { admit } from '../hosts/session/dispatch';
import { admitErrand, errandStartsOrStops } from '../hosts/session/errands';
import { agentReports, mainThreadStops, personTypes } from '../hosts/session/main-thread';
import { admitPlanner, plannerStarts, plannerStops, questionsAnswered } from '../hosts/session/planner';
import { seatAgent } from '../hosts/session/seat';
import { sessionEnds, sessionStarts } from '../hosts/session/start-end';
import { subagentStarts, subagentStops } from '../hosts/session/subagents';
import { mask } from '../plan/mask';
import type { Project } from '../plan/project';
import type { HookEvent } from '../session/event';
import { isReport } from '../session/event';
import type { Reply } from '../session/reply';
import { sessionWaits } from '../session/waiting';
import type { Agent } from '../store/state';
import { isFields } from '../system/collections';
import { Refusal } from '../system/errors';
import { AGENTS } from '../task/agents';
import { slashCommand } from './slash-command';

/** Routes the events of a session that may drive a run. */
export async function sessionEvent(project: Project, heard: HookEvent): Promise<Reply> {
  const isKept = /^(SubagentStop|StopFailure)$/.test(heard.name);
  const event = isKept ? { ...heard, lastMessage: mask(project, heard.lastMessage) } : heard;
  const { name, input, payload, prompt } = event;
  const isPlanner = (input.subagent_type ?? event.agentType) === AGENTS.bootstrapper;
  if (name === 'SubagentStart') seatAgent(project, event);
  const ofErrand = name.startsWith('Subagent') && (await errandStartsOrStops(project, event));
  if (ofErrand) return ofErrand;
  switch (name) {
    case 'SessionStart':
      return sessionStarts(project, event);
    case 'SessionEnd':
      return sessionEnds(project, event);
    case 'UserPromptExpansion':
      return slashCommand(project, event);
    case 'UserPromptSubmit': {
      if (!isReport(event)) return personTypes(project, event);
      // An agent's own words follow the head, and could name anything.
      const [head = ''] = prompt.trimStart().split(/<summary>|(?<=^<agent-message.*)\n/);
      const isThatAgent = ({ call, id }: Pick<Agent, 'call' | 'id'>): boolean =>
        head.includes(`>${call}<`) || head.includes(`>${id}<`);
      return agentReports(project, event, isThatAgent, head.includes('<status>killed<'));
    }
    case 'PreToolUse':
      try {
        return (
          (await admitErrand(project, event)) ??
          (isPlanner ? admitPlanner(project, event) : await admit(project, event))
        );
      } catch (error) {
        if (error instanceof Refusal) return { refuse: error.message };
        throw error;
      }
    case 'SubagentStart':
      return isPlanner ? plannerStarts(project) : subagentStarts(project, event);
    case 'PostToolUse':
    case 'PostToolUseFailure':
      if (event.tool === 'AskUserQuestion') return questionsAnswered(project, event);
      // An agent in the background reports through a prompt instead.
      if (isFields(payload.tool_response) && payload.tool_response.status === 'async_launched') return {};
      return agentReports(project, event, ({ call }) => call === event.call);
    case 'SubagentStop':
      return (isPlanner ? plannerStops : subagentStops)(project, event);
    case 'Stop':
      return mainThreadStops(project, event);
    case 'Notification':
    case 'StopFailure':
      return sessionWaits(project, event);
    default:
      return {};
  }
}
