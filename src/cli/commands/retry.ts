import type { Command } from 'commander';
import { requireProject } from '../../plan/project';
import { retryTask } from '../../run/controls';
import { print } from '../../system/process/stdio';

const WHERE_THE_WORK_IS = {
  restored: ' Its earlier work is back on this branch.',
  parked: ' Its earlier work stays on its branch until the task is next started.',
  open: '',
};

export function define(command: Command): void {
  command
    .description('reopen a blocked or dropped task with fresh attempts, and bring its work back')
    .argument('<id>')
    .action(async (id: string) =>
      print(`Task ${id} is open.${WHERE_THE_WORK_IS[await retryTask(requireProject(), id)]}`),
    );
}
