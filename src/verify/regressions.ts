import type { Gate } from '../plan/settings';
import type { Task } from '../plan/task';
import { type Execution, gatesBefore, passed, runCheck } from './execute';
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
  gates: readonly Gate[],
): Promise<{ ran: Execution[]; regressions: Regression[] }> {
  const results = new Map<string, Execution>();
  const regressions: Regression[] = [];
  const earlier = gatesBefore(gates);
  for (const task of tasks.filter(({ status }) => status === 'done')) {
    for (const [position, check] of task.checks.entries()) {
      const options = { logs: `${task.id}/again`, timeout, rerun: true, earlier };
      const execution = results.get(check) ?? (await runCheck(testbed, check, position, options));
      results.set(check, execution);
      if (passed(execution)) continue;
      regressions.push({ task, execution });
      break;
    }
  }
  return { ran: [...results.values()], regressions };
}
