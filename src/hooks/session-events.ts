import { admit } from '../hosts/session/dispatch';
import { agentReports, mainThreadStops, personTypes, sessionEnds, sessionStarts } from '../hosts/session/main-thread';
import { admitPlanner, plannerStops } from '../hosts/session/planner';
import { subagentStops } from '../hosts/session/subagents';
import type { Project } from '../plan/project';
import type { HookEvent } from '../session/event';
import { isTaskNotification } from '../session/event';
import type { Reply } from '../session/reply';
import { isFields } from '../system/collections';
import { AGENTS } from '../task/agents';
import { slashCommand } from './slash-command';

/** Routes the events of a session that may drive a run. */
export function sessionEvent(project: Project, event: HookEvent): Reply | Promise<Reply> {
  const { name, input, payload, prompt } = event;
  switch (name) {
    case 'SessionStart':
      return sessionStarts(project, event);
    case 'SessionEnd':
      return sessionEnds(project, event);
    case 'UserPromptExpansion':
      return slashCommand(project, event);
    case 'UserPromptSubmit':
      if (!isTaskNotification(event)) return personTypes(project, event);
      return agentReports(project, event, ({ call }) => prompt.includes(`<tool-use-id>${call}<`));
    case 'PreToolUse':
      return (input.subagent_type === AGENTS.bootstrapper ? admitPlanner : admit)(project, event);
    case 'PostToolUse':
    case 'PostToolUseFailure':
      // An agent in the background reports through a prompt instead.
      if (isFields(payload.tool_response) && payload.tool_response.status === 'async_launched') return {};
      return agentReports(project, event, ({ call }) => call === event.call);
    case 'SubagentStop':
      return (event.agentType === AGENTS.bootstrapper ? plannerStops : subagentStops)(project, event);
    case 'Stop':
      return mainThreadStops(project, event);
    default:
      return {};
  }
}
