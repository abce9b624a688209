import type { Command } from 'commander';
import { generateId } from '../../plan/ids';
import { requireProject } from '../../plan/project';
import { newTask } from '../../plan/task';
import { addTasks } from '../../planning/add-tasks';
import { transact } from '../../store/transaction';
import { BadInput } from '../../system/errors';
import { printError } from '../../system/process/stdio';
import { oneLine } from '../../system/text/text';
import { answer, JSON_OPTION, type Reading, repeatable, wholeNumber } from '../options';
import { taskJson } from '../present';

type Options = Reading & { id?: string; priority?: number; category?: string } & Partial<
    Record<'check' | 'after' | 'step' | 'doc' | 'path', string[]>
  >;

export function define(command: Command): void {
  command
    .description('add a task and print its id')
    .argument('<title>')
    .option('--id <id>', 'its id; by default one that no other clone will choose')
    .option('--check <command>', 'a command that exits 0 when it is done', repeatable)
    .option('--after <id>', 'a task that must be done first', repeatable)
    .option('--priority <n>', '1 (first) to 5', wholeNumber(1, 5))
    .option('--category <name>', 'its group in the status')
    .option('--step <text>', 'something that a person would verify', repeatable)
    .option('--doc <url>', 'documentation to read', repeatable)
    .option('--path <glob>', 'its scope', repeatable)
    .option(...JSON_OPTION)
    .action((typed: string, options: Options) => {
      const title = oneLine(typed);
      if (!title) throw new BadInput('A task needs a title.');
      const {
        id = generateId(title),
        priority,
        category,
        check: checks,
        step: steps,
        doc: docs,
        path: paths,
      } = options;
      const task = newTask({
        id,
        title,
        priority,
        category,
        after: options.after?.flatMap((ids) => ids.split(/\s*,\s*/)),
        checks,
        steps,
        docs,
        paths,
      });
      const isHeld = transact(requireProject(), (transaction, { run }) => {
        addTasks(transaction, [task]);
        return run !== undefined;
      });
      answer(options, taskJson(task), () => id);
      if (isHeld) printError('A run is on, so this task waits until a person starts the next one.');
    });
}
