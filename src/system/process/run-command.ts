import { closeSync, fstatSync, mkdirSync, openSync, readSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Options } from 'execa';
import { ownEnvironment } from '../git/git';
import { killGroup, OWN_GROUP, supervise } from './children';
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
}

const OUTPUT_BYTES = 256 * 1024;

export function readEnd(descriptor: number): string {
  const { size } = fstatSync(descriptor);
  const bytes = Buffer.alloc(Math.min(size, OUTPUT_BYTES));
  readSync(descriptor, bytes, 0, bytes.length, size - bytes.length);
  return bytes.toString();
}

/** Runs a shell command. Output goes to a file, as a pipe would stay open for as long as any background child lives. */
export async function runCommand(command: string, options: CommandOptions): Promise<CommandResult & { pid?: number }> {
  const { cwd, timeout, log, input } = options;
  const { execa } = await import('execa');
  mkdirSync(dirname(log), { recursive: true });
  const descriptor = openSync(log, 'w+');
  const env = mergeEnvironments(ownEnvironment(), { NO_COLOR: '1' }, options.env ?? {});
  const stdio = [input === undefined ? 'ignore' : 'pipe', descriptor, descriptor] as Options['stdio'];
  try {
    const began = performance.now();
    const child = execa(findShell(), ['-c', command], {
      cwd,
      env,
      extendEnv: false,
      stdio,
      input,
      reject: false,
      ...OWN_GROUP,
    });
    const { result, timedOut } = await supervise(child, (awakeMs) => awakeMs > timeout * 1000);
    if (child.pid && !options.keepBackground) killGroup(child.pid);
    const seconds = Math.round((performance.now() - began) / 10) / 100;
    const output = readEnd(descriptor) || (child.pid ? '' : (result.shortMessage ?? ''));
    return { exitCode: timedOut ? 124 : (result.exitCode ?? 128), seconds, timedOut, output, log, pid: child.pid };
  } finally {
    closeSync(descriptor);
  }
}
