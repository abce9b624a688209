import type { Project } from '../plan/project';
import type { Gate, Settings } from '../plan/settings';
import type { Task } from '../plan/task';
import { passed, runCheck, runGate } from './execute';
import type { TestReport } from './junit';
import { atCommit } from './testbed';

/** What a task is judged by. It is fixed when the task starts, so editing the plan afterwards changes nothing. */
export interface Terms {
  gates: Gate[];
  checks: string[];
  paths: string[];
  review: Settings['review'];
  timeout: number;
}

/** How things stood at the commit from which a task starts. */
export interface Baseline {
  redGates: string[];
  reports: { gate: string; report: TestReport }[];
  passingChecks: string[];
}

export const STRICT_BASELINE: Baseline = { redGates: [], reports: [], passingChecks: [] };

export function termsFor({ checks, paths }: Task, { gates, review, limits }: Settings): Terms {
  return { gates, checks, paths, review, timeout: limits.commandTimeout };
}

/** Measured before the work, not after a failure: by then the worker may have broken the environment itself. */
export function measureBaseline(
  project: Project,
  id: string,
  terms: Terms,
  commit: string,
  { env, dirty }: { env?: Record<string, string>; dirty?: string[] },
): Promise<Baseline> {
  return atCommit(
    project,
    commit,
    async (testbed) => {
      const options = { logs: `${id}/start`, timeout: terms.timeout, env };
      const baseline: Baseline = { redGates: [], reports: [], passingChecks: [] };
      for (const gate of terms.gates.filter(({ advisory }) => !advisory)) {
        const execution = await runGate(testbed, gate, { ...options, rerun: true });
        if (!passed(execution)) baseline.redGates.push(gate.name);
        if (execution.report) baseline.reports.push({ gate: gate.name, report: execution.report });
      }
      for (const [position, check] of terms.checks.entries()) {
        if (passed(await runCheck(testbed, check, position, options))) baseline.passingChecks.push(check);
      }
      return baseline;
    },
    dirty,
  );
}
