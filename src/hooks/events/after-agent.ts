import { dismissAgent } from '../../hosts/session/dispatch';
import type { Project } from '../../plan/project';
import { viewOf } from '../../store/view';
import { isFields } from '../../system/collections';
import type { HookEvent } from '../event';
import { ownRun } from '../membership';
import type { Reply } from '../reply';
import { reportBack } from '../report-back';

/** A foreground agent has ended. One in the background reports through a prompt instead. */
export function on(project: Project, event: HookEvent): Reply | Promise<Reply> {
  const response = event.payload.tool_response;
  if (isFields(response) && response.status === 'async_launched') return {};
  if (ownRun(viewOf(project), event)) dismissAgent(project, ({ call }) => call === event.call);
  return reportBack(project, event);
}
