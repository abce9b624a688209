import type { Command } from 'commander';
import { requireTask } from '../../plan/graph';
import { type Project, requireProject } from '../../plan/project';
import type { Gate } from '../../plan/settings';
import { reopen } from '../../run/sweep';
import { workOn } from '../../store/state';
import { transact } from '../../store/transaction';
import { type View, viewOf } from '../../store/view';
import { BadInput, Refusal } from '../../system/errors';
import { headCommit } from '../../system/git/git';
import { duration, firstFew, lines } from '../../system/text/text';
import { termsFor } from '../../verify/baseline';
import { type Execution, passed, runCheck, runGate } from '../../verify/execute';
import { commandLabel, explainFailure } from '../../verify/explain';
import { findRegressions } from '../../verify/regressions';
import { atCommit, holdsCommit, type Testbed, workingTree } from '../../verify/testbed';
import { answer, fail, JSON_OPTION, type Reading, warnOf } from '../options';

type Options = Reading & { all?: boolean; reopen?: boolean };

function testbedOf(project: Project): Testbed {
  const head = headCommit(project.top);
  // Only a clean tree has a content that a receipt can name.
  return workingTree(project, undefined, holdsCommit(project, head) ? head : undefined);
}

function termsOf(view: View, id: string | undefined): { gates: Gate[]; checks: string[]; redGates: string[] } {
  if (id === undefined) return { gates: view.settings().gates, checks: [], redGates: [] };
  const task = requireTask(view.plan(), id);
  if (view.run?.held.includes(task.id))
    throw new Refusal(
      `Task ${task.id} was added during this run. Its checks do not run until a person starts the next one.`,
    );
  const work = workOn(view.state, task.id);
  return { ...(work?.terms ?? termsFor(task, view.settings())), redGates: work?.baseline?.redGates ?? [] };
}

async function check(id: string | undefined, options: Options): Promise<void> {
  if (options.reopen && !options.all) throw new BadInput('--reopen goes with --all.');
  const project = requireProject();
  const view = viewOf(project);
  const { gates, checks, redGates } = termsOf(view, id);
  const testbed = testbedOf(project);
  const settings = {
    logs: id === undefined ? 'check' : requireTask(view.plan(), id).id,
    timeout: view.settings().limits.commandTimeout,
  };
  if (options.reopen && !testbed.receipts)
    throw new Refusal(
      '--reopen judges committed work, and the working tree has uncommitted changes. Commit them first.',
    );
  const executions: Execution[] = [];
  for (const gate of gates) executions.push(await runGate(testbed, gate, settings));
  for (const [position, run] of checks.entries()) executions.push(await runCheck(testbed, run, position, settings));
  const finished = options.all ? view.plan().tasks.filter((task) => !view.run?.held.includes(task.id)) : [];
  const recheck = (where: Testbed): ReturnType<typeof findRegressions> =>
    findRegressions(where, finished, settings.timeout, gates);
  // What reopens a task is a verdict, and comes from the judge's checkout like any other.
  const { ran, regressions } = await (options.reopen
    ? atCommit(project, headCommit(project.top), recheck)
    : recheck(testbed));
  if (options.reopen) transact(project, (transaction) => reopen(transaction, regressions));

  const isAdvisory = ({ name }: Execution): boolean => gates.some((gate) => gate.name === name && gate.advisory);
  const problems = options.all ? view.plan().problems : [];
  const ok =
    executions.every((execution) => passed(execution) || isAdvisory(execution)) &&
    regressions.length + problems.length === 0;
  const describe = (execution: Execution): string => {
    if (passed(execution))
      return `ok    ${commandLabel(execution)} (${execution.remembered ? 'passed before on this content' : duration(execution.seconds)})`;
    const wasRed = redGates.includes(execution.name ?? '') && '  It was red before this task began.';
    return lines(`${isAdvisory(execution) ? 'note  advisory' : 'FAIL '} ${explainFailure(project, execution)}`, wasRed);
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
