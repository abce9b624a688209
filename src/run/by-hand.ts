// `harness start` and `harness done`: a person, or an ordinary session, in the worker's place.

import { requireTask } from '../plan/graph';
import { mask } from '../plan/mask';
import type { Project } from '../plan/project';
import { newTask } from '../plan/task';
import type { Submission, Work } from '../store/state';
import { callingOwner, isBusy, workOn } from '../store/state';
import { settledView, transact } from '../store/transaction';
import { messageOf, Refusal } from '../system/errors';
import { lines } from '../system/text/text';
import { acceptPlanEdits } from '../task/accepted-plan';
import { assertStartable, claimTask } from '../task/claim';
import { judgeWork } from '../task/judge-work';
import { inPlace, moveOn } from '../task/lifecycle';
import { sendBack } from '../task/news';
import { requirePerson } from './caller';
import { retryTask, stopTask } from './controls';

export async function startTask(project: Project, typed: string, from?: string): Promise<Work> {
  const { id, running, run } = transact(project, (transaction, view) => {
    const task = requireTask(view.plan(), typed);
    const work = workOn(view.state, task.id);
    assertStartable(view, task);
    view.settings();
    if (view.run && !work?.agent && (from || view.run.slots || isBusy(view.state)))
      throw new Refusal('A run is on, and it hands out the tasks. A person can end it: harness pause');
    if (!view.run) acceptPlanEdits(transaction, view.state.work);
    return { id: task.id, running: work?.agent && work, run: view.run };
  });
  return running || claimTask(project, id, { owner: run?.owner ?? callingOwner(), from });
}

export type Finish = { id: string } & (
  | { kind: 'done'; submission: Submission }
  | { kind: 'passes'; hollow?: string }
  | { kind: 'already-done' }
);

/** An agent hands its work in by ending its turn. Until then it gets the verdict, and nothing is recorded. */
async function rehearse(project: Project, id: string): Promise<Finish> {
  const verdict = await judgeWork(project, id).catch((error) => {
    // A sandbox may keep the judge from its checkout. The run judges from outside it.
    const advice = 'harness check runs the same commands here. Finish your reply, and the run will judge the work.';
    throw new Refusal(lines(`Task ${id} cannot be judged from here: ${messageOf(error)}`, advice));
  });
  if (verdict.kind === 'failed') throw new Refusal(sendBack(id, verdict.reason, true));
  return { id, kind: 'passes', hollow: verdict.hollow };
}

export async function finishTask(project: Project, typed: string, accept?: string): Promise<Finish> {
  const view = settledView(project);
  if (accept) requirePerson(view, 'accept a weaker proof');
  // A started task is judged even if its file has been deleted or spoilt.
  const isLost = workOn(view.state, typed) && !view.plan().tasks.some(({ id }) => id === typed);
  const { id, status, parked } = isLost ? newTask({ id: typed, title: typed }) : requireTask(view.plan(), typed);
  const work = workOn(view.state, id);
  if (!work && status === 'done') return { id, kind: 'already-done' };
  const isAcceptedAfterAll = !work && status === 'blocked' && accept !== undefined;
  // After `harness retry` the work is still on its own branch.
  const isReopened = isAcceptedAfterAll || (!work && status === 'todo' && parked !== undefined && !view.run);
  if (isReopened) {
    if (isAcceptedAfterAll) await retryTask(project, id);
    if (!view.run) await claimTask(project, id, { renewTerms: true });
  } else if (!work && status !== 'todo')
    throw new Refusal(`Task ${id} is ${status}. A person can reopen it: harness retry ${id}`);
  if (work?.isolated || (work?.agent && view.run && !accept)) return rehearse(project, id);
  if (work && work.top !== project.top) {
    const place = work.top ? `in the worktree ${work.top}` : `set aside. Take it up again: harness start ${id}`;
    throw new Refusal(`The work on ${id} is ${place}`);
  }

  const verdict = await judgeWork(project, id, { accept: accept && mask(project, accept) });
  if (verdict.kind === 'failed' && isReopened) {
    // What did not pass must not stay on the branch.
    stopTask(project, id, 'blocked', verdict.reason);
    throw new Refusal(`Task ${id} is not done, and is blocked again: ${verdict.reason}`);
  }
  if (verdict.kind === 'failed') {
    if (!view.run) await moveOn(inPlace(project), id, verdict);
    throw new Refusal(sendBack(id, verdict.reason, view.run !== undefined));
  }
  const stage = await moveOn(inPlace(project), id, verdict, { accept });
  if (stage.name === 'done') return { id, kind: 'done', submission: stage.submission };
  if (stage.name === 'working') throw new Refusal(sendBack(id, stage.reason ?? '', view.run !== undefined));
  throw new Refusal(
    `Task ${id} passes, and is not done until it has been reviewed. Finish your reply, and the run will call the reviewer.`,
  );
}
