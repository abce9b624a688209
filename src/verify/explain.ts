import type { Project } from '../plan/project';
import { isWithin, relativePath } from '../system/files/files';
import type { CommandResult } from '../system/process/run-command';
import { clip, duration, headline, indent, lines, printable } from '../system/text/text';
import type { Execution } from './execute';

const MOST_LINES = 24;
const SIGN_OF_FAILURE =
  /\b(fail(s|ed|ure|ing)?|error|not ok|panic(ked)?|expected|received|actual|exception|traceback)\b|\w+Error\b|[✗✖×●]|^E {2}/i;
const NOISE =
  /^\s*(at .*(node:|node_modules)|(ok\b|[✓✔]|PASS\b)|npm (error|ERR!|notice)|# (Subtest|duration|cancelled|skipped|todo|suites))/;

/** The useful part of a command's output: the first failures with what follows them, and the closing lines. */
function excerpt(output: string): string {
  const all = printable(output)
    .split('\n')
    .filter((line) => line.trim());
  const quiet = all.filter((line) => !NOISE.test(line));
  const pool = all.length > MOST_LINES && quiet.length > 0 ? quiet : all;
  const chosen = new Set(pool.map((_, at) => at).slice(-4));
  for (const [at, line] of pool.entries()) {
    if (chosen.size >= MOST_LINES) break;
    if (SIGN_OF_FAILURE.test(line)) for (let next = at; next < Math.min(at + 4, pool.length); next++) chosen.add(next);
  }
  for (let at = pool.length - 1; at >= 0 && chosen.size < MOST_LINES; at--) chosen.add(at);
  return [...chosen]
    .sort((a, b) => a - b)
    .map((at) => clip(pool[at] ?? '', 160))
    .join('\n');
}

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

export function outputOf(project: Project, { output, log }: CommandResult): string {
  return output.trim() ? lines(indent(excerpt(output)), `Full output: ${shownPath(project, log)}`) : '';
}

export function explainFailure(project: Project, execution: Execution): string {
  return lines(`${failureHeadline(execution)}.`, outputOf(project, execution));
}
