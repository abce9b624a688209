// Planning in a session.

import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describeDifference } from '../../acceptance/drift';
import { REFUSED_FORMS } from '../../knowledge/permissions/describe';
import type { Project } from '../../plan/project';
import { SETUP_SCRIPT, SPEC_FILE } from '../../plan/project';
import { commitPlan, planProblems } from '../../planning/commit-plan';
import { showPlan } from '../../planning/describe-plan';
import { isGranted, lastingRules } from '../../planning/grant';
import { isPlaceForProject, setUp } from '../../planning/init-project';
import { keepRequest, readRequest } from '../../planning/request';
import type { HookEvent } from '../../session/event';
import { text } from '../../session/event';
import type { Reply } from '../../session/reply';
import { noteUserFiles, readSession, updateSession } from '../../store/session';
import { viewOf } from '../../store/view';
import { isFields } from '../../system/collections';
import { messageOf } from '../../system/errors';
import { firstFew, lines, paragraphs } from '../../system/text/text';
import { assertModelsUsable, checkCall } from './models';

const MOST_PLAN_REJECTIONS = 3;
const MOST_ANSWERS = 20;

export function noteMode(project: Project, { session, autoMode, payload }: HookEvent): void {
  const neverPrompts = autoMode || payload.permission_mode === 'bypassPermissions';
  if (neverPrompts !== (readSession(project, session).neverPrompts ?? false))
    updateSession(project, session, { neverPrompts });
}

/** The typed command is the person's word for this, so no model has to ask them for it again. */
export function setUpForPlanning(root: string, event: HookEvent): Reply {
  const { planMode, session, payload, cwd } = event;
  if (planMode || !isPlaceForProject(root)) return {};
  try {
    const { project, written, madeRepository } = setUp(root, []);
    const warnings: string[] = [];
    const words = readRequest(project, text(payload.command_args) ?? '', cwd, (problem) =>
      warnings.push(`harness: the spec will name the file, and not hold its words. ${problem}`),
    );
    updateSession(project, session, { isWritingDocs: false, asked: { words, answers: [] } });
    noteUserFiles(project, session);
    noteMode(project, event);
    const gates = viewOf(project)
      .settings()
      .gates.map(({ name, run }) => `Gate ${name}: ${run}`);
    const difference = describeDifference(viewOf(project));
    const notice = lines(
      written.length > 0 &&
        lines(`harness: set up ${basename(root)}, in ${written.join(', ')}.`, madeRepository, ...gates),
      difference && `harness: ${difference}`,
      ...warnings,
    );
    return { notice: notice || undefined, context: lines('harness: the project is set up.', ...gates, difference) };
  } catch (error) {
    return { context: `harness: the project could not be set up. ${messageOf(error)}` };
  }
}

/** What the user says between /harness:init and its plan is part of the request. */
export function noteAnswers(project: Project, session: string, said: readonly string[]): void {
  const { asked } = readSession(project, session);
  if (asked)
    updateSession(project, session, { asked: { ...asked, answers: [...asked.answers, ...said].slice(-MOST_ANSWERS) } });
}

export function questionsAnswered(project: Project, { session, payload }: HookEvent): Reply {
  const answers = isFields(payload.tool_response) && payload.tool_response.answers;
  const pairs = Object.entries(isFields(answers) ? answers : {});
  noteAnswers(
    project,
    session,
    pairs.map(([question, answer]) => `${question}\n${answer}`),
  );
  return {};
}

/** A spec that cannot be read is reported as a fault of the plan. */
function keepWhatWasAsked(project: Project, session: string): void {
  const { asked, isWritingDocs } = readSession(project, session);
  const view = viewOf(project);
  const isReadable = view.plan().spec || !existsSync(join(project.root, SPEC_FILE));
  if (asked && !isWritingDocs && !view.run && isReadable) keepRequest(project, asked);
}

export function admitPlanner(project: Project, event: HookEvent): Reply {
  const settings = viewOf(project).settings();
  assertModelsUsable(settings, ['bootstrapper']);
  const reply = checkCall(project, event, settings.models.bootstrapper, 'bootstrapper');
  updateSession(project, event.session, { planRejections: 0, request: text(event.input.prompt) });
  keepWhatWasAsked(project, event.session);
  return reply;
}

export function plannerStarts(project: Project): Reply {
  const view = viewOf(project);
  return { context: paragraphs(describeDifference(view), REFUSED_FORMS, view.settings().prompts.bootstrapper) };
}

export function plannerStops(project: Project, { session }: HookEvent): Reply {
  const { planRejections, isWritingDocs, userFiles, request } = readSession(project, session);
  if (isWritingDocs) return {};
  // The planner may have written the file anew.
  keepWhatWasAsked(project, session);
  const problems = firstFew(planProblems(viewOf(project)), 10);
  if (problems.length > 0 && planRejections >= MOST_PLAN_REJECTIONS)
    return { notice: lines('harness: the plan is not valid and was not committed.', ...problems) };
  updateSession(project, session, { planRejections: planRejections + 1, planToShow: problems.length === 0 });
  if (problems.length > 0) return { refuse: lines('The plan is not valid yet:', ...problems, 'Mend it, then finish.') };
  commitPlan(project, !userFiles.includes(project.prefix + SETUP_SCRIPT), request);
  updateSession(project, session, { asked: undefined });
  return {};
}

export function showNewPlan(project: Project, { session }: HookEvent): Reply {
  const { planToShow, neverPrompts } = readSession(project, session);
  if (!planToShow) return {};
  updateSession(project, session, { planToShow: false });
  const view = viewOf(project);
  const offer =
    neverPrompts || isGranted(view, lastingRules(view))
      ? ''
      : 'To spare most permission prompts: harness plan --grant. ';
  return {
    notice: `${showPlan(view, 30).replaceAll('\n\n', '\n')}\n${offer}To approve and start: /harness:continue`,
    context: 'harness: the plan is valid and committed, and the user has been shown it with its commands.',
  };
}
