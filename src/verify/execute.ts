import { join, resolve } from 'node:path';
import type { Gate } from '../plan/settings';
import { inspect, readCache, remove, writeAtomic } from '../system/files/files';
import { pathMatcher } from '../system/files/glob';
import { tryGit } from '../system/git/git';
import type { CommandResult } from '../system/process/run-command';
import { digest } from '../system/text/hash';
import { slug } from '../system/text/text';
import type { TestReport } from './junit';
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

async function runOnce(testbed: Testbed, run: string, log: string, options: ExecuteOptions): Promise<CommandResult> {
  const { runCommand } = await import('../system/process/run-command');
  const file = join(testbed.project.stateDir, 'logs', options.logs, `${log}.log`);
  const cwd = testbed.folder();
  // CI keeps test runners out of watch mode.
  const result = await runCommand(run, {
    cwd,
    timeout: options.timeout,
    log: file,
    env: { CI: 'true', ...options.env },
  });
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

async function withReport(
  folder: string,
  pattern: string,
  run: () => Promise<CommandResult>,
): Promise<CommandResult & { report?: TestReport }> {
  const { readReport, reportFiles } = await import('./junit');
  const stamp = (file: string): string => `${file} ${inspect(file)?.ctimeMs}`;
  const stale = new Set(reportFiles(folder, pattern).map(stamp));
  const result = await run();
  const written = reportFiles(folder, pattern).filter((file) => !stale.has(stamp(file)));
  const report = readReport(written, folder);
  // A report that git would show as a new file is litter once it is read.
  for (const file of written) {
    if (tryGit(folder, ['--literal-pathspecs', 'ls-files', '--others', '--exclude-standard', '--', file])) remove(file);
  }
  return { ...result, report };
}

/** Runs a gate, unless a receipt shows that this command has passed on this content. */
export async function runGate(testbed: Testbed, gate: Gate, defaults: ExecuteOptions): Promise<Execution> {
  const options = { ...defaults, timeout: gate.timeout ?? defaults.timeout };
  const identity = { kind: 'gate', name: gate.name, run: gate.run, timeout: options.timeout } as const;
  const key = testbed.content && digest(JSON.stringify([testbed.content(), gate.run, gate.junit]));
  const receipt = key && join(testbed.project.stateDir, 'receipts', `${key}.json`);
  const earlier = receipt && readCache<Execution>(receipt);
  if (earlier) return { ...earlier, ...identity, remembered: true };
  const result = await withRerun((suffix) => {
    const run = (): Promise<CommandResult> =>
      runOnce(testbed, gate.run, `${slug(gate.name) || digest(gate.name, 6)}${suffix}`, options);
    return gate.junit ? withReport(testbed.folder(), gate.junit, run) : run();
  }, options.rerun);
  if (receipt && passed(result) && !result.flaky) writeAtomic(receipt, JSON.stringify({ ...result, output: '' }));
  return { ...result, ...identity };
}
