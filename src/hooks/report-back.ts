import { advance } from '../hosts/session/dispatch';
import type { Project } from '../plan/project';
import { describePlan } from '../planning/describe-plan';
import { readSession, updateSession } from '../store/session';
import { viewOf } from '../store/view';
import { lines } from '../system/text/text';
import type { HookEvent } from './event';
import { ownRun } from './membership';
import type { Reply } from './reply';

/** The result of the last step and the next call, in a line or two. */
export async function nextStep(project: Project): Promise<Reply & { ended: boolean }> {
  const { kind, news, instruction } = await advance(project);
  return {
    ended: kind === 'end',
    context: `harness: ${lines(...news, instruction)}`,
    notice: news.length > 0 ? `harness: ${lines(...news)}` : undefined,
  };
}

/** What the main thread and the person are told when one of our agents has ended. */
export async function reportBack(project: Project, event: HookEvent): Promise<Reply> {
  const view = viewOf(project);
  if (ownRun(view, event)) return nextStep(project);
  if (!readSession(project, event.session).planToShow) return {};
  updateSession(project, event.session, { planToShow: false });
  return {
    notice: `${describePlan(view, 30).replaceAll('\n\n', '\n')}\nTo run without permission prompts: harness plan --grant. To approve and start: /harness:continue`,
    context: 'harness: the plan is valid and committed, and the user has been shown it with its commands.',
  };
}
