import type { Project } from '../plan/project';
import type { Gate } from '../plan/settings';
import type { CommandRecord } from '../plan/task';
import { bullets, firstFew, lines } from '../system/text/text';
import type { Baseline } from './baseline';
import { newFailures, vanishedTests } from './compare-tests';
import { describeDifferences, noteRed, passesIn } from './differences';
import { type ExecuteOptions, type Execution, passed, runCheck, runGate } from './execute';
import { commandLabel, explainFailure, explainStep, failureHeadline, outputOf } from './explain';
import type { HandIn, Judgement } from './judge';
import { buildProject, installPackages, mend, type Remedy, runGates, startServers } from './remedies';
import { groundOf, type Testbed, workingTree } from './testbed';
import { finding } from './weakening/finding';

type Runner = (where: Testbed, changes?: Partial<ExecuteOptions>) => Promise<Execution>;

function record(
  judgement: Judgement,
  { kind, name, run, exitCode, seconds }: Execution,
  outcome: CommandRecord['outcome'],
): void {
  judgement.commands.push({ kind, name, run, exitCode, seconds, outcome });
  if (outcome === 'flaky')
    judgement.remarks.push(`${commandLabel({ kind, name, run })} is flaky: it failed once and passed on a rerun`);
}

function weighGate(
  project: Project,
  gate: Gate,
  execution: Execution,
  baseline: Baseline,
): { outcome: CommandRecord['outcome']; failure?: string } {
  if (gate.advisory && !passed(execution)) return { outcome: 'advisory' };
  if (!passed(execution) && !baseline.redGates.includes(gate.name))
    return { outcome: 'failed', failure: explainFailure(project, execution) };
  const before = baseline.reports.find((entry) => entry.gate === gate.name)?.report;
  if (before && !execution.report) {
    return {
      outcome: 'failed',
      failure: lines(
        `gate "${gate.name}" no longer writes its report (${gate.junit}), so its tests did not run.`,
        outputOf(project, execution),
      ),
    };
  }
  const broken = before && execution.report ? newFailures(before, execution.report) : [];
  if (broken.length > 0) {
    return {
      outcome: 'failed',
      failure: lines(
        `gate "${gate.name}" has new failures:`,
        bullets(firstFew(broken, 10)),
        outputOf(project, execution),
      ),
    };
  }
  if (!passed(execution)) return { outcome: 'already-red' };
  return { outcome: execution.flaky ? 'flaky' : 'passed' };
}

function checkOutcome(execution: Execution, baseline: Baseline): CommandRecord['outcome'] {
  if (!passed(execution)) return 'failed';
  if (baseline.passingChecks.includes(execution.run)) return 'already-passed';
  return execution.flaky ? 'flaky' : 'passed';
}

/** Runs a command in the judge's checkout. If it fails only there, `note` says so and why. */
async function tryCommand(
  testbed: Testbed,
  { env }: HandIn,
  run: Runner,
  { remedies, logs }: { remedies: Remedy[]; logs: string },
): Promise<{ execution: Execution; note?: string }> {
  const again = (): Promise<Execution> => run(testbed);
  const first = await again();
  const { place, project } = testbed;
  const failure = await mend(place, first, remedies, again);
  if (passed(failure) || failure.timedOut || !place?.own) return { execution: failure };
  if (!(await passesIn(workingTree(project, env), place, (tree) => run(tree, { logs, rerun: false }))))
    return { execution: failure };
  const execution = await mend(place, failure, [installPackages(project), buildProject], again);
  if (passed(execution)) return { execution };
  const note = `It passes in your folder, and fails in a fresh checkout of the commit. ${describeDifferences(project, place, execution)}`;
  return { execution, note };
}

/** The note comes early, as only the start of a failure is kept for a blocked task. */
function withNote(failure: string, note: string | undefined): string {
  const [first, ...rest] = failure.split('\n');
  const advice =
    'Commit what is source; git check-ignore -v FILE names the rule that hides it. What must stay out of git, init.sh can make, or a person can list under checkout.copy in the settings.';
  return note ? lines(first, note, ...rest, advice) : failure;
}

/** Runs the gates and the checks of a hand-in, and writes what comes of them into the judgement. */
export async function runCommands(
  testbed: Testbed,
  handIn: HandIn,
  gates: readonly Gate[],
  survivingTests: Parameters<typeof vanishedTests>[2],
  judgement: Judgement,
): Promise<void> {
  const { id, terms, baseline } = handIn;
  const { project } = testbed;
  const options = { logs: id, timeout: terms.timeout, rerun: true };
  const logs = `${id}/own-tree`;
  const place = await testbed.open();
  const failedBuild = place.own?.failedBuild;
  if (failedBuild && !baseline.redBuild) {
    judgement.failures.push(`in a fresh checkout of the commit, ${explainStep(project, failedBuild)}`);
    return;
  }
  const notRun = new Set(terms.gates.filter(({ advisory }) => !advisory));
  for (const gate of gates) {
    const run: Runner = (where, changes) => runGate(where, gate, { ...options, ...changes });
    const { execution, note } = gate.advisory
      ? { execution: await run(testbed), note: undefined }
      : await tryCommand(testbed, handIn, run, { remedies: [startServers], logs });
    if (!execution.remembered) notRun.delete(gate);
    // A gate that the worker has made pass is no longer red of old.
    const { outcome, failure } = weighGate(project, gate, execution, note ? { ...baseline, redGates: [] } : baseline);
    record(judgement, execution, outcome);
    if (failure) judgement.failures.push(withNote(failure, note));
    if (outcome === 'advisory') judgement.remarks.push(`advisory ${failureHeadline(execution)}`);
    if (outcome === 'already-red') {
      judgement.remarks.push(`${failureHeadline(execution)}; it was already red before this task`);
      if (place.own) noteRed(testbed, gate);
    }
    const before = baseline.reports.find((entry) => entry.gate === gate.name)?.report;
    const vanished = before && execution.report ? vanishedTests(before, execution.report, survivingTests) : [];
    if (vanished.length > 0)
      judgement.findings.push(
        finding(gate.junit ?? '', `tests no longer run: ${firstFew(vanished, 10).join('; ')}`, vanished.join()),
      );
  }
  const remedies = [startServers, runGates(testbed, [...notRun], options)];
  for (const [position, check] of terms.checks.entries()) {
    const { execution, note } = await tryCommand(
      testbed,
      handIn,
      (where, changes) => runCheck(where, check, position, { ...options, ...changes }),
      { remedies, logs },
    );
    record(judgement, execution, checkOutcome(execution, baseline));
    if (!passed(execution)) judgement.failures.push(withNote(explainFailure(project, execution), note));
  }
  judgement.ground = groundOf(place);
}
