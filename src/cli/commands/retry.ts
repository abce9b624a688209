import type { Command } from 'commander';
import { requireProject } from '../../plan/project';
import { retryTask } from '../../run/controls';
import { print } from '../../system/process/stdio';
import { showCommands } from '../approve';

export function define(command: Command): void {
  command
    .description('reopen a blocked or dropped task with fresh attempts; its work comes back when it is next started')
    .argument('<id>')
    .action(async (id: string) => {
      const project = requireProject();
      showCommands(project, (task) => task.id.toLowerCase() === id.toLowerCase());
      const branch = await retryTask(project, id);
      const where = ` Its earlier work stays on its branch, ${branch}, until a run or harness start ${id} takes it up.`;
      print(`Task ${id} is open.${branch ? where : ''}`);
    });
}
