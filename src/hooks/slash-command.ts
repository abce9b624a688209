import { continueRun } from '../hosts/session/main-thread';
import { takeWish } from '../hosts/session/wish';
import type { Project } from '../plan/project';
import type { HookEvent } from '../session/event';
import { text } from '../session/event';
import type { Reply } from '../session/reply';
import { merge } from '../session/reply';
import { updateSession } from '../store/session';
import { messageOf } from '../system/errors';

/** Only a typed command reaches this hook, so only a person can start a run. */
export async function startRun(folder: string, event: HookEvent): Promise<Reply> {
  const { command_name, command_args } = event.payload;
  let taken: ReturnType<typeof takeWish>;
  try {
    taken = takeWish(folder, String(command_name), text(command_args) ?? '', { ...event, hasModule: false });
  } catch (error) {
    return { refuse: `No run was started. ${messageOf(error)}` };
  }
  const [project, wish, notice] = taken;
  return merge({ notice }, await continueRun(project, event, wish));
}

export function slashCommand(project: Project, event: HookEvent): Reply | Promise<Reply> {
  const command = event.payload.command_name;
  if (command === 'harness:docs') updateSession(project, event.session, { isWritingDocs: true });
  return /^harness:(continue|verify|do)$/.test(String(command)) ? startRun(project.root, event) : {};
}
