// One sentence, or one issue, becomes one task. No planner is asked.

import { detect } from '../knowledge/detect/detect';
import { describeGates } from '../knowledge/detect/gates/describe-gates';
import { noteShown, YOUR_RIGHTS } from '../plan/approvals';
import { generateId } from '../plan/ids';
import { issueNamed, readIssue } from '../plan/import/github-issue';
import { mask } from '../plan/mask';
import { findProject, type Project, SETUP_SCRIPT } from '../plan/project';
import { isOpen, newTask, type Task } from '../plan/task';
import { itemsOf } from '../run/approval';
import { assertNoRunAtWork } from '../run/begin';
import { transact } from '../store/transaction';
import { viewOf } from '../store/view';
import { BadInput, Refusal } from '../system/errors';
import { RECORD_SUBJECT } from '../system/git/message';
import { digest } from '../system/text/hash';
import { headline, lines, oneLine, printable } from '../system/text/text';
import { takeUpAgain } from '../task/results';
import { addTasks } from './add-tasks';
import { describeCommands } from './describe-plan';
import { isPlaceForProject, setUp } from './init-project';

const LONGEST_TITLE = 120;

type Job = Pick<Task, 'title' | 'body' | 'source'> & { asWritten?: string };

export interface SmallJob {
  project: Project;
  id: string;
  /** Set if the project has just been set up, so that nobody has seen its commands yet. */
  toApprove?: string;
  /** The text of an issue that nobody here has been shown yet. */
  toRead?: string;
}

function readJob(cwd: string, typed: string): Job {
  const text = printable(typed).trim();
  if (!text) throw new BadInput('Say what is to be done, in a sentence or as the number or URL of a GitHub issue.');
  const issue = issueNamed(text);
  if (issue) return readIssue(cwd, issue);
  const title = headline(text.split('\n')[0] ?? '', LONGEST_TITLE);
  return { title, body: title === oneLine(text) ? '' : text, source: `do:${digest(oneLine(text), 16)}` };
}

/** Asking again for an unfinished job takes it up where it was left, blocked or not. */
function taskFor(project: Project, job: Job): { id: string; isNew: boolean } {
  // Taking the lock finishes what a kill cut short, which may be this very job.
  const unfinished = viewOf(project)
    .plan()
    .tasks.filter(isOpen)
    .map(({ id }) => id);
  return transact(project, (transaction, view) => {
    assertNoRunAtWork(view.state);
    const isUnfinished = (task: Task): boolean => isOpen(task) || unfinished.includes(task.id);
    const earlier = view.plan().tasks.find((task) => isUnfinished(task) && task.source === job.source);
    if (earlier?.status === 'blocked') takeUpAgain(transaction, earlier.id);
    if (earlier) return { id: earlier.id, isNew: false };
    const title = mask(project, job.title);
    const task = newTask({ id: generateId(title), title, body: job.body, source: job.source });
    transaction.commit(`${RECORD_SUBJECT}add ${task.id}`);
    addTasks(transaction, [task]);
    return { id: task.id, isNew: true };
  });
}

export function planSmallJob(cwd: string, typed: string): SmallJob {
  const job = readJob(cwd, typed);
  const existing = findProject(cwd);
  const inProject = (project: Project): SmallJob => {
    const { id, isNew } = taskFor(project, job);
    return { project, id, toRead: isNew ? job.asWritten : undefined };
  };
  if (existing) return inProject(existing);
  if (!isPlaceForProject(cwd)) throw new Refusal(`${cwd} is no project. Change to the project's folder first.`);
  const { project, written, leftOut, madeRepository } = setUp(cwd, []);
  const toApprove = lines(
    madeRepository,
    `Set the project up, in ${written.join(', ')}. The job will run these:`,
    describeCommands(viewOf(project)),
    ...describeGates([], leftOut),
    YOUR_RIGHTS,
  );
  noteShown(project, itemsOf(viewOf(project), []));
  return { ...inProject(project), toApprove };
}

export function previewSmallJob(cwd: string, typed: string): string {
  const { title, asWritten } = readJob(cwd, typed);
  const existing = findProject(cwd);
  const { gates = [], leftOut = [] } = existing ? {} : detect(cwd);
  return lines(
    existing
      ? describeCommands(viewOf(existing))
      : lines(`Would set the project up, with ${SETUP_SCRIPT}.`, ...describeGates(gates, leftOut)),
    asWritten,
    `Would do one task: ${title}`,
    'Nothing was started.',
  );
}
