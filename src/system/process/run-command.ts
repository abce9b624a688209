import { spawn } from 'node:child_process';
import { closeSync, openSync } from 'node:fs';
import { dirname } from 'node:path';
import { makeFolder, readEndOf } from '../files/files';
import { maskFile } from '../files/mask-file';
import { ownEnvironment } from '../git/git';
import type { Mask } from '../text/secrets';
import { killGroup, OWN_GROUP, supervise } from './children';
import type { Bounds } from './confine';
import { confined } from './confine';
import { mergeEnvironments } from './environment';
import { findShell } from './programs';

export interface CommandResult {
  exitCode: number;
  seconds: number;
  timedOut: boolean;
  /** The end of what it printed. All of it is in `log`. */
  output: string;
  log: string;
}

interface CommandOptions {
  cwd: string;
  timeout: number;
  log: string;
  env?: Record<string, string>;
  input?: string;
  /** Leave running what the command started in the background, such as a development server. */
  keepBackground?: boolean;
  onStart?: (pid: number) => void;
  /** Takes the secrets out of what it prints. */
  mask: Mask;
  /** Runs it where the system confines it, with none of our environment. */
  confinedTo?: Bounds;
}

const OUTPUT_BYTES = 256 * 1024;

/** Runs a shell command. Output goes to a file, as a pipe would stay open for as long as any background child lives. */
export async function runCommand(command: string, options: CommandOptions): Promise<CommandResult & { pid?: number }> {
  const { cwd, timeout, log, input } = options;
  makeFolder(dirname(log));
  const descriptor = openSync(log, 'w+', 0o600);
  const whole = mergeEnvironments(ownEnvironment(), { NO_COLOR: '1' }, options.env ?? {});
  const shell = { file: findShell(), args: ['-c', command], env: whole };
  const { file, args, env } = options.confinedTo ? confined(shell, cwd, options.confinedTo) : shell;
  try {
    const began = performance.now();
    // Loading execa would cost as much as starting Node, at every hand-in.
    const stdio = [input === undefined ? 'ignore' : 'pipe', descriptor, descriptor] as const;
    const child = spawn(file, args, { cwd, env, stdio: [...stdio], ...OWN_GROUP });
    const ended = new Promise<{ exitCode?: number; error?: Error }>((finish) => {
      child.on('error', (error) => finish({ error })).on('exit', (code) => finish({ exitCode: code ?? undefined }));
    });
    child.stdin?.on('error', () => undefined).end(input);
    if (child.pid) options.onStart?.(child.pid);
    const running = Object.assign(ended, { pid: child.pid });
    const { result, timedOut } = await supervise(running, (awakeMs) => awakeMs > timeout * 1000);
    if (child.pid && !options.keepBackground) killGroup(child.pid);
    const seconds = Math.round((performance.now() - began) / 10) / 100;
    const output = options.mask(readEndOf(log, OUTPUT_BYTES)) || (result.error?.message ?? '');
    return { exitCode: timedOut ? 124 : (result.exitCode ?? 128), seconds, timedOut, output, log, pid: child.pid };
  } finally {
    closeSync(descriptor);
    maskFile(log, options.mask);
  }
}
