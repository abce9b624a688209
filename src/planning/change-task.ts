import { requireTask } from '../plan/graph';
import type { Project } from '../plan/project';
import type { Task } from '../plan/task';
import { formatTask } from '../plan/task-file';
import { callerOf, refuseWorker } from '../run/caller';
import { workOn } from '../store/state';
import { transact } from '../store/transaction';
import type { View } from '../store/view';
import { unique } from '../system/collections';
import { BadInput, Refusal } from '../system/errors';
import { RECORD_SUBJECT } from '../system/git/message';
import { firstFew, lines, paragraphs } from '../system/text/text';
import { assertSize, plannedFor, withMaskedWords } from '../task/append';
import { assertCovers, newGraphProblems, noteAddition } from './add-tasks';

const LISTS = ['after', 'checks', 'steps', 'docs', 'paths', 'covers'] as const;

export type TaskFields = Partial<Pick<Task, 'title' | 'body' | 'priority' | 'category' | (typeof LISTS)[number]>>;

function extended(task: Task, fields: TaskFields): TaskFields {
  const lists = LISTS.flatMap((key) => (fields[key] ? [[key, unique([...task[key], ...fields[key]])]] : []));
  return { ...fields, ...Object.fromEntries(lists), ...(fields.body && { body: paragraphs(task.body, fields.body) }) };
}

function assertChangeable(view: View, task: Task, fields: TaskFields): void {
  refuseWorker(view, 'change a task');
  const { id, status } = task;
  // Its proof keeps the checks that it passed, so those can be retired when the request changes.
  const retiresChecks = fields.checks?.length === 0 && !view.run;
  const touchesProof = Object.keys(fields).some((key) => key !== 'covers' && !(key === 'checks' && retiresChecks));
  if (status === 'done' && touchesProof)
    throw new Refusal(`Task ${id} is done, and its proof is for the task as it was. Add a new one: harness add`);
  if (view.run && workOn(view.state, id)?.agent)
    throw new Refusal(
      `Task ${id} is being worked on. To tell its worker and its reviewer something: harness steer "..."`,
    );
}

/**
 * Changes a task and commits it. With `extend`, lists and the body grow instead of being replaced.
 * During a run, a task whose checks change without a person's approval is held for the next one.
 */
export function changeTask(
  project: Project,
  typed: string,
  fields: TaskFields,
  extend = false,
): { task: Task; isHeld: boolean; isStarted: boolean } {
  return transact(project, (transaction, view) => {
    const { run } = view;
    const { tasks } = view.plan();
    const before = requireTask(view.plan(), typed);
    const { id } = before;
    assertChangeable(view, before, fields);
    const changes = withMaskedWords(project, extend ? extended(before, fields) : fields);
    const task = { ...before, ...changes };
    const faults = newGraphProblems(tasks, tasks.with(tasks.indexOf(before), task));
    if (faults.length > 0) throw new BadInput(lines(...firstFew(faults, 10), 'Nothing was changed.'));
    assertCovers(view, [task]);
    assertSize(id, formatTask(task));

    transaction.commit(`${RECORD_SUBJECT}edit ${id}`);
    // Whoever edits a task has seen its requirements as they are now.
    transaction.editTask(id, { ...changes, plannedFor: plannedFor(view, task) });
    transaction.log(`edited ${id}: ${Object.keys(changes).join(', ')}`);
    noteAddition(view, id, withMaskedWords(project, fields));
    const work = workOn(view.state, id);
    // What was judged or reviewed was the task as it stood.
    if (work) Object.assign(work, { stage: { name: 'working' }, title: task.title });
    const hasNewChecks = task.checks.join('\0') !== before.checks.join('\0');
    if (run && hasNewChecks && callerOf(view) !== 'person') run.held = unique([...run.held, id]);
    return { task, isHeld: run?.held.includes(id) ?? false, isStarted: work !== undefined };
  });
}
