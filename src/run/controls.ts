import { waive } from '../acceptance/waive';
import { requireTask } from '../plan/graph';
import { mask } from '../plan/mask';
import type { Project } from '../plan/project';
import type { Standing } from '../plan/verdicts';
import { claimedElsewhere } from '../store/branch-work';
import { isBusy, release, workOn } from '../store/state';
import { addSteering } from '../store/steering';
import { transact } from '../store/transaction';
import { isUnattended } from '../store/unattended';
import { viewOf } from '../store/view';
import { Refusal } from '../system/errors';
import { headline } from '../system/text/text';
import { acceptPlanEdits } from '../task/accepted-plan';
import { claimTask } from '../task/claim';
import { setAside, takeUpAgain } from '../task/results';
import { callerOf, refuseAgent, requirePerson } from './caller';
import { endRun } from './end';

/** Blocks or drops a task. Returns the branch that keeps its work, if it had any. */
export function stopTask(
  project: Project,
  id: string,
  status: 'blocked' | 'dropped',
  typedReason?: string,
): string | undefined {
  const reason = typedReason && mask(project, typedReason);
  return transact(project, (transaction, view) => {
    const task = requireTask(view.plan(), id);
    if (status === 'dropped') requirePerson(view, 'drop a task');
    if (task.status === 'done' && status === 'dropped')
      throw new Refusal(`Task ${task.id} is already done. To take it back: harness undo ${task.id} --drop`);
    if (task.status === 'done' || task.status === 'dropped')
      throw new Refusal(`Task ${task.id} is already ${task.status}.`);
    const work = workOn(view.state, task.id);
    // From its checkout a worker writes nothing of the user's, and a sandbox would not let it.
    const isOwnWorker = project.source && work?.top === project.top && status === 'blocked';
    if (!isOwnWorker) return setAside(transaction, task, status, reason);
    work.givenUp = reason ?? '';
    return undefined;
  });
}

/**
 * Reopens a task with fresh attempts. Work that was set aside has not been judged, so it stays on its branch until the
 * task is next started. Returns that branch.
 */
export async function retryTask(project: Project, id: string): Promise<string | undefined> {
  const { task, isHere } = transact(project, (transaction, view) => {
    const found = requireTask(view.plan(), id);
    const work = workOn(view.state, found.id);
    refuseAgent(view, 'retry a task');
    if (found.status === 'done')
      throw new Refusal(
        `Task ${found.id} is done. harness undo ${found.id} takes it back, and harness check --all --reopen reopens tasks that regressed.`,
      );
    if (work?.agent && view.run)
      throw new Refusal(`The ${work.agent.role} of ${found.id} is at work. End the run first: harness pause`);
    for (const held of claimedElsewhere(view)) if (held.task === found.id && !held.agent) release(held);
    if (found.status !== 'todo') takeUpAgain(transaction, found.id);
    if (!view.run) acceptPlanEdits(transaction, []);
    if (work) {
      release(work);
      Object.assign(work, { failures: [], rejections: 0, conflicts: [], givenUp: undefined });
    }
    const others = view.state.work.filter((other) => other !== work && other.top === project.top);
    return { task: found, isHere: !view.run && work?.top === project.top && !work.parked && others.length === 0 };
  });
  if (!isHere) return task.parked?.branch;
  try {
    await claimTask(project, task.id, { renewTerms: true });
  } catch (error) {
    // It still waits for another task.
    if (!(error instanceof Refusal)) throw error;
  }
  return undefined;
}

/** Returns whether the run has ended already, or nothing if there is none. */
export function pauseRun(project: Project): boolean | undefined {
  return transact(project, (transaction, view) => {
    const { run, state } = view;
    if (!run) return undefined;
    const repeated = run.halt !== undefined;
    run.halt ??= 'The run was paused.';
    // A second pause ends a run whose session was lost without a trace.
    const insists = repeated && ['person', 'outside'].includes(callerOf(view));
    const waits = run.slots !== undefined || (isBusy(state) && !insists);
    if (!waits) endRun(transaction, 'halted');
    return !waits;
  });
}

/** Returns whether a run is on to hear it. */
export function steer(project: Project, text: string): boolean {
  if (isUnattended()) throw new Refusal('Steering is for a person, not for a worker.');
  addSteering(project, headline(mask(project, text), 1000));
  return viewOf(project).run !== undefined;
}

export function waiveRequirement(project: Project, standing: Standing, reason: string): void {
  transact(project, (transaction, view) => {
    requirePerson(view, 'waive a requirement');
    waive(transaction, standing, mask(project, reason));
  });
}
