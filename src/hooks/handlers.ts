// What the small hook bundle loads from the large one.

import type { Project } from '../plan/project';
import type { Rule } from '../rules/rule';
import type { RuleInput } from '../rules/rule-input';
import { type HookEvent, isAgentCall } from '../session/event';
import { NEVER_WRITES } from '../session/note-event';
import type { Reply } from '../session/reply';
import { isUnattended } from '../store/unattended';
import { realPath } from '../system/files/files';
import { AGENTS } from '../task/agents';
import { mayBeInterrupted } from './needs-handler';

/** Loads only what the event needs. */
export async function handle(project: Project, event: HookEvent): Promise<Reply> {
  if (!event.tool || isAgentCall(event) || event.tool === 'AskUserQuestion')
    return isUnattended() ? {} : (await import('./session-events')).sessionEvent(project, event);
  if (event.agentType === AGENTS.evaluator || event.agentType === AGENTS.bootstrapper) {
    const reply = await (await import('../session/tool-calls/on-errand')).errandCall(project, event);
    if (reply) return reply;
  }
  if (event.name !== 'PreToolUse') return (await import('../session/tool-calls/after-tool')).afterTool(project, event);
  if (event.agentType === AGENTS.worker && !NEVER_WRITES.test(event.tool)) {
    const stop = await (await import('../session/tool-calls/stop-worker')).stopIfInterrupted(project, event);
    if (stop.refuse) return stop;
  }
  return event.command
    ? (await import('../session/tool-calls/before-shell')).beforeShell(project, event)
    : (await import('../session/tool-calls/before-file')).beforeFile(project, event);
}

/** Whether `handle` could say or do anything about a tool call. This itself does neither. */
export async function mayAnswer(project: Project, event: HookEvent): Promise<boolean> {
  const isWatched = event.agentType === AGENTS.evaluator || event.agentType === AGENTS.bootstrapper;
  if (isWatched || isAgentCall(event) || event.tool === 'AskUserQuestion' || mayBeInterrupted(project, event))
    return true;
  const isSilent = (reply: Reply): boolean => !Object.values(reply).some(Boolean);
  if (event.name !== 'PreToolUse') return (await import('../session/tool-calls/after-tool')).hasNews(project, event);
  if (event.command) return !(await import('../session/tool-calls/before-shell')).isHarmless(project, event);
  return !isSilent((await import('../session/tool-calls/before-file')).beforeFile(project, event));
}

export async function initProject(event: HookEvent): Promise<Reply> {
  const { rootFor } = await import('../planning/init-project');
  return (await import('../hosts/session/planner')).setUpForPlanning(rootFor(realPath(event.cwd)), event);
}

export async function doFirstJob(event: HookEvent): Promise<Reply> {
  return (await import('./slash-command')).startRun(event.cwd, event);
}

/** `failure` is for the model, and `notice` for the person. */
export async function runRule(rule: Rule, ruleInput: RuleInput): Promise<{ failure?: string; notice?: string }> {
  const { project, payload } = ruleInput;
  const rules = await import('../rules/run-rule');
  const { awaitingYes, listItems } = await import('../plan/approvals');
  const waiting = listItems(awaitingYes(project, [rules.ruleItem(project.root, rule)]));
  if (!waiting) return { failure: await rules.runRule(rule, ruleInput) };
  const isNews = (await import('../store/session')).isFirstTime(project, String(payload.session_id), waiting);
  return isNews ? { notice: `harness: this did not run, as it needs your yes (harness plan --yes): ${waiting}` } : {};
}
