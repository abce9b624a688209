// A green check counts only if it could have been red. This runs the checks on other versions of the code to see.

import { join } from 'node:path';
import { fromTop } from '../../plan/project';
import type { Experiment } from '../../plan/task';
import { readCache, writeAtomic } from '../../system/files/files';
import { digest } from '../../system/text/hash';
import { lines, listSome } from '../../system/text/text';
import type { Execution } from '../execute';
import type { HandIn } from '../judge';
import type { Change } from '../pointers';
import type { Testbed } from '../testbed';
import { setupSettings } from '../testbed';
import { breakCode } from './break-code';
import { readChange, roleAt, type TaskChange } from './change';
import { sortCommands } from './commands';
import { concludeOnProduct, concludeOnTests, type Seen } from './conclude';
import { Lab, type Result } from './lab';
import { tryOldTests } from './old-tests';
import { suspicionsOf } from './suspicions';
import { targetsOf } from './targets';

export interface LabReport {
  experiments: Experiment[];
  /** Questions for the reviewer. The first line of each says what was seen. */
  doubts: string[];
  /** A check was seen to fail for a reason other than a missing test. */
  couldFail: boolean;
  /** Nothing turned the checks red, and a worker can mend that. This is the evidence. */
  hollow?: string;
}

const IS_IT_DONE = 'Is the task really done, and would a test fail if it were not?';

/** Without new tests, the run at the task's start was this experiment already. */
function tryOldCode(lab: Lab, commands: readonly Execution[]): Promise<Result> | undefined {
  const { product, tests } = lab.change;
  const hasNewTests = tests.some(({ after }) => after !== undefined);
  if (product.length === 0 || commands.length === 0 || !hasNewTests) return undefined;
  const paths = product.map(({ path }) => path);
  const texts = new Map(product.map((piece) => [piece, piece.before]));
  return lab.run('old-code', `the old ${listSome(paths, 3)}`, texts, commands);
}

/** Sending a worker back for better tests helps only where they are what the task is judged by. */
function isJudgedByCode({ project, pieces, tests }: TaskChange, checks: readonly string[]): boolean {
  if (checks.length === 0) return tests.length > 0;
  const isNamed = (path: string): boolean => checks.some((check) => check.includes(fromTop(project, path)));
  return pieces.some(({ path, role }) => role !== 'document' && isNamed(path));
}

async function experiment(lab: Lab, handIn: HandIn, ran: readonly Execution[]): Promise<LabReport> {
  const { change } = lab;
  const { terms, baseline } = handIn;
  const { checks, isAboutTests = false } = terms;
  const { noticing, testing, checksRunCode } = sortCommands(ran);

  const onOldCode = await tryOldCode(lab, noticing);
  const redefined = await tryOldTests(lab, testing);
  const runs = noticing.map(({ run }) => run);
  const targets = targetsOf(change, runs);
  const breakage = await breakCode(lab, noticing.length > 0 ? targets : [], noticing);

  const red = checks.filter((check) => !baseline.passingChecks.includes(check));
  const oldCodeFails = onOldCode
    ? onOldCode.outcome === 'failed' || onOldCode.outcome === 'did-not-load'
    : change.tests.length === 0 && red.some((check) => !baseline.testless?.includes(check));
  const seen: Seen = {
    ...breakage,
    targets,
    wasRed: red.length > 0,
    onOldCode,
    oldCodeFails,
    isRedefined: !!redefined,
  };
  const { couldFail, doubt, isHollow } =
    change.product.length > 0 ? concludeOnProduct(seen) : concludeOnTests(seen, change.tests, isAboutTests);
  const { unconfined } = lab;
  const wasHurried = !isHollow && lab.results.some(({ reason }) => reason?.includes('experimentSeconds'));
  const why = wasHurried ? ' Some experiments did not fit into limits.experimentSeconds.' : '';
  const doubts = [
    redefined,
    unconfined
      ? lines(`The checks were not tried on broken code, as ${unconfined}.`, IS_IT_DONE)
      : doubt && lines(doubt + why, IS_IT_DONE),
    ...breakage.doubts,
    ...suspicionsOf(change, checks),
  ];
  return {
    experiments: lab.results.map(({ evidence: _, ...rest }) => rest),
    doubts: doubts.flatMap((text) => text || []),
    couldFail: couldFail && checks.length > 0,
    hollow: isHollow && !unconfined && (checksRunCode || isJudgedByCode(change, checks)) ? doubt : undefined,
  };
}

/** `ran` holds the gates and checks as they ran on the finished commit, where the judge has passed them. */
export async function runExperiments(
  testbed: Testbed,
  handIn: HandIn,
  changes: readonly Change[],
  ran: readonly Execution[],
): Promise<LabReport> {
  const { project } = testbed;
  const { id, terms, baseline } = handIn;
  if (!changes.some(({ path }) => /^(product|test)$/.test(roleAt(project, path, terms.checks)))) {
    const excused = [...baseline.passingChecks, ...(baseline.testless ?? [])];
    return { experiments: [], doubts: [], couldFail: terms.checks.some((check) => !excused.includes(check)) };
  }
  // The same change is judged again when it is rehearsed, handed in twice or rebased.
  const { limits, checkout } = setupSettings(project);
  const key = digest(JSON.stringify([id, terms, baseline.passingChecks, changes, limits, checkout]));
  const receipt = join(project.stateDir, 'receipts', `${key}.json`);
  const earlier = readCache<LabReport>(receipt);
  if (earlier) return earlier;
  const lab = new Lab(readChange(project, handIn, changes, terms.checks), handIn, testbed);
  const report = await experiment(lab, handIn, ran);
  // What was missing may be installed by the next time.
  if (!lab.unconfined) writeAtomic(receipt, JSON.stringify(report));
  return report;
}
