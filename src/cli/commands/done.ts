import type { Command } from 'commander';
import { requireTask } from '../../plan/graph';
import { type Project, requireProject } from '../../plan/project';
import { isProved } from '../../plan/task';
import { requirePerson, retryTask } from '../../run/controls';
import { workOn } from '../../store/state';
import { settledView } from '../../store/transaction';
import { viewOf } from '../../store/view';
import { Refusal } from '../../system/errors';
import { short } from '../../system/git/git';
import { print } from '../../system/process/stdio';
import { lines } from '../../system/text/text';
import { judgeWork } from '../../task/judge-work';
import { submit } from '../../task/submit';
import { nonEmpty } from '../options';

/** In `harness run` only the runner lands work, so its workers get the verdict and nothing is recorded. */
async function rehearse(project: Project, id: string): Promise<void> {
  const verdict = await judgeWork(project, id);
  if ('objection' in verdict) throw new Refusal(`Task ${id} is not done: ${verdict.objection}`);
  print(`Task ${id} passes. Finish your reply, and the run will land it.`);
}

async function done(typed: string, { accept }: { accept?: string }): Promise<void> {
  const project = requireProject();
  const view = settledView(project);
  if (accept) requirePerson(view, 'accept a weaker proof');
  const work = workOn(view.state, typed);
  // A started task is judged even if its file has been deleted or spoilt.
  const task = work && !view.plan().tasks.some(({ id }) => id === typed) ? undefined : requireTask(view.plan(), typed);
  const id = task?.id ?? typed;
  if (task?.status === 'done' && !work) return print(`Task ${id} is already done.`);
  if (task?.status === 'blocked' && accept && !work) await retryTask(project, id);
  else if (task && task.status !== 'todo' && !work)
    throw new Refusal(`Task ${id} is ${task.status}. A person can reopen it: harness retry ${id}`);
  if (work?.isolated) return rehearse(project, id);
  if (work && work.top !== project.top)
    throw new Refusal(
      `The work on ${id} is ${work.top ? `in the worktree ${work.top}` : `set aside. Take it up again: harness start ${id}`}`,
    );

  const outcome = await submit(project, id, { accept }, view.run !== undefined);
  if ('message' in outcome) throw new Refusal(outcome.message);
  const { commit, remarks, risks, reviewDue } = outcome.submission;
  if (outcome.kind === 'review')
    throw new Refusal(
      `Task ${id} passes, and is not done until it has been reviewed. Finish your reply, and the run will call the reviewer.`,
    );
  print(
    lines(
      `Task ${id} is done at ${short(commit)}${isProved(requireTask(viewOf(project).plan(), id)) ? '' : ', but unproved: no check went from red to green'}.`,
      ...remarks.map((remark) => `Note: ${remark}.`),
      reviewDue &&
        `A review was due${risks.length > 0 ? ` (${risks.join('; ')})` : ''}. No reviewer is called outside a run, and the proof says so.`,
    ),
  );
}

export function define(command: Command): void {
  command
    .description('judge the committed work on a task: record it, or say what to fix')
    .argument('<id>')
    .option('--accept <reason>', 'accept the findings of weakened proof; for a person', nonEmpty)
    .action(done);
}
