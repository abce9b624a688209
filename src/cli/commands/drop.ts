import type { Command } from 'commander';
import { requireProject } from '../../plan/project';
import { stopTask } from '../../run/controls';
import { print } from '../../system/process/stdio';

export function define(command: Command): void {
  command
    .description('give a task up; those that come after it no longer wait for it')
    .argument('<id>')
    .option('--reason <text>', 'why')
    .action((id: string, { reason }: { reason?: string }) => {
      const branch = stopTask(requireProject(), id, 'dropped', reason);
      print(`Task ${id} is dropped.${branch ? ` Its work is on the branch ${branch}.` : ''}`);
    });
}
