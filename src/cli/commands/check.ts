import type { Command } from 'commander';
import { requireProject } from '../../plan/project';
import { checkTree } from '../../run/check-tree';
import { BadInput } from '../../system/errors';
import { duration, firstFew, lines } from '../../system/text/text';
import { type Execution, passed } from '../../verify/execute';
import { commandLabel, explainFailure } from '../../verify/explain';
import { showCommands } from '../approve';
import { answer, fail, JSON_OPTION, type Reading, warnOf } from '../options';

type Options = Reading & { all?: boolean; reopen?: boolean };

async function check(id: string | undefined, options: Options): Promise<void> {
  if (options.reopen && !options.all) throw new BadInput('--reopen goes with --all.');
  const project = requireProject();
  showCommands(
    project,
    (task) => task.id.toLowerCase() === id?.toLowerCase() || (options.all === true && task.status === 'done'),
  );
  const { ok, executions, ran, regressions, problems, redGates, isAdvisory } = await checkTree(project, id, options);
  const describe = (execution: Execution): string => {
    if (passed(execution))
      return `ok    ${commandLabel(execution)} (${execution.remembered ? 'passed before on this content' : duration(execution.seconds)})`;
    const wasRed = redGates.includes(execution.name ?? '');
    return lines(
      wasRed && `The ${commandLabel(execution)} was red before this task began, so only a new failure of it counts.`,
      `${isAdvisory(execution) ? 'note  advisory' : 'FAIL '} ${explainFailure(project, execution)}`,
    );
  };
  const results = [...executions, ...ran].map(({ kind, name, run, exitCode, seconds, timedOut, log }) => ({
    kind,
    name: name ?? null,
    run,
    exitCode,
    seconds,
    timedOut,
    log,
  }));
  warnOf(problems);
  answer(
    options,
    { ok, results, regressed: regressions.map(({ task }) => task.id) },
    () =>
      lines(
        ...executions.map(describe),
        ...firstFew(
          regressions.map(
            ({ task, execution }) =>
              `FAIL  task ${task.id} has regressed${options.reopen ? ' and is reopened' : ''}: ${explainFailure(project, execution)}`,
          ),
          10,
        ),
        options.all && `Reran the checks of finished tasks: ${ran.filter(passed).length} of ${ran.length} pass.`,
      ) || 'There is no gate or check to run.',
  );
  if (!ok) fail();
}

export function define(command: Command): void {
  command
    .description("run the gates, and a task's checks, on the working tree")
    .argument('[id]')
    .option('--all', 'also rerun the checks of every finished task')
    .option('--reopen', 'with --all, reopen the tasks that regressed')
    .option(...JSON_OPTION)
    .action(check);
}
