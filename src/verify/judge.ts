import { fromTop, isPlanFile, isRecordFile, LESSONS_FOLDER, type Project } from '../plan/project';
import type { Gate } from '../plan/settings';
import type { CommandRecord } from '../plan/task';
import { changedPaths } from '../system/git/read';
import { bullets, firstFew, lines } from '../system/text/text';
import type { Baseline, Terms } from './baseline';
import { newFailures, vanishedTests } from './compare-tests';
import { type Execution, gatesFor, passed, runCheck, runGate } from './execute';
import { commandLabel, explainFailure, failureHeadline, outputOf } from './explain';
import { risksOf } from './risk';
import { atCommit } from './testbed';
import { type Finding, finding } from './weakening/finding';
import { inspectChange } from './weakening/inspect-change';

export interface HandIn {
  id: string;
  terms: Terms;
  baseline: Baseline;
  start: string;
  commit: string;
  /** Hashes of the plan files that harness itself wrote since `start`, by path. */
  ownWrites: Record<string, string>;
  /** The uncommitted paths, if the caller has just listed them. */
  dirty?: string[];
  env?: Record<string, string>;
}

export interface Judgement {
  commit: string;
  /** What must be fixed, each with its evidence. */
  failures: string[];
  /** Weakened proof, which must be undone or accepted. */
  findings: Finding[];
  risks: string[];
  /** Worth saying, and no obstacle. */
  remarks: string[];
  commands: CommandRecord[];
}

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

/** The one judge: holds a commit against the terms and the baseline of a task. It records nothing. */
export async function judge(project: Project, handIn: HandIn): Promise<Judgement> {
  const { id, terms, baseline, start, commit } = handIn;
  const paths = changedPaths(project.top, start, commit);
  const changed = paths
    .map((path) => fromTop(project, path))
    .filter((path) => !isRecordFile(path) && !isPlanFile(path) && !path.startsWith(`${LESSONS_FOLDER}/`));
  const { findings, survivingTests } = await inspectChange(project, handIn, paths);
  const judgement: Judgement = {
    commit,
    failures: [],
    findings,
    risks: risksOf(terms, baseline, changed),
    remarks: [],
    commands: [],
  };
  const options = { logs: id, timeout: terms.timeout, rerun: true, env: handIn.env };

  await atCommit(
    project,
    commit,
    async (testbed) => {
      for (const gate of gatesFor(terms.gates, changed)) {
        const execution = await runGate(testbed, gate, options);
        const { outcome, failure } = weighGate(project, gate, execution, baseline);
        record(judgement, execution, outcome);
        if (failure) judgement.failures.push(failure);
        if (outcome === 'advisory') judgement.remarks.push(`advisory ${failureHeadline(execution)}`);
        if (outcome === 'already-red')
          judgement.remarks.push(`${failureHeadline(execution)}; it was already red before this task`);
        const before = baseline.reports.find((entry) => entry.gate === gate.name)?.report;
        const vanished = before && execution.report ? vanishedTests(before, execution.report, survivingTests) : [];
        if (vanished.length > 0)
          findings.push(
            finding(gate.junit ?? '', `tests no longer run: ${firstFew(vanished, 10).join('; ')}`, vanished.join()),
          );
      }
      for (const [position, check] of terms.checks.entries()) {
        const execution = await runCheck(testbed, check, position, options);
        record(judgement, execution, checkOutcome(execution, baseline));
        if (!passed(execution)) judgement.failures.push(explainFailure(project, execution));
      }
    },
    handIn.dirty,
  );
  return judgement;
}
