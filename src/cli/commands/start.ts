import type { Command } from 'commander';
import { requireTask } from '../../plan/graph';
import { requireProject } from '../../plan/project';
import { callingOwner, workOn } from '../../store/state';
import { transact } from '../../store/transaction';
import { viewOf } from '../../store/view';
import { BadInput, Refusal } from '../../system/errors';
import { resolveCommit } from '../../system/git/git';
import { acceptPlanEdits } from '../../task/accepted-plan';
import { compileBrief } from '../../task/brief';
import { assertStartable, claimTask } from '../../task/claim';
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
      const { task, running, run } = transact(project, (transaction, view) => {
        const found = requireTask(view.plan(), id);
        const work = workOn(view.state, found.id);
        assertStartable(view, found);
        view.settings();
        if (view.run && !work?.agent && (from || view.run.slots || view.state.work.some(({ agent }) => agent))) {
          throw new Refusal('A run is on, and it hands out the tasks. A person can end it: harness pause');
        }
        if (!view.run) acceptPlanEdits(transaction, view.state.work);
        return { task: found, running: work?.agent && work, run: view.run };
      });
      const work = running || (await claimTask(project, task.id, { owner: run?.owner ?? callingOwner(), from }));
      const brief = compileBrief(project, viewOf(project), task, work);
      answer(options, { id: task.id, start: work.start, brief }, () => brief);
    });
}
