import { join, resolve } from 'node:path';
import { toolHazards } from '../../guard/guard';
import { ownProject } from '../../guard/own-checkout';
import { isInUsersTree } from '../../guard/users-tree';
import { isPlanFile, type Project, RULES_FOLDER } from '../../plan/project';
import { EDIT_TOOL } from '../../rules/rule-input';
import { readSession } from '../../store/session';
import { isUnattended, isUnattendedPlanner } from '../../store/unattended';
import { inspect, isWithin, realPath, relativePath } from '../../system/files/files';
import { AGENTS } from '../../task/agents';
import { type HookEvent, namedPaths } from '../event';
import { isInRun } from '../membership';
import type { Reply } from '../reply';
import { backToCheckout, guarding, hazardReply } from './guard-call';

function editsPlan(project: Project, { tool = '', file, cwd }: HookEvent): boolean {
  if (!file || !EDIT_TOOL.test(tool)) return false;
  const path = realPath(resolve(cwd, file));
  const local = relativePath(project.root, path).toLowerCase();
  return (
    isPlanFile(local) ||
    local.startsWith(`${RULES_FOLDER}/`) ||
    local.startsWith('.claude/hookify.') ||
    isWithin(path, project.stateDir)
  );
}

function overwritesDocument(project: Project, { tool = '', file, cwd, agentType, session }: HookEvent): boolean {
  const isExisting = file?.endsWith('.md') && EDIT_TOOL.test(tool) && inspect(resolve(cwd, file));
  return Boolean(isExisting && agentType === AGENTS.bootstrapper && readSession(project, session).isWritingDocs);
}

export function beforeFile(found: Project, event: HookEvent): Reply {
  const project = ownProject(found);
  if (overwritesDocument(project, event))
    return { refuse: 'A document that exists is never overwritten. Leave it, and say in your report what it lacks.' };
  // In a session, the client's permissions are for the user's tree, wherever an agent works.
  if (event.file && EDIT_TOOL.test(event.tool ?? '') && isInUsersTree(project, resolve(event.cwd, event.file)))
    return backToCheckout(project);
  const guard = guarding(project, event);
  // The planner of harness run --spec works before the run, and the plan is its to write.
  const isPlanning = isUnattendedPlanner() && !guard.view.state.run;
  if (editsPlan(project, event) && isInRun(guard.view, event) && !isPlanning) {
    const isChat = !event.agentId && !isUnattended();
    const advice = isChat
      ? 'To change a task for the user: harness edit ID (see --help).'
      : 'If one is wrong, say so: harness block ID --reason "..."';
    return {
      refuse: `The spec, tasks, gates and rules say when work is done, so their files are not edited during a run. ${advice}`,
    };
  }
  // Briefs and logs lie outside the session's folder in a linked worktree, or when the project is in a subfolder.
  const logs = realPath(join(project.stateDir, 'logs'));
  if (event.tool === 'Read' && event.file && isWithin(realPath(resolve(event.cwd, event.file)), logs))
    return { allow: true };
  return hazardReply(guard, event, toolHazards(guard.context, namedPaths(event), event.cwd));
}
