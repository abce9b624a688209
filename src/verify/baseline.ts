import { isManifest } from '../checkout/packages';
import type { Project } from '../plan/project';
import type { Gate, Settings } from '../plan/settings';
import type { Task } from '../plan/task';
import { memoised, unique } from '../system/collections';
import { dirtyPaths } from '../system/git/read';
import { createQueue } from '../system/queue';
import { gatesBefore, passed, runCheck, runGate } from './execute';
import { roleOf } from './experiments/roles';
import type { TestReport } from './junit';
import { failureLines, ranNoTest } from './read-output';
import { assertRedOfItself } from './shortfall';
import { atCommit, type Caller, type Testbed } from './testbed';

/** What a task is judged by. It is fixed when the task starts, so editing the plan afterwards changes nothing. */
export interface Terms {
  gates: Gate[];
  checks: string[];
  paths: string[];
  review: Settings['review'];
  timeout: number;
  /** Its tests are the work, so they rightly pass on the old code. */
  isAboutTests?: true;
}

/** How things stood at the commit from which a task starts. */
export interface Baseline {
  redGates: string[];
  reports: { gate: string; report: TestReport }[];
  passingChecks: string[];
  /** Checks that failed because they found no test to run. */
  testless?: string[];
  /** What the red gates that write no report said of their failures. */
  failures?: { gate: string; lines: string[] }[];
  redBuild?: boolean;
  /** Files that git lists as changed once the gates have run. */
  rewritten?: string[];
  /** What the gates and checks take in all, without setting up. */
  seconds?: number;
}

export const STRICT_BASELINE: Baseline = { redGates: [], reports: [], passingChecks: [] };

const ABOUT_TESTS = /\b(tests?|specs?|testing|coverage|cover|fixtures?|snapshots?|flaky|e2e)\b/i;

export function termsFor({ title, category = '', checks, paths }: Task, { gates, review, limits }: Settings): Terms {
  const isAboutTests =
    paths.length > 0 && paths.every((path) => roleOf(path.replaceAll('*', 'x')) !== 'product')
      ? true
      : ABOUT_TESTS.test(`${category} ${title.replace(/\b(with|and) (its |their |a |unit )*tests?\b/i, '')}`);
  return { gates, checks, paths, review, timeout: limits.commandTimeout, isAboutTests: isAboutTests || undefined };
}

/** A manifest must always be committed, whoever wrote it. */
function changedIn({ place }: Testbed): string[] {
  return place?.own ? dirtyPaths(place.project.top).filter((path) => !isManifest(path)) : [];
}

/** Tasks that start from the same commit take turns, so that the first leaves receipts and a warm checkout for the rest. */
const inTurn = memoised((commit: string) => commit, createQueue);

/** Measured before the work, not after a failure: by then the worker may have broken the environment itself. */
export function measureBaseline(
  project: Project,
  id: string,
  terms: Terms,
  commit: string,
  caller: Caller,
): Promise<Baseline> {
  const measure = async (testbed: Testbed): Promise<Baseline> => {
    const options = { logs: `${id}/start`, timeout: terms.timeout };
    const baseline: Required<Omit<Baseline, 'redBuild' | 'rewritten'>> = {
      redGates: [],
      reports: [],
      passingChecks: [],
      testless: [],
      failures: [],
      seconds: 0,
    };
    const gates = terms.gates.filter(({ advisory }) => !advisory);
    const rewritten: string[] = [];
    let seconds = 0;
    for (const gate of gates) {
      const own = { ...options, rerun: true, earlier: gatesBefore(gates, gate) };
      const execution = await runGate(testbed, gate, own);

      seconds += execution.seconds;
      if (!execution.remembered) rewritten.push(...changedIn(testbed));
      if (!passed(execution)) await assertRedOfItself(testbed, execution, own);
      if (!passed(execution)) baseline.redGates.push(gate.name);
      if (execution.report) baseline.reports.push({ gate: gate.name, report: execution.report });
      else if (!passed(execution)) baseline.failures.push({ gate: gate.name, lines: failureLines(execution.output) });
    }

    for (const [position, check] of terms.checks.entries()) {
      const execution = await runCheck(testbed, check, position, options);
      seconds += execution.seconds;
      if (passed(execution)) baseline.passingChecks.push(check);
      else if (ranNoTest(execution.output)) baseline.testless.push(check);
    }
    baseline.seconds = Math.round(seconds * 100) / 100;
    // A gate's receipt shows that the commit can be set up and built.
    const place = gates.length > 0 ? testbed.place : await testbed.open();
    return { ...baseline, rewritten: unique(rewritten), redBuild: place?.own?.failedBuild ? true : undefined };
  };
  return inTurn(commit)(() => atCommit(project, commit, measure, caller));
}
