import { type Command, Option } from 'commander';
import { requireProject } from '../../plan/project';
import { isOpen, STATUSES } from '../../plan/task';
import { liveTasks, viewOf } from '../../store/view';
import { lines } from '../../system/text/text';
import { answer, JSON_OPTION, type Reading, warnOf } from '../options';
import { statusLabel, taskJson, taskLine } from '../present';

const MOST_ROWS = 40;

export function define(command: Command): void {
  command
    .description('list the tasks')
    .addOption(new Option('--status <status>', 'only those with this status').choices(STATUSES))
    .option('--all', `show more than ${MOST_ROWS}`)
    .option(...JSON_OPTION)
    .action((options: Reading & { status?: string; all?: boolean }) => {
      const view = viewOf(requireProject());
      const tasks = liveTasks(view).filter(({ status }) => status === (options.status ?? status));
      warnOf(view.plan().problems);
      answer(options, tasks.map(taskJson), () => {
        const shown =
          options.all || tasks.length <= MOST_ROWS
            ? tasks
            : [...tasks.filter(isOpen), ...tasks.filter((task) => !isOpen(task))].slice(0, MOST_ROWS);
        const width = shown.reduce((most, task) => Math.max(most, statusLabel(task).length), 0);
        const rest = tasks.length - shown.length;
        return lines(
          shown.map((task) => `${statusLabel(task).padEnd(width)}  ${taskLine(task)}`).join('\n') || 'No tasks.',
          rest > 0 && `… and ${rest} more. Add --all, --status or --json.`,
        );
      });
    });
}
