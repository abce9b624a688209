import { join, resolve } from 'node:path';
import type { Gate } from '../plan/settings';
import { inspect, readBytes, readCache, remove, writeAtomic } from '../system/files/files';
import { pathMatcher } from '../system/files/glob';
import { tryGit } from '../system/git/git';
import { findProgram } from '../system/process/programs';
import type { CommandResult } from '../system/process/run-command';
import { digest } from '../system/text/hash';
import { slug } from '../system/text/text';
import type { TestReport } from './junit';
import { alsoWriteTap, failedSuites, isNodeReport } from './node-suites';
import type { Testbed } from './testbed';

export interface Execution extends CommandResult {
  kind: 'gate' | 'check';
  name?: string;
  run: string;
  timeout: number;
  /** It failed once and passed when run again. */
  flaky?: boolean;
  /** It passed earlier on the same content and was not run again. */
  remembered?: boolean;
  report?: TestReport;
  /** The last steps of a failed command, with their values filled in. */
  trace?: string[];
}

export interface ExecuteOptions {
  /** The folder under `logs/`. */
  logs: string;
  timeout: number;
  rerun?: boolean;
  env?: Record<string, string>;
}

export function passed({ exitCode }: Pick<Execution, 'exitCode'>): boolean {
  return exitCode === 0;
}

export function gatesFor(gates: readonly Gate[], changed: readonly string[]): Gate[] {
  return gates.filter(({ paths }) => !paths?.length || changed.some(pathMatcher(paths)));
}

/** CI keeps test runners out of watch mode. With nobody to ask, npx and bunx would download a missing program. */
function unattended(): Record<string, string> {
  const bunx = findProgram('bunx') && { 'BASH_FUNC_bunx%%': '() { command bunx --no-install "$@"; }' };
  return { CI: 'true', npm_config_yes: 'false', ...bunx };
}

function logFile({ project }: Testbed, name: string, { logs }: ExecuteOptions): string {
  return join(project.stateDir, 'logs', logs, name);
}

async function runOnce(testbed: Testbed, run: string, name: string, options: ExecuteOptions): Promise<CommandResult> {
  const { runCommand } = await import('../system/process/run-command');
  const { withTrace } = await import('./trace');
  const log = logFile(testbed, `${name}.log`, options);
  const cwd = testbed.folder();
  const result = await withTrace(log, (tracing) =>
    runCommand(run, { cwd, timeout: options.timeout, log, env: { ...unattended(), ...options.env, ...tracing } }),
  );
  // A temporary checkout is gone by the time that anyone reads its paths.
  return { ...result, output: result.output.replaceAll(resolve(cwd), testbed.project.root) };
}

async function withRerun<T extends CommandResult>(
  attempt: (suffix: string) => Promise<T>,
  rerun = false,
): Promise<T & { flaky?: boolean }> {
  const first = await attempt('');
  if (!rerun || passed(first) || first.timedOut || first.exitCode === 127) return first;
  const second = await attempt('.rerun');
  return passed(second) ? { ...second, flaky: true } : first;
}

export async function runCheck(
  testbed: Testbed,
  run: string,
  position: number,
  options: ExecuteOptions,
): Promise<Execution> {
  const result = await withRerun(
    (suffix) => runOnce(testbed, run, `check-${position + 1}${suffix}`, options),
    options.rerun,
  );
  return { ...result, kind: 'check', run, timeout: options.timeout };
}

type Reported = CommandResult & { report?: TestReport; isFromNode?: boolean };

async function withReport(folder: string, pattern: string, run: () => Promise<CommandResult>): Promise<Reported> {
  const { readReport, reportFiles } = await import('./junit');
  const stamp = (file: string): string => `${file} ${inspect(file)?.ctimeMs}`;
  const stale = new Set(reportFiles(folder, pattern).map(stamp));
  const result = await run();
  const written = reportFiles(folder, pattern).filter((file) => !stale.has(stamp(file)));
  const report = readReport(written, folder);
  const isFromNode = written.some((file) => isNodeReport(readBytes(file)?.toString() ?? ''));
  // A report that git would show as a new file is litter once it is read.
  for (const file of written) {
    if (tryGit(folder, ['--literal-pathspecs', 'ls-files', '--others', '--exclude-standard', '--', file])) remove(file);
  }
  return { ...result, report, isFromNode };
}

/** Runs a gate that writes a report. The rerun of a red `node --test` also finds the suites that its report omits. */
function runReporting(
  testbed: Testbed,
  gate: Gate,
  junit: string,
  name: string,
  options: ExecuteOptions,
): Promise<Reported & { flaky?: boolean }> {
  const attempt = (suffix: string, env?: Record<string, string>): Promise<Reported> =>
    withReport(testbed.folder(), junit, () =>
      runOnce(testbed, gate.run, name + suffix, { ...options, env: { ...options.env, ...env } }),
    );
  let first: Reported | undefined;
  return withRerun(async (suffix) => {
    if (!first?.isFromNode || !first.report) {
      first = await attempt(suffix);
      return first;
    }
    const tap = logFile(testbed, `${name}.tap`, options);
    remove(tap);
    const second = await attempt(suffix, alsoWriteTap(tap));
    first.report.failedSuites = failedSuites(tap);
    // Node refuses a second reporter when the first has no destination.
    return first.report.failedSuites ? second : attempt(suffix);
  }, options.rerun);
}

/** Runs a gate, unless a receipt shows that this command has passed on this content. */
export async function runGate(testbed: Testbed, gate: Gate, defaults: ExecuteOptions): Promise<Execution> {
  const options = { ...defaults, timeout: gate.timeout ?? defaults.timeout };
  const identity = { kind: 'gate', name: gate.name, run: gate.run, timeout: options.timeout } as const;
  const key = testbed.content && digest(JSON.stringify([testbed.content(), gate.run, gate.junit]));
  const receipt = key && join(testbed.project.stateDir, 'receipts', `${key}.json`);
  const earlier = receipt && readCache<Execution>(receipt);
  if (earlier) return { ...earlier, ...identity, remembered: true };
  const name = slug(gate.name) || digest(gate.name, 6);
  const result = gate.junit
    ? await runReporting(testbed, gate, gate.junit, name, options)
    : await withRerun((suffix) => runOnce(testbed, gate.run, name + suffix, options), options.rerun);
  if (receipt && passed(result) && !result.flaky) writeAtomic(receipt, JSON.stringify({ ...result, output: '' }));
  return { ...result, ...identity };
}
