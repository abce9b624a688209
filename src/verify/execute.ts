import { join } from 'node:path';
import { withPathsIn } from '../checkout/own-paths';
import { forgetProcess, noteProcess } from '../checkout/processes';
import { showingCommand } from '../plan/live';
import { maskOf } from '../plan/mask';
import type { Project } from '../plan/project';
import type { Gate } from '../plan/settings';
import { subtract } from '../system/collections';
import { inspect, readBytes, readCache, remove, writeAtomic } from '../system/files/files';
import { pathMatcher } from '../system/files/glob';
import { splitOutput, tryGit } from '../system/git/git';
import type { Bounds } from '../system/process/confine';
import { findProgram } from '../system/process/programs';
import type { CommandResult } from '../system/process/run-command';
import { digest } from '../system/text/hash';
import { slug } from '../system/text/text';
import type { TestReport } from './junit';
import { alsoWriteTap, failedSuites, isNodeReport } from './node-suites';
import { ranNoTest } from './read-output';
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
  /** It says that it found no test to run. */
  isEmpty?: boolean;
  /** The last steps of a failed command, with their values filled in. */
  trace?: string[];
}

export interface ExecuteOptions {
  /** The folder under `logs/`. */
  logs: string;
  timeout: number;
  /** A failure is tried once more, from a clean checkout. */
  rerun?: boolean;
  /** The gates that come first, and may build what it reads. They are run only if it fails without them. */
  earlier?: readonly Gate[];
  /** Run a gate even if it has a receipt. */
  afresh?: boolean;
  env?: Record<string, string>;
  confinedTo?: Bounds;
}

export function passed({ exitCode }: Pick<Execution, 'exitCode'>): boolean {
  return exitCode === 0;
}

export function gatesFor(gates: readonly Gate[], changed: readonly string[]): Gate[] {
  return gates.filter(({ paths }) => !paths?.length || changed.some(pathMatcher(paths)));
}

/** Those that run before this gate, or before the checks. */
export function gatesBefore(gates: readonly Gate[], gate?: Gate): Gate[] {
  return gates.slice(0, gate && gates.indexOf(gate)).filter(({ advisory }) => !advisory);
}

/** CI keeps test runners out of watch mode. With nobody to ask, npx and bunx would download a missing program. */
function unattended(): Record<string, string> {
  const bunx = findProgram('bunx') && { 'BASH_FUNC_bunx%%': '() { command bunx --no-install "$@"; }' };
  return { CI: 'true', npm_config_yes: 'false', ...bunx };
}

const logName = ({ name }: Gate): string => slug(name) || digest(name, 6);

function logFile({ project }: Testbed, name: string, { logs }: ExecuteOptions): string {
  return join(project.stateDir, 'logs', logs, name);
}

async function runOnce(testbed: Testbed, run: string, name: string, options: ExecuteOptions): Promise<CommandResult> {
  const { runCommand } = await import('../system/process/run-command');
  const { withTrace } = await import('./trace');
  const log = logFile(testbed, `${name}.log`, options);
  const { project, env, own, ran } = await testbed.open();
  const { confinedTo } = options;
  const mask = maskOf(project);
  ran.add(run);
  const command = project.source ? withPathsIn(run, project.source.top, project.top) : run;
  const launch = (tracing: Record<string, string>): ReturnType<typeof runCommand> =>
    runCommand(command, {
      cwd: project.root,
      timeout: options.timeout,
      log,
      mask,
      confinedTo,
      env: { ...unattended(), ...env, ...options.env, ...tracing },
      onStart: own && ((pid) => noteProcess(project.top, pid)),
    });
  const label = `${name.startsWith('check-') ? 'check' : `gate ${name}`}: ${run}`;
  const result = await showingCommand(project, options.logs, label, () =>
    confinedTo ? launch({}) : withTrace(log, mask, launch),
  );
  if (own && result.pid) forgetProcess(project.top, result.pid);
  // Whoever reads this works in their own tree.
  return { ...result, output: result.output.replaceAll(project.top, testbed.project.top) };
}

/** Runs those of the earlier gates that have not run since the checkout was clean, for what they build. */
export async function runEarlier(testbed: Testbed, { earlier = [], logs, timeout }: ExecuteOptions): Promise<void> {
  const { ran } = await testbed.open();
  for (const gate of earlier.filter(({ run }) => !ran.has(run)))
    await runOnce(testbed, gate.run, `${logName(gate)}.earlier`, { logs, timeout: gate.timeout ?? timeout });
}

type Reported = CommandResult & Pick<Execution, 'report' | 'flaky'> & { isFromNode?: boolean };

/** A test counts as failed only if it failed both times. */
function bothRuns(first: Reported, second: Reported): Reported {
  if (passed(second)) return { ...second, flaky: true };
  if (!first.report || !second.report) return first;
  const once = first.report.failed.filter(
    (test) => second.report?.passed.includes(test) && !second.report.failed.includes(test),
  );
  const report = {
    ...first.report,
    passed: [...first.report.passed, ...once],
    failed: subtract(first.report.failed, once),
  };
  return once.length > 0 ? { ...first, report, flaky: true } : first;
}

async function withRerun(
  testbed: Testbed,
  attempt: (suffix: string) => Promise<Reported>,
  options: ExecuteOptions,
): Promise<Reported> {
  const { ran } = await testbed.open();
  const cameEarly = options.earlier?.some(({ run }) => !ran.has(run));
  const first = await attempt('');
  const mayBeFlaky = options.rerun && first.exitCode !== 127;
  if (passed(first) || first.timedOut || !(cameEarly || mayBeFlaky)) return first;
  // What the first run left behind must not be what lets the second pass.
  testbed.reset();
  await runEarlier(testbed, options);
  const second = await attempt('.rerun');
  return cameEarly && passed(second) ? second : bothRuns(first, second);
}

export async function runCheck(
  testbed: Testbed,
  run: string,
  position: number,
  options: ExecuteOptions,
): Promise<Execution> {
  const attempt = (suffix: string): Promise<Reported> =>
    runOnce(testbed, run, `check-${position + 1}${suffix}`, options);
  const result = await withRerun(testbed, attempt, options);
  return { ...result, kind: 'check', run, timeout: options.timeout };
}

async function withReport(project: Project, pattern: string, run: () => Promise<CommandResult>): Promise<Reported> {
  const folder = project.root;
  const { readReport, reportFiles } = await import('./junit');
  const stamp = (file: string): string => `${file} ${inspect(file)?.ctimeMs}`;
  // A build tool that finds its last report in place may take the tests for up to date, and write none.
  const tracked = new Set(
    splitOutput(tryGit(folder, ['ls-files', '-z', '--', '*.xml']), '\0').map((path) => join(folder, path)),
  );
  for (const file of reportFiles(folder, pattern)) {
    if (file.endsWith('.xml') && !tracked.has(file) && readBytes(file)?.includes('<testsuite')) remove(file);
  }
  const stale = new Set(reportFiles(folder, pattern).map(stamp));
  const result = await run();
  const written = reportFiles(folder, pattern).filter((file) => !stale.has(stamp(file)));
  const report = readReport(written, folder, maskOf(project));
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
): Promise<Reported> {
  const attempt = async (suffix: string, env?: Record<string, string>): Promise<Reported> =>
    withReport((await testbed.open()).project, junit, () =>
      runOnce(testbed, gate.run, name + suffix, { ...options, env: { ...options.env, ...env } }),
    );
  let first: Reported | undefined;
  const run = async (suffix: string): Promise<Reported> => {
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
  };
  return withRerun(testbed, run, options);
}

/** The files that note how a gate ended on what a testbed holds. The first is the one that counts for it. */
function receiptsOf({ project, receipts }: Testbed, { run, junit }: Gate): string[] {
  const keys = receipts?.().map((content) => digest(JSON.stringify([content, run, junit])));
  return keys?.map((key) => join(project.stateDir, 'receipts', `${key}.json`)) ?? [];
}

/** Runs a gate, unless a receipt shows that this command has passed on this content. */
export async function runGate(testbed: Testbed, gate: Gate, defaults: ExecuteOptions): Promise<Execution> {
  const options = { ...defaults, timeout: gate.timeout ?? defaults.timeout };
  const identity = { kind: 'gate', name: gate.name, run: gate.run, timeout: options.timeout } as const;
  const receipts = receiptsOf(testbed, gate);
  const earlier = receipts[0] && !options.afresh && readCache<Execution>(receipts[0]);
  if (earlier) return { ...earlier, ...identity, remembered: true };
  const name = logName(gate);
  const ended = gate.junit
    ? await runReporting(testbed, gate, gate.junit, name, options)
    : await withRerun(testbed, (suffix) => runOnce(testbed, gate.run, name + suffix, options), options);
  const { report, output } = ended;
  const isEmpty = report ? report.passed.length + report.failed.length === 0 : ranNoTest(output);
  const result = { ...ended, isEmpty };
  const isSound = passed(result) && !result.flaky && !testbed.place?.own?.failedBuild;
  for (const receipt of isSound ? receipts : []) writeAtomic(receipt, JSON.stringify({ ...result, output: '' }));
  return { ...result, ...identity };
}
