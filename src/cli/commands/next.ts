import type { Command } from 'commander';
import { overviewOf } from '../../loop/overview';
import { viewOf } from '../../loop/view';
import { requireProject } from '../../plan/project';
import { answer, JSON_OPTION, type Reading, warnOf } from '../options';
import { taskJson, taskLine } from '../present';

export function define(command: Command): void {
  command
    .description('name the task that comes next')
    .option(...JSON_OPTION)
    .action((options: Reading) => {
      const { ready, complete, problems } = overviewOf(viewOf(requireProject()));
      const [task] = ready;
      warnOf(problems);
      answer(options, task ? taskJson(task) : null, () =>
        task ? taskLine(task) : complete ? 'Every task is done.' : 'No task is ready. harness status says why.',
      );
    });
}
