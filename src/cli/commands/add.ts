import type { Command } from 'commander';
import { generateId } from '../../plan/ids';
import { requireProject } from '../../plan/project';
import { newTask } from '../../plan/task';
import { addTask } from '../../planning/add-tasks';
import { printError } from '../../system/process/stdio';
import type { Reading } from '../options';
import { answer, JSON_OPTION } from '../options';
import { taskJson } from '../present';
import type { TaskOptions } from '../task-options';
import { fieldsFrom, HELD, readTitle, withTaskOptions } from '../task-options';

export function define(command: Command): void {
  command
    .description('add a task and print its id')
    .argument('<title>')
    .option('--id <id>', 'its id; by default one that no other clone will choose');
  withTaskOptions(command)
    .option(...JSON_OPTION)
    .action((typed: string, options: Reading & TaskOptions & { id?: string }) => {
      const title = readTitle(typed);
      const task = newTask({ id: options.id ?? generateId(title), title, ...fieldsFrom(options) });
      const isHeld = addTask(requireProject(), task);
      answer(options, taskJson(task), () => task.id);
      if (isHeld) printError(HELD);
    });
}
