import { commandHazards, readCommand } from '../../guard/guard';
import { ownProject } from '../../guard/own-checkout';
import { findPushes } from '../../guard/pushes';
import { sweptUpFiles } from '../../guard/user-files';
import { worksInUsersTree } from '../../guard/users-tree';
import { findProject, type Project } from '../../plan/project';
import { viewOf } from '../../store/view';
import { Refusal } from '../../system/errors';
import { realPath } from '../../system/files/files';
import { findRepository } from '../../system/git/repository';
import type { Invocation } from '../../system/shell/invocation';
import { TooComplex } from '../../system/shell/walk';
import { lines, listSome } from '../../system/text/text';
import type { HookEvent } from '../event';
import { isInRun, workOf } from '../membership';
import { merge, type Reply } from '../reply';
import { checkControls, harnessArguments } from './controls';
import { backToCheckout, type Guarding, guarding, hazardReply } from './guard-call';
import { needsNoPrompt } from './no-prompt';

function spareUserFiles({ view }: Guarding, project: Project, event: HookEvent, calls: readonly Invocation[]): Reply {
  const userFiles = isInRun(view, event) ? (workOf(view, event, project.top)?.userFiles ?? []) : [];
  const swept = sweptUpFiles(project, calls, userFiles);
  if (swept.length === 0) return {};
  return {
    refuse: `This would stage, commit or stash the user's own uncommitted work: ${listSome(swept)}. Name your own files instead: git add FILE, then git commit -m "..." FILE`,
  };
}

function leavesCheckout(project: Project, calls: readonly Invocation[]): boolean {
  // Our own commands work from anywhere, but their output may be sent to a file.
  const asSeen = (call: Invocation): Invocation => (harnessArguments(call) ? { ...call, name: '' } : call);
  return calls.some((call) => worksInUsersTree(project, asSeen(call)));
}

const isPush = ({ name, args }: Invocation): boolean => name === 'git' && args[0] === 'push';

async function gatePushes(project: Project, { fault }: Guarding, calls: readonly Invocation[]): Promise<Reply> {
  if (calls.some(isPush) && fault)
    return { refuse: `Push refused, because the gates cannot be read. ${fault}\nMend the file and push again.` };
  const remarks: string[] = [];
  for (const { cwd, commits } of findPushes(calls)) {
    const isOurs = findRepository(realPath(cwd))?.commonDir === project.commonDir;
    const pushed = isOurs ? project : findProject(cwd);
    if (!pushed) continue;
    const view = viewOf(pushed);
    const { gatePush } = await import('../../verify/push-gates');
    const verdict = await gatePush(pushed, view.settings(), commits, view.run !== undefined);
    if (verdict.refusal) return { refuse: verdict.refusal };
    remarks.push(...verdict.remarks);
  }
  return { context: lines(...remarks) || undefined };
}

/** Whether `beforeShell` would let the command go in silence, and run no gate. */
export function isHarmless(found: Project, event: HookEvent): boolean {
  const project = ownProject(found);
  const guard = guarding(project, event);
  const calls = readCommand(guard.context, event.command ?? '', realPath(event.cwd), event.tool);
  const isPlain = !calls.some((call) => isPush(call) || harnessArguments(call)) && findPushes(calls).length === 0;
  if (!isPlain || leavesCheckout(project, calls)) return false;
  return commandHazards(guard.context, calls).length === 0 && !spareUserFiles(guard, project, event, calls).refuse;
}

export async function beforeShell(found: Project, event: HookEvent): Promise<Reply> {
  const project = ownProject(found);
  const guard = guarding(project, event);
  try {
    const calls = readCommand(guard.context, event.command ?? '', realPath(event.cwd), event.tool);
    if (leavesCheckout(project, calls)) return backToCheckout(project);
    const reply = merge(
      hazardReply(guard, event, commandHazards(guard.context, calls)),
      spareUserFiles(guard, project, event, calls),
      checkControls(project, guard.view, event, calls),
      { allow: !guard.fault && needsNoPrompt(project, event) },
    );
    return reply.refuse ? reply : merge(reply, await gatePushes(project, guard, calls));
  } catch (error) {
    if (error instanceof TooComplex)
      return {
        refuse:
          'This command is nested too deep or too long for the harness guard to follow. Split it into simpler ones.',
      };
    if (error instanceof Refusal && error.message.startsWith('Push refused')) return { refuse: error.message };
    throw error;
  }
}
