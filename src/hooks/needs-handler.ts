import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { mayLeaveCheckout, ownProject } from '../guard/own-checkout';
import { isWorthParsing } from '../guard/worth-parsing';
import { acceptedFolder, DOCS_FOLDER, NOTES_FOLDER, type Project, SETTINGS_FILE } from '../plan/project';
import { EDIT_TOOL } from '../rules/rule-input';
import { type HookEvent, isAgentCall, namedPaths, text } from '../session/event';
import { NEVER_WRITES } from '../session/note-event';
import { leavesProcess } from '../session/tool-calls/background';
import type { State } from '../store/state';
import { readSteering } from '../store/steering';
import { inspect, readCache, realPath } from '../system/files/files';
import { looksSecret } from '../system/files/secret-names';
import { currentBranch, operationInProgress } from '../system/git/repository';
import { AGENTS } from '../task/agents';

/** Secrets of the user's own naming can be told only with the settings in hand. */
function hasOwnSecrets(project: Project): boolean {
  const file = join(project.root, SETTINGS_FILE);
  return (
    inspect(file) !== undefined &&
    /secret.?files"\s*:\s*(?!\s|\[\s*\])/i.test(readFileSync(file, 'utf8').replaceAll('\0', ''))
  );
}

/** Whether a session's worker is about to write after its task, or where the user may be using git. */
export function mayBeInterrupted(project: Project, { agentType, agentId, tool = '' }: HookEvent): boolean {
  if (agentType !== AGENTS.worker || !agentId || project.source || NEVER_WRITES.test(tool)) return false;
  const run = readCache<State>(join(project.stateDir, 'state.json'))?.run;
  if (!run) return false;
  if (run.halt || run.woken?.includes(agentId)) return true;
  return run.branch !== (currentBranch(project) ?? '') || Boolean(operationInProgress(project));
}

function callMayMatter(project: Project, event: HookEvent): boolean {
  const { command, tool, cwd } = event;
  if (command) {
    if (mayLeaveCheckout(project, command, cwd)) return true;
    const mayStageUserFiles = /\b(add|commit)\b/.test(command) && existsSync(acceptedFolder(project));
    const mayBeOurs = /harness(\.cjs)?["']?\s+["'a-z-]/.test(command);
    return tool === 'PowerShell' || mayBeOurs || isWorthParsing(command) || mayStageUserFiles || hasOwnSecrets(project);
  }
  const paths = namedPaths(event);
  const mayEditPlan = (path: string): boolean =>
    EDIT_TOOL.test(tool ?? '') && (/harness[\\/]|hookify\./i.test(path) || project.source !== undefined);
  return (
    paths.some(
      (path) =>
        mayEditPlan(path) || /harness[\\/].*logs/.test(path) || looksSecret(path) || looksSecret(realPath(path)),
    ) ||
    (paths.length > 0 && hasOwnSecrets(project))
  );
}

/** Whether an event could call for more than the rules. It errs towards yes. */
export function needsHandler(project: Project, event: HookEvent): boolean {
  const { name, input, tool } = event;
  if (name.startsWith('Subagent')) return event.agentType?.startsWith('harness:') ?? false;
  if (name === 'Notification') return event.payload.notification_type === 'permission_prompt';
  if (!name.includes('ToolUse')) return name !== 'PreCompact';
  if (isAgentCall(event)) return text(input.subagent_type)?.startsWith('harness:') ?? false;
  if (tool === 'AskUserQuestion') return name === 'PostToolUse';
  if (event.agentType === AGENTS.evaluator || (event.agentType === AGENTS.bootstrapper && name === 'PreToolUse'))
    return true;
  if (name === 'PreToolUse') return callMayMatter(ownProject(project), event) || mayBeInterrupted(project, event);
  const mayBeCovered =
    EDIT_TOOL.test(tool ?? '') && [NOTES_FOLDER, DOCS_FOLDER].some((folder) => existsSync(join(project.root, folder)));
  return name === 'PostToolUse' && (mayBeCovered || leavesProcess(event) || readSteering(project).length > 0);
}
