import type { Command } from 'commander';
import { retryTask } from '../../loop/steering';
import { requireProject } from '../../plan/project';
import { print } from '../../system/stdio';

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
