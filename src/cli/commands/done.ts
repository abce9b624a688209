import type { Command } from 'commander';
import { requireTask } from '../../plan/graph';
import { requireProject } from '../../plan/project';
import { isProved } from '../../plan/task';
import { finishTask } from '../../run/by-hand';
import { viewOf } from '../../store/view';
import { short } from '../../system/git/git';
import { print } from '../../system/process/stdio';
import { lines } from '../../system/text/text';
import { doubtsInShort } from '../../task/news';
import { showCommands } from '../approve';
import { nonEmpty } from '../options';

async function done(typed: string, { accept }: { accept?: string }): Promise<void> {
  const project = requireProject();
  showCommands(project, (task) => task.id.toLowerCase() === typed.toLowerCase());
  const finish = await finishTask(project, typed, accept);
  const { id } = finish;
  if (finish.kind === 'passes' && finish.hollow)
    return print(`Task ${id} passes, but nothing turns its checks red. ${finish.hollow}\nMend that before you finish.`);
  if (finish.kind === 'passes') return print(`Task ${id} passes. Finish your reply, and the run will land it.`);
  if (finish.kind !== 'done') return print(`Task ${id} is already done.`);
  const { commit, remarks, risks, reviewDue } = finish.submission;
  const doubts = doubtsInShort(finish.submission);
  const why = doubts.length > 0 ? ', as doubts are left' : ': no check was seen to fail for a fault in the work';
  print(
    lines(
      `Task ${id} is done at ${short(commit)}${isProved(requireTask(viewOf(project).plan(), id)) ? '' : `, but unproved${why}`}.`,
      ...doubts.map((doubt) => `Doubt: ${doubt}`),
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
