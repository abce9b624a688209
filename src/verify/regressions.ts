import type { Task } from '../plan/task';
import { type Execution, passed, runCheck } from './execute';
import type { Testbed } from './testbed';

export interface Regression {
  task: Task;
  execution: Execution;
}

/** Reruns the checks of finished tasks. A command that several tasks share runs once. */
export async function findRegressions(
  testbed: Testbed,
  tasks: readonly Task[],
  timeout: number,
  env?: Record<string, string>,
): Promise<{ ran: Execution[]; regressions: Regression[] }> {
  const results = new Map<string, Execution>();
  const regressions: Regression[] = [];
  for (const task of tasks.filter(({ status }) => status === 'done')) {
    for (const [position, check] of task.checks.entries()) {
      const execution =
        results.get(check) ??
        (await runCheck(testbed, check, position, { logs: `${task.id}/again`, timeout, rerun: true, env }));
      results.set(check, execution);
      if (passed(execution)) continue;
      regressions.push({ task, execution });
      break;
    }
  }
  return { ran: [...results.values()], regressions };
}
