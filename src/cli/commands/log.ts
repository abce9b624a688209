import type { Command } from 'commander';
import { LOG_FILE, requireProject } from '../../plan/project';
import { recordLogEntry } from '../../run/handover';
import { print } from '../../system/process/stdio';
import { nonEmpty } from '../options';

export function define(command: Command): void {
  command
    .description('leave an entry in the progress log for the next session')
    .argument('<text>', 'what was done, and what comes next', nonEmpty)
    .action((text: string) => {
      recordLogEntry(requireProject(), text);
      print(`Logged and committed in ${LOG_FILE}`);
    });
}
