import { holdsPackages, isBesideManifest } from '../checkout/packages';
import { usersProject } from '../plan/project';
import type { Gate } from '../plan/settings';
import { liesIn } from '../system/files/paths';
import { ignoredIn } from '../system/git/read';
import { firstFew, listSome } from '../system/text/text';
import type { Baseline } from './baseline';
import { vanishedTests } from './compare-tests';
import type { ExecuteOptions, Execution } from './execute';
import { gatesBefore, passed, runCheck, runGate } from './execute';
import { explainFailure, explainStep } from './explain';
import type { HandIn, Judgement } from './judge';
import type { IgnoredPath } from './shortfall';
import { candidatesIn, filesNeeded, namesOf, shortfall } from './shortfall';
import type { Testbed } from './testbed';
import { groundOf } from './testbed';
import type { Finding } from './weakening/finding';
import { finding } from './weakening/finding';
import { checkOutcome, record, weighGate, withNote } from './weigh';

/**
 * Says which ignored files of the worker's would let a failed command pass. It throws where no worker is to blame:
 * for packages, and for a file of the user's that a check of the plan needs.
 */
async function explainByIgnored(
  testbed: Testbed,
  handIn: HandIn,
  failure: Execution,
  options: ExecuteOptions,
): Promise<string | undefined> {
  const { project } = testbed;
  const home = usersProject(project);
  const place = await testbed.open();
  const inTree = candidatesIn(project, ignoredIn(project.top), place);
  const isNew = ({ path }: IgnoredPath): boolean => !handIn.ignored?.some((outer) => liesIn(path, outer));
  const isPackages = ({ from, path }: IgnoredPath): boolean =>
    holdsPackages(from, path) && isBesideManifest(from, path);
  const workers = inTree.filter(isNew);
  const usersAll = project.source ? candidatesIn(home, ignoredIn(home.top), place) : inTree;
  const users = usersAll.filter(({ path }) => !workers.some((other) => other.path === path));
  const mayNeed = failure.kind === 'check' ? users : users.filter(isPackages);

  const needed = await filesNeeded(testbed, failure, [...workers, ...mayNeed], options);
  if (needed.length === 0) return undefined;
  if (needed.every((one) => users.includes(one) || isPackages(one))) throw shortfall(project, failure, needed);
  return `It passes only with ${listSome(namesOf(project, needed))}, which git ignores, so a fresh checkout lacks it.`;
}

async function judgeGate(testbed: Testbed, handIn: HandIn, gate: Gate, judgement: Judgement): Promise<Execution> {
  const { id, terms, baseline } = handIn;
  const options = { logs: id, timeout: terms.timeout, rerun: true, earlier: gatesBefore(terms.gates, gate) };
  const execution = await runGate(testbed, gate, options);
  const note =
    passed(execution) || gate.advisory ? undefined : await explainByIgnored(testbed, handIn, execution, options);
  // A gate that the worker has made pass is no longer red of old.
  const { outcome, failure } = weighGate(
    testbed.project,
    gate,
    execution,
    note ? { ...baseline, redGates: [] } : baseline,
  );
  record(judgement, execution, outcome);
  if (failure) judgement.failures.push(withNote(failure, note));
  return execution;
}

function vanishedFrom(gate: Gate, { report }: Execution, baseline: Baseline, surviving: readonly string[]): Finding[] {
  const before = baseline.reports.find((entry) => entry.gate === gate.name)?.report;
  const vanished = before && report ? vanishedTests(before, report, surviving) : [];
  const detail = `tests no longer run: ${firstFew(vanished, 10).join('; ')}`;
  return vanished.length > 0 ? [finding(gate.junit ?? '', detail, vanished.join())] : [];
}

/** Runs the gates and the checks of a hand-in, and writes what comes of them into the judgement. Returns those that count. */
export async function runCommands(
  testbed: Testbed,
  handIn: HandIn,
  gates: readonly Gate[],
  survivingTests: readonly string[],
  judgement: Judgement,
): Promise<Execution[]> {
  const ran: Execution[] = [];
  const { id, terms, baseline } = handIn;
  const { project } = testbed;
  const place = await testbed.open();
  const failedBuild = place.own?.failedBuild;
  if (failedBuild && !baseline.redBuild) {
    judgement.failures.push(`in a fresh checkout of the commit, ${explainStep(project, failedBuild)}`);
    return ran;
  }

  for (const gate of gates) {
    const execution = await judgeGate(testbed, handIn, gate, judgement);
    if (!gate.advisory) ran.push(execution);
    judgement.findings.push(...vanishedFrom(gate, execution, baseline, survivingTests));
  }
  const options = { logs: id, timeout: terms.timeout, rerun: true, earlier: gatesBefore(terms.gates) };
  for (const [position, check] of terms.checks.entries()) {
    const execution = await runCheck(testbed, check, position, options);
    record(judgement, execution, checkOutcome(execution, baseline));
    ran.push(execution);
    if (passed(execution)) continue;
    const note = await explainByIgnored(testbed, handIn, execution, options);
    judgement.failures.push(withNote(explainFailure(project, execution), note));
  }
  judgement.ground = groundOf(place);
  return ran;
}
