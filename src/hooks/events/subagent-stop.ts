import { noteSpan } from '../../hosts/session/dispatch';
import { fromTop, LESSONS_FOLDER, LOG_FILE, type Project, SETUP_SCRIPT } from '../../plan/project';
import { commitPlan, planProblems } from '../../planning/commit-plan';
import { isFirstTime, readSession, updateSession } from '../../store/session';
import { type Run, type Work, workOn } from '../../store/state';
import { transact } from '../../store/transaction';
import { viewOf } from '../../store/view';
import { headCommit } from '../../system/git/git';
import { changedPaths } from '../../system/git/read';
import { firstFew, lines } from '../../system/text/text';
import { AGENTS } from '../../task/agents';
import { LESSON_REQUEST } from '../../task/brief';
import { requireWork } from '../../task/claim';
import { recordDone } from '../../task/results';
import { applyReview, flawOfReply } from '../../task/review';
import { submit } from '../../task/submit';
import type { HookEvent } from '../event';
import { ownRun } from '../membership';
import type { Reply } from '../reply';

const MOST_PLAN_REJECTIONS = 3;

function bootstrapperStops(project: Project, { session }: HookEvent): Reply {
  const { planRejections, isWritingDocs, userFiles } = readSession(project, session);
  if (isWritingDocs) return {};
  const problems = firstFew(planProblems(viewOf(project)), 10);
  if (problems.length > 0 && planRejections >= MOST_PLAN_REJECTIONS)
    return { notice: lines('harness: the plan is not valid and was not committed.', ...problems) };
  updateSession(project, session, { planRejections: planRejections + 1, planToShow: problems.length === 0 });
  if (problems.length > 0) return { refuse: lines('The plan is not valid yet:', ...problems, 'Mend it, then finish.') };
  commitPlan(project, !userFiles.includes(project.prefix + SETUP_SCRIPT));
  return {};
}

async function workerStops(project: Project, event: HookEvent, run: Run, work: Work): Promise<Reply> {
  const outcome = await submit(project, work.task, { message: event.lastMessage });
  if (outcome.kind === 'refused') return { refuse: outcome.message };
  noteSpan(project, run, work);
  transact(project, (_, { state }) => Object.assign(workOn(state, work.task) ?? {}, { agent: undefined }));
  const hasLearned =
    outcome.kind !== 'blocked' &&
    work.failures.length > 0 &&
    isFirstTime(project, event.session, `lesson ${work.task}`);
  return hasLearned
    ? {
        context: `Task ${work.task} passes now. It failed at first, so ${LESSON_REQUEST}\nChange nothing else, then finish.`,
      }
    : {};
}

function reviewerStops(project: Project, event: HookEvent, run: Run, work: Work): Reply {
  const flaw = work.submission && flawOfReply(event.lastMessage, work.submission);
  if (flaw && isFirstTime(project, event.session, `verdict ${work.task} ${work.agent?.since}`)) return { refuse: flaw };
  noteSpan(project, run, work);
  transact(project, (transaction, view) => {
    const stored = requireWork(view, work.task);
    const { submission } = stored;
    Object.assign(stored, { agent: undefined, submission: undefined });
    if (!submission) return;
    const since = changedPaths(project.top, submission.commit, headCommit(project.top)).map((path) =>
      fromTop(project, path),
    );
    // A verdict counts only for the commit that the reviewer saw.
    if (
      since.some(
        (path) => !Object.hasOwn(stored.ownWrites, path) && path !== LOG_FILE && !path.startsWith(`${LESSONS_FOLDER}/`),
      )
    ) {
      view.run?.news.push(`${work.task} changed during its review, so the verdict does not count.`);
      if (view.run) view.run.idlePrompts++;
      return;
    }
    const approved = applyReview(transaction, stored, submission, event.lastMessage);
    if (approved) recordDone(transaction, stored, approved);
  });
  return {};
}

export function on(project: Project, event: HookEvent): Reply | Promise<Reply> {
  if (event.agentType === AGENTS.bootstrapper) return bootstrapperStops(project, event);
  const view = viewOf(project);
  const run = ownRun(view, event);
  const work = view.state.work.find(({ agent }) => agent && AGENTS[agent.role] === event.agentType);
  if (!run || !work) return {};
  return work.agent?.role === 'worker'
    ? workerStops(project, event, run, work)
    : reviewerStops(project, event, run, work);
}
