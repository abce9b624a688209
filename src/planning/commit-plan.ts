import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { driftOf, unwantedTasks } from '../acceptance/drift';
import { AIM_FILE, aimFrom } from '../knowledge/aim';
import { graphProblems } from '../plan/graph';
import { mask } from '../plan/mask';
import { type Project, SETUP_SCRIPT } from '../plan/project';
import { isOpen, type Task } from '../plan/task';
import { type Transaction, transact } from '../store/transaction';
import type { View } from '../store/view';
import { unique } from '../system/collections';
import { messageOf } from '../system/errors';
import { RECORD_SUBJECT } from '../system/git/message';
import { findShell } from '../system/process/programs';
import { headline, listSome, plural } from '../system/text/text';
import { acceptPlanEdits } from '../task/accepted-plan';
import { plannedFor } from '../task/append';

const MOST_PARSED = 500;

/** Bash is only asked to read them: nobody has approved these commands yet. */
function unparsable(tasks: readonly Task[]): string[] {
  const checks = tasks.filter(isOpen).flatMap(({ id, checks }) => checks.map((check) => ({ id, check })));
  return checks.slice(0, MOST_PARSED).flatMap(({ id, check }) => {
    const { status, stderr } = spawnSync(findShell(), ['-n'], { input: check, encoding: 'utf8' });
    return status ? [`A check of ${id} cannot be parsed: ${headline(stderr, 200)}`] : [];
  });
}

function faultsAgainstSpec(view: View): string[] {
  const uncovered = driftOf(view).filter(({ kind }) => kind === 'uncovered');
  return [
    ...uncovered.map(
      ({ id }) => `No task covers ${id}. Add one that does, or: harness edit ID --append --covers ${id}`,
    ),
    ...unwantedTasks(view).map(
      ({ id, covers }) => `${id} covers only ${listSome(covers)}, which the spec no longer has: harness drop ${id}`,
    ),
  ];
}

/** The planner has dealt with the spec as it is now, so no task is outdated any more. */
function settleDrift(transaction: Transaction): void {
  const { view } = transaction;
  const known = view.plan().spec?.requirements.map(({ id }) => id) ?? [];
  for (const task of unique(driftOf(view).flatMap(({ outdated }) => outdated))) {
    const covers = task.covers.filter((id) => known.includes(id));
    transaction.editTask(task.id, { covers, plannedFor: plannedFor(view, { ...task, covers }) });
  }
}

export function planProblems(view: View): string[] {
  try {
    view.settings();
    const { tasks, problems } = view.plan();
    if (tasks.length + problems.length === 0) return ['The plan has no tasks. Add them with harness import -'];
    return [...problems, ...graphProblems(tasks), ...unparsable(tasks), ...faultsAgainstSpec(view)];
  } catch (error) {
    return [messageOf(error)];
  }
}

/** Logs and commits a valid plan, with the project's aim, and with init.sh if the planner wrote it. */
export function commitPlan(project: Project, withSetupScript: boolean, request?: string): void {
  transact(project, (transaction, view) => {
    // A run has committed what was added, and believes no other edit.
    if (view.run) return;
    const open = plural(view.plan().tasks.filter(isOpen).length, 'open task');
    transaction.commit(`${RECORD_SUBJECT}plan ${open}`, [AIM_FILE, ...(withSetupScript ? [SETUP_SCRIPT] : [])]);
    if (request && !existsSync(join(project.root, AIM_FILE)))
      transaction.write(AIM_FILE, aimFrom(mask(project, request)));
    acceptPlanEdits(
      transaction,
      view.state.work.filter(({ watch }) => watch),
    );
    settleDrift(transaction);
    view.state.isPlanUntried = true;
    transaction.log(`planned: ${open}`);
  });
}
