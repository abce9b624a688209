import { homedir } from 'node:os';
import { dirname } from 'node:path';
import { REFUSED_FORMS } from '../../knowledge/permissions/describe';
import type { Project } from '../../plan/project';
import { SETUP_SCRIPT } from '../../plan/project';
import { commitPlan, planProblems } from '../../planning/commit-plan';
import { describePlan } from '../../planning/describe-plan';
import { setUp } from '../../planning/init-project';
import type { HookEvent } from '../../session/event';
import { text } from '../../session/event';
import type { Reply } from '../../session/reply';
import { noteUserFiles, readSession, updateSession } from '../../store/session';
import { viewOf } from '../../store/view';
import { messageOf } from '../../system/errors';
// Planning in a session.
import { realPath } from '../../system/files/files';
import { firstFew, lines, paragraphs } from '../../system/text/text';
import { assertModelsUsable, checkCall } from './models';

const MOST_PLAN_REJECTIONS = 3;

/** The typed command is the person's word for this, so no model has to ask them for it again. */
export function setUpForPlanning(root: string, { planMode, session }: HookEvent): Reply {
  // Neither is a place that anyone means to make a repository of unasked.
  if (planMode || root === realPath(homedir()) || root === dirname(root)) return {};
  try {
    const { project, written } = setUp(root, []);
    updateSession(project, session, { isWritingDocs: false });
    noteUserFiles(project, session);
    const gates = viewOf(project)
      .settings()
      .gates.map(({ name, run }) => `Gate ${name}: ${run}`);
    const notice =
      written.length > 0 ? lines(`harness: set up ${root}, in ${written.join(', ')}.`, ...gates) : undefined;
    return { notice, context: lines('harness: the project is set up.', ...gates) };
  } catch (error) {
    return { context: `harness: the project could not be set up. ${messageOf(error)}` };
  }
}

export function admitPlanner(project: Project, event: HookEvent): Reply {
  const settings = viewOf(project).settings();
  assertModelsUsable(settings, ['bootstrapper']);
  const reply = checkCall(project, event, settings.models.bootstrapper, 'bootstrapper');
  updateSession(project, event.session, { planRejections: 0, request: text(event.input.prompt) });
  return reply;
}

export function plannerStarts(project: Project): Reply {
  return { context: paragraphs(REFUSED_FORMS, viewOf(project).settings().prompts.bootstrapper) };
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
    notice: `${describePlan(viewOf(project), 30).replaceAll('\n\n', '\n')}\nTo spare most permission prompts: harness plan --grant. To approve and start: /harness:continue`,
    context: 'harness: the plan is valid and committed, and the user has been shown it with its commands.',
  };
}
