// `harness check`: the gates and checks on the working tree, as it is.

import { environmentOf } from '../checkout/environment';
import { requireTask } from '../plan/graph';
import type { Project } from '../plan/project';
import { usersProject } from '../plan/project';
import type { Gate } from '../plan/settings';
import { workOn } from '../store/state';
import { transact } from '../store/transaction';
import type { View } from '../store/view';
import { viewOf } from '../store/view';
import { Refusal } from '../system/errors';
import { headCommit } from '../system/git/git';
import { termsFor } from '../verify/baseline';
import type { Execution } from '../verify/execute';
import { gatesBefore, passed, runCheck, runGate } from '../verify/execute';
import type { Regression } from '../verify/regressions';
import { findRegressions } from '../verify/regressions';
import type { Testbed } from '../verify/testbed';
import { atCommit, holdsCommit, workingTree } from '../verify/testbed';
import { reopen } from './sweep';

export interface TreeCheck {
  ok: boolean;
  /** The gates, then the task's checks. */
  executions: Execution[];
  /** The checks of finished tasks. */
  ran: Execution[];
  regressions: Regression[];
  problems: string[];
  redGates: string[];
  isAdvisory(execution: Execution): boolean;
}

function testbedOf(project: Project): Testbed {
  const head = headCommit(project.top);
  // An agent that a session started may have come to its checkout without the variables.
  const slot = project.source && !process.env.HARNESS_SLOT && /worker-(\d+)$/.exec(project.top)?.[1];
  const env = slot ? { ...environmentOf(usersProject(project), project.top), HARNESS_SLOT: slot } : undefined;
  // Only a clean tree has a content that a receipt can name.
  return workingTree(project, env, holdsCommit(project, head) ? head : undefined);
}

function termsOf(view: View, id: string | undefined): { gates: Gate[]; checks: string[]; redGates: string[] } {
  if (id === undefined) return { gates: view.settings().gates, checks: [], redGates: [] };
  const task = requireTask(view.plan(), id);
  if (view.run?.held.includes(task.id))
    throw new Refusal(
      `Task ${task.id} was added or changed during this run. Its checks do not run until a person starts the next one.`,
    );
  const work = workOn(view.state, task.id);
  return { ...(work?.terms ?? termsFor(task, view.settings())), redGates: work?.baseline?.redGates ?? [] };
}

export async function checkTree(
  project: Project,
  id: string | undefined,
  options: { all?: boolean; reopen?: boolean },
): Promise<TreeCheck> {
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
  const afterGates = { ...settings, earlier: gatesBefore(gates) };
  for (const [position, run] of checks.entries()) executions.push(await runCheck(testbed, run, position, afterGates));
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
  return { ok, executions, ran, regressions, problems, redGates, isAdvisory };
}
