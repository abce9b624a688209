import type { Gate } from '../plan/settings';
import type { Task } from '../plan/task';
import { type Execution, passed, runCheck } from './execute';
import { mend, runGates, startServers } from './remedies';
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
  const remedies = [startServers, runGates(testbed, gates, { logs: 'again', timeout })];
  for (const task of tasks.filter(({ status }) => status === 'done')) {
    for (const [position, check] of task.checks.entries()) {
      const run = (): Promise<Execution> =>
        runCheck(testbed, check, position, { logs: `${task.id}/again`, timeout, rerun: true });
      let execution = results.get(check);
      if (!execution) {
        const first = await run();
        execution = await mend(testbed.place, first, remedies, run);
      }
      results.set(check, execution);
      if (passed(execution)) continue;
      regressions.push({ task, execution });
      break;
    }
  }
  return { ran: [...results.values()], regressions };
}
