import type { Project } from '../plan/project';
import type { Gate } from '../plan/settings';
import type { CommandRecord } from '../plan/task';
import { subtract } from '../system/collections';
import { bullets, firstFew, lines, listSome } from '../system/text/text';
import type { Baseline } from './baseline';
import { newFailures } from './compare-tests';
import { type Execution, passed } from './execute';
import { commandLabel, explainFailure, failureHeadline, outputOf } from './explain';
import type { Judgement } from './judge';
import { failureLines, ranNoTest } from './read-output';

// What the result of a command means for a task. Nothing is run here.

export function record(judgement: Judgement, execution: Execution, outcome: CommandRecord['outcome']): void {
  const { kind, name, run, exitCode, seconds, flaky } = execution;
  const { commands, remarks } = judgement;
  commands.push({ kind, name, run, exitCode, seconds, outcome });
  if (flaky) remarks.push(`${commandLabel(execution)} is flaky: what failed once passed on a rerun`);
  if (outcome === 'advisory') remarks.push(`advisory ${failureHeadline(execution)}`);
  if (outcome === 'already-red') remarks.push(`${failureHeadline(execution)}; it was already red before this task`);
}

/** The gates that say nothing about a change: no test ran, or they are red and cannot be compared test by test. */
export function blindGates(ran: readonly Execution[]): string[] {
  return ran.flatMap((execution) => {
    const { kind, isEmpty, report } = execution;
    if (kind !== 'gate') return [];
    if (isEmpty) return `no test ran under ${commandLabel(execution)}, so it proves nothing`;
    const isBlind = !passed(execution) && !report?.passed.length;
    return isBlind ? `${commandLabel(execution)} is red, as before the task, so it proves nothing` : [];
  });
}

export function weighGate(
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

export function checkOutcome(execution: Execution, baseline: Baseline): CommandRecord['outcome'] {
  if (!passed(execution)) return 'failed';
  if (baseline.passingChecks.includes(execution.run)) return 'already-passed';
  return execution.flaky ? 'flaky' : 'passed';
}

/** The note comes early, as only the start of a failure is kept for a blocked task. */
export function withNote(failure: string, note: string | undefined): string {
  const [first, ...rest] = failure.split('\n');
  const advice =
    'Commit what is source; git check-ignore -v FILE names the rule that hides it. What must stay out of git, init.sh can make, or a person can list under checkout.copy in the settings.';
  return note ? lines(first, note, ...rest, advice) : failure;
}

/** What is doubtful about commands that do not stand in the task's way. */
export function doubtsAbout(ran: readonly Execution[], baseline: Baseline): string[] {
  return ran.flatMap((execution) => {
    const { kind, name, output } = execution;
    if (kind === 'check' && ranNoTest(output))
      return [
        `The ${commandLabel(execution)} passed without running a test.\nDoes anything show that the task is done?`,
      ];
    const before = baseline.failures?.find(({ gate }) => gate === name)?.lines;
    const fresh = before && !passed(execution) ? subtract(failureLines(output), before) : [];
    if (fresh.length === 0) return [];
    const seen = `The ${commandLabel(execution)} was red before the task, and now has new failures: ${listSome(fresh, 2)}.`;
    return [lines(seen, 'Did the task break these?', bullets(firstFew(fresh, 10)))];
  });
}
