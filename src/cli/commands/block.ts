import type { Command } from 'commander';
import { requireProject } from '../../plan/project';
import { stopTask } from '../../run/controls';
import { print } from '../../system/process/stdio';
import { nonEmpty } from '../options';

export function define(command: Command): void {
  command
    .description('hand a task to a person; its work is kept on a branch')
    .argument('<id>')
    .requiredOption('--reason <text>', 'what is in the way', nonEmpty)
    .action((id: string, { reason }: { reason: string }) => {
      const branch = stopTask(requireProject(), id, 'blocked', reason);
      print(
        `Task ${id} is blocked.${branch ? ` Its work is on the branch ${branch}; harness retry ${id} reopens it.` : ''}`,
      );
    });
}
