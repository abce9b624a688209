import { dismissAgent } from '../../hosts/session/dispatch';
import type { Project } from '../../plan/project';
import { noteUserFiles } from '../../store/session';
import { viewOf } from '../../store/view';
import { type HookEvent, isTaskNotification } from '../event';
import { isUnattended, ownRun } from '../membership';
import type { Reply } from '../reply';
import { reportBack } from '../report-back';

export function on(project: Project, event: HookEvent): Reply | Promise<Reply> {
  if (isUnattended()) return {};
  if (!isTaskNotification(event)) {
    if (!viewOf(project).state.work.some(({ agent, owner }) => agent && owner?.session === event.session))
      noteUserFiles(project, event.session);
    return {};
  }
  if (ownRun(viewOf(project), event))
    dismissAgent(project, ({ call }) => event.prompt.includes(`<tool-use-id>${call}<`));
  return reportBack(project, event);
}
