// The bootstrapper in a session.

import type { Project } from '../../plan/project';
import { SETUP_SCRIPT } from '../../plan/project';
import { commitPlan, planProblems } from '../../planning/commit-plan';
import { describePlan } from '../../planning/describe-plan';
import type { HookEvent } from '../../session/event';
import { text } from '../../session/event';
import type { Reply } from '../../session/reply';
import { readSession, updateSession } from '../../store/session';
import { viewOf } from '../../store/view';
import { firstFew, lines } from '../../system/text/text';
import { assertModelsUsable, checkCall } from './models';

const MOST_PLAN_REJECTIONS = 3;

export function admitPlanner(project: Project, event: HookEvent): Reply {
  const settings = viewOf(project).settings();
  assertModelsUsable(settings, ['bootstrapper']);
  const reply = checkCall(project, event, settings.models.bootstrapper, 'bootstrapper');
  updateSession(project, event.session, { planRejections: 0, request: text(event.input.prompt) });
  return reply;
}

export function plannerStarts(project: Project): Reply {
  return { context: viewOf(project).settings().prompts.bootstrapper };
}

export function plannerStops(project: Project, { session }: HookEvent): Reply {
  const { planRejections, isWritingDocs, userFiles, request } = readSession(project, session);
  if (isWritingDocs) return {};
  const problems = firstFew(planProblems(viewOf(project)), 10);
  if (problems.length > 0 && planRejections >= MOST_PLAN_REJECTIONS)
    return { notice: lines('harness: the plan is not valid and was not committed.', ...problems) };
  updateSession(project, session, { planRejections: planRejections + 1, planToShow: problems.length === 0 });
  if (problems.length > 0) return { refuse: lines('The plan is not valid yet:', ...problems, 'Mend it, then finish.') };
  commitPlan(project, !userFiles.includes(project.prefix + SETUP_SCRIPT), request);
  return {};
}

export function showNewPlan(project: Project, { session }: HookEvent): Reply {
  if (!readSession(project, session).planToShow) return {};
  updateSession(project, session, { planToShow: false });
  return {
    notice: `${describePlan(viewOf(project), 30).replaceAll('\n\n', '\n')}\nTo run without permission prompts: harness plan --grant. To approve and start: /harness:continue`,
    context: 'harness: the plan is valid and committed, and the user has been shown it with its commands.',
  };
}
