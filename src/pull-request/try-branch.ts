import { fromTop, type Project } from '../plan/project';
import type { Settings } from '../plan/settings';
import type { Task } from '../plan/task';
import { changedPaths } from '../system/git/read';
import { type Execution, gatesFor, passed } from '../verify/execute';
import { runPushGate } from '../verify/push-gates';
import { findRegressions } from '../verify/regressions';
import { atCommit } from '../verify/testbed';
import { withSetUp } from '../verify/with-set-up';

export interface Result {
  execution: Execution;
  /** It is red, and not advisory. */
  refuses: boolean;
}

/** Runs the gates, and the tasks' checks, which show whether a task lacks something that was left out. */
export function tryBranch(
  project: Project,
  settings: Settings,
  tasks: readonly Task[],
  [base, tip]: [string, string],
): Promise<Result[]> {
  const changed = changedPaths(project.top, base, tip).map((path) => fromTop(project, path));
  const gates = gatesFor(settings.gates, changed);
  return atCommit(project, withSetUp(project, tip), async (testbed) => {
    const results: Result[] = [];
    for (const gate of gates) {
      const execution = await runPushGate(testbed, gate, gates, settings);
      results.push({ execution, refuses: !passed(execution) && !gate.advisory });
    }
    const { ran } = await findRegressions(testbed, tasks, settings.limits.commandTimeout, gates);
    const { failedBuild, recipe } = testbed.place?.own ?? {};
    const build: Execution[] = failedBuild
      ? [{ ...failedBuild, kind: 'gate', name: 'build', run: `${recipe?.build}` }]
      : [];
    const strictly = (execution: Execution): Result => ({ execution, refuses: !passed(execution) });
    return [...build.map(strictly), ...results, ...ran.map(strictly)];
  });
}
