// What the small hook bundle loads from the large one.
import type { Project } from '../plan/project';
import type { Rule } from '../rules/rule';
import type { RuleInput } from '../rules/rule-input';
import { lookUp } from '../system/collections';
import { type HookEvent, isAgentCall } from './event';
import type { Reply } from './reply';

type Handler = (project: Project, event: HookEvent) => Reply | Promise<Reply>;

const HANDLERS: Record<string, (event: HookEvent) => Promise<{ on: Handler }>> = {
  SessionStart: () => import('./events/session-start'),
  SessionEnd: () => import('./events/session-end'),
  UserPromptSubmit: () => import('./events/prompt'),
  UserPromptExpansion: () => import('./events/slash-command'),
  PreToolUse: (event) =>
    isAgentCall(event)
      ? import('./events/before-agent')
      : event.command
        ? import('./events/before-shell')
        : import('./events/before-file'),
  PostToolUse: (event) => (isAgentCall(event) ? import('./events/after-agent') : import('./events/after-tool')),
  PostToolUseFailure: () => import('./events/after-agent'),
  SubagentStop: () => import('./events/subagent-stop'),
  Stop: () => import('./events/stop'),
};

export async function handle(project: Project, event: HookEvent): Promise<Reply> {
  return (await lookUp(HANDLERS, event.name)?.(event))?.on(project, event) ?? {};
}

export async function runRule(rule: Rule, ruleInput: RuleInput): Promise<string | undefined> {
  return (await import('../rules/run-rule')).runRule(rule, ruleInput);
}
