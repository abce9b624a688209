import { fromTop, isTheWork, type Project } from '../../plan/project';
import type { Settings } from '../../plan/settings';
import { changedPaths } from '../../system/git/read';
import { measureBaseline, STRICT_BASELINE } from '../../verify/baseline';
import { type Execution, gatesBefore, gatesFor, passed, runGate } from '../../verify/execute';
import { explainStep } from '../../verify/explain';
import { atCommit, ScriptFailed, type Testbed } from '../../verify/testbed';
import { weighGate } from '../../verify/weigh';

export interface GateResults {
  green: string[];
  alreadyRed: string[];
  failures: string[];
}

/** Runs the gates on `commit`, and holds what fails against `head`, as the judge holds a task against its start. */
export async function gateUndo(
  project: Project,
  { gates: all, limits, review }: Settings,
  head: string,
  commit: string,
): Promise<GateResults> {
  const changed = changedPaths(project.top, head, commit).map((path) => fromTop(project, path));
  const gates = gatesFor(all, changed.filter(isTheWork)).filter(({ advisory }) => !advisory);
  const timeout = limits.commandTimeout;
  const results: GateResults = { green: [], alreadyRed: [], failures: [] };
  const executions: Execution[] = [];
  const runAll = async (testbed: Testbed): Promise<string | undefined> => {
    for (const gate of gates) {
      const options = { logs: 'undo', timeout, rerun: true, earlier: gatesBefore(gates, gate) };
      executions.push(await runGate(testbed, gate, options));
    }
    const failedBuild = testbed.place?.own?.failedBuild;
    return failedBuild && explainStep(project, failedBuild);
  };
  let brokenBuild: string | undefined;
  try {
    brokenBuild = await atCommit(project, commit, runAll);
  } catch (error) {
    if (error instanceof ScriptFailed) return { ...results, failures: [error.explanation] };
    throw error;
  }
  const red = gates.filter((gate) => executions.some((ran) => ran.name === gate.name && !passed(ran)));
  const terms = { gates: red, checks: [], paths: [], review, timeout };
  const baseline =
    red.length > 0 || brokenBuild ? await measureBaseline(project, 'undo', terms, head, {}) : STRICT_BASELINE;
  if (brokenBuild && !baseline.redBuild) results.failures.push(brokenBuild);
  for (const [at, gate] of gates.entries()) {
    const { outcome, failure } = weighGate(project, gate, executions[at] as Execution, baseline);
    if (failure) results.failures.push(failure);
    else results[outcome === 'already-red' ? 'alreadyRed' : 'green'].push(gate.name);
  }
  return results;
}
