import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { errorCode, Refusal } from '../errors';
import { sleepSync } from '../process/stdio';
import { findRepository, looseHead } from './repository';

interface GitOptions {
  input?: string | Buffer;
  env?: Record<string, string>;
}

interface GitResult {
  ok: boolean;
  stdout: Buffer;
  stderr: string;
  status?: number | null;
  signal?: NodeJS.Signals | null;
}

const SIGNAL_CAUSES: Partial<Record<NodeJS.Signals, string>> = {
  SIGXFSZ: 'a file grew past the size limit, see ulimit -f',
  SIGXCPU: 'it used up its processor time, see ulimit -t',
  SIGKILL: 'it was killed, perhaps for lack of memory',
  SIGTERM: 'another program told it to stop',
  SIGINT: 'it was interrupted',
  SIGHUP: 'its terminal was closed',
  SIGSEGV: 'it crashed',
  SIGABRT: 'it crashed',
  SIGBUS: 'it crashed, perhaps on a full or failing disk',
};

/** The caller's environment without what a git hook sets, which would point git at the wrong tree. */
export function ownEnvironment(): NodeJS.ProcessEnv {
  const { GIT_DIR, GIT_WORK_TREE, GIT_INDEX_FILE, GIT_PREFIX, GIT_COMMON_DIR, ...rest } = process.env;
  return rest;
}

/** Local git calls are synchronous and direct: they run under a lock and on every hook's clock. */
export function runGit(cwd: string, args: readonly string[], options: GitOptions = {}): GitResult {
  const env = { ...ownEnvironment(), GIT_OPTIONAL_LOCKS: '0', GIT_TERMINAL_PROMPT: '0', LC_ALL: 'C', ...options.env };
  // Asked about its settings, git must give the user's own answer.
  const keepsHooks = /^(config|rev-parse)$/.test(args[0] ?? '');
  const words = keepsHooks ? args : [...NO_HOOKS, ...args];
  for (let tries = 1; ; tries++) {
    const result = spawnSync('git', words, { cwd, env, input: options.input, maxBuffer: 2 ** 30, windowsHide: true });
    if (errorCode(result.error) === 'ENOENT') {
      if (existsSync(cwd)) throw new Refusal('git is not installed, or not on PATH.');
      return { ok: false, stdout: Buffer.alloc(0), stderr: `${cwd} does not exist` };
    }
    if (result.error && errorCode(result.error) !== 'EPIPE') throw result.error;
    const stderr = result.stderr.toString();
    // An editor or an agent may hold one of git's locks for a moment.
    if (result.status === 0 || tries === 30 || !/\.lock': File exists/.test(stderr)) {
      return { ok: result.status === 0, stdout: result.stdout, stderr, status: result.status, signal: result.signal };
    }
    sleepSync(100);
  }
}

function describeFailure({ stdout, stderr, status, signal }: GitResult, cwd: string): string {
  if (signal) return `failed in ${cwd}: ${SIGNAL_CAUSES[signal] ?? 'a signal ended it'} (${signal}).\n${stderr}`.trim();
  const said = stderr.trim() || stdout.toString().trim();
  return said ? `failed: ${said}` : `failed in ${cwd}: it ended with exit code ${status} and no message.`;
}

export function git(cwd: string, args: readonly string[], options?: GitOptions): string {
  const result = runGit(cwd, args, options);
  const command = args.find((word) => /^[a-z-]+$/.test(word) && !word.startsWith('-'));
  if (!result.ok) throw new Refusal(`git ${command} ${describeFailure(result, cwd)}`);
  return result.stdout.toString().replace(/\n$/, '');
}

export function tryGit(cwd: string, args: readonly string[], options?: GitOptions): string | undefined {
  const { ok, stdout } = runGit(cwd, args, options);
  return ok ? stdout.toString().replace(/\n$/, '') : undefined;
}

/** Runs a git command on exactly these paths, however many there are and whatever they are called. */
export function gitOnPaths(
  cwd: string,
  args: readonly string[],
  paths: readonly string[],
  env?: GitOptions['env'],
): void {
  if (paths.length === 0) return;
  git(cwd, ['--literal-pathspecs', ...args, '--pathspec-from-file=-', '--pathspec-file-nul'], {
    input: paths.join('\0'),
    env,
  });
}

export function splitOutput(output: string | undefined, separator = '\n'): string[] {
  return output?.split(separator).filter(Boolean) ?? [];
}

export function resolveCommit(cwd: string, revision: string): string | undefined {
  const repository = revision === 'HEAD' && existsSync(cwd) ? findRepository(cwd) : undefined;
  return (
    (repository && looseHead(repository)) ??
    tryGit(cwd, ['rev-parse', '--verify', '--quiet', '--end-of-options', `${revision}^{commit}`])
  );
}

export function headCommit(cwd: string): string {
  const head = resolveCommit(cwd, 'HEAD');
  if (!head) throw new Refusal('This repository has no commit yet. Run: harness init');
  return head;
}

export function isAncestor(cwd: string, older: string, newer: string): boolean {
  // Right after a branch has moved the two are the same, and HEAD can be read with no process.
  if (newer === 'HEAD' && older === resolveCommit(cwd, 'HEAD')) return true;
  return runGit(cwd, ['merge-base', '--is-ancestor', older, newer]).ok;
}

export function short(commit: string): string {
  return commit.slice(0, 7);
}

/** Git options under which the user's hooks stay out of harness's own checkouts and records. */
export const NO_HOOKS = ['-c', 'core.hooksPath=/dev/null'] as const;

/** For comparing two commits. Git would first read the index, which takes most of the time in a large repository. */
export const NO_INDEX = { env: { GIT_INDEX_FILE: 'harness-has-no-such-index' } };
