import { subtract } from '../system/collections';
import type { TestReport } from './junit';

/** A test that moves to another file or class keeps this part of its name. */
function ownName(test: string): string {
  return test.slice(test.indexOf('› ') + 2);
}

function missingFrom(tests: readonly string[], others: readonly string[]): string[] {
  return subtract(subtract(tests, others), subtract(others, tests), ownName);
}

export function newFailures(before: TestReport, after: TestReport): string[] {
  const failing = subtract(after.failed, before.failed);
  // A namesake in another class is the same test only if it left that class, not if it was mended there.
  const unbroken = subtract(failing, subtract(before.passed, after.passed));
  const left = subtract(subtract(before.failed, after.failed), subtract(after.passed, before.passed));
  const suites = before.failedSuites ? subtract(after.failedSuites ?? [], before.failedSuites) : [];
  return [...subtract(failing, unbroken), ...subtract(unbroken, left, ownName), ...suites];
}

/** Tests that ran before and do not now. `surviving` names the cases that the source shows were renamed or split. */
export function vanishedTests(before: TestReport, after: TestReport, surviving: readonly string[]): string[] {
  const [ran, runs] = [before, after].map(({ passed, failed }) => [...passed, ...failed]) as [string[], string[]];
  const missing = missingFrom(ran, runs);
  if (runs.length < ran.length) return missing;
  const leaf = (test: string): string =>
    ownName(test)
      .split(/ &gt; | > /)
      .at(-1) ?? '';
  const regrouped = subtract(missing, missingFrom(runs, ran), leaf);
  return regrouped.filter((test) => !surviving.some((name) => ownName(test).includes(name)));
}
