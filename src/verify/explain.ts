import type { FailedStep } from '../checkout/checkout';
import type { Project } from '../plan/project';
import { isWithin, relativePath } from '../system/files/files';
import type { CommandResult } from '../system/process/run-command';
import { duration, headline, indent, lines } from '../system/text/text';
import { excerpt } from './excerpt';
import type { Execution } from './execute';

export function commandLabel({ kind, name, run }: Pick<Execution, 'kind' | 'name' | 'run'>): string {
  return kind === 'gate' ? `gate "${name}"` : `check \`${headline(run, 120)}\``;
}

export function howItFailed({ timedOut, exitCode, seconds }: CommandResult, timeout: number): string {
  if (timedOut) return `timed out after ${timeout} s and was killed`;
  if (exitCode === 127) return 'could not start: its program was not found (exit 127)';
  return exitCode === 126
    ? 'could not start: its program is not executable (exit 126)'
    : `failed (exit ${exitCode}, ${duration(seconds)})`;
}

export function failureHeadline(execution: Execution): string {
  return `${commandLabel(execution)} ${howItFailed(execution, execution.timeout)}`;
}

function shownPath(project: Project, path: string): string {
  return isWithin(path, project.root) ? relativePath(project.root, path) : path;
}

export function outputOf(project: Project, { output, log, trace = [] }: CommandResult & { trace?: string[] }): string {
  const steps = indent(trace.join('\n'));
  if (!output.trim()) return steps && lines('It printed nothing. What it ran last, with the values filled in:', steps);
  return lines(
    indent(excerpt(output)),
    steps && lines('Its last comparison, with the values filled in:', steps),
    `Full output: ${shownPath(project, log)}`,
  );
}

export function explainFailure(project: Project, execution: Execution): string {
  return lines(`${failureHeadline(execution)}.`, outputOf(project, execution) || 'It printed nothing.');
}

export function explainStep(project: Project, step: FailedStep): string {
  return lines(`${step.label} ${howItFailed(step, step.timeout)}.`, outputOf(project, step));
}
