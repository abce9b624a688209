import type { Command } from 'commander';
import { requireTask } from '../../plan/graph';
import { requireProject } from '../../plan/project';
import { startTask } from '../../run/by-hand';
import { viewOf } from '../../store/view';
import { BadInput } from '../../system/errors';
import { resolveCommit } from '../../system/git/git';
import { compileBrief } from '../../task/brief';
import { showCommands } from '../approve';
import { answer, JSON_OPTION, type Reading } from '../options';

export function define(command: Command): void {
  command
    .description('claim a task, note the commit it starts from, and print its brief')
    .argument('<id>')
    .option('--from <commit>', 'start from an earlier commit, for work that is committed already')
    .option(...JSON_OPTION)
    .action(async (id: string, options: Reading & { from?: string }) => {
      const project = requireProject();
      const from = options.from && resolveCommit(project.top, options.from);
      if (options.from && !from) throw new BadInput(`${options.from} is not a commit.`);
      showCommands(project, (task) => task.id.toLowerCase() === id.toLowerCase(), from);
      const work = await startTask(project, id, from);
      const view = viewOf(project);
      const brief = compileBrief(project, view, requireTask(view.plan(), work.task), work);
      answer(options, { id: work.task, start: work.start, brief }, () => brief);
    });
}
