// The JUnit report of `node --test` leaves out a failure of a suite itself, as in an after() hook. Its TAP has it.
import { readBytes } from '../system/files/files';

export function isNodeReport(xml: string): boolean {
  return /<!-- duration_ms [\d.]+ -->/.test(xml);
}

/** Makes `node --test` write TAP to a file, beside the reports that it was asked for. */
export function alsoWriteTap(file: string): Record<string, string> {
  const options = `--test-reporter=tap --test-reporter-destination=${JSON.stringify(file)}`;
  return { NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ''} ${options}`.trim() };
}

/** The suites that failed for a reason other than their tests; nothing if no TAP was written. */
export function failedSuites(file: string): string[] | undefined {
  const tap = readBytes(file)?.toString();
  if (!tap) return undefined;
  const failures = tap.matchAll(/^ +1\.\.\d+\n *not ok \d+ - (.*)\n(?:.*\n){1,6}? *failureType: '(\w+)'/gm);
  return [...failures]
    .filter(([, name = '', cause]) => cause !== 'subtestsFailed' && !/ # (TODO|SKIP)/.test(name))
    .map(([, name]) => `${name} (the suite itself or one of its hooks)`);
}
