import { readEndOf, remove, writeAtomic } from '../system/files/files';
import type { CommandResult } from '../system/process/run-command';
import type { Mask } from '../system/text/secrets';
import { printable } from '../system/text/text';

const MOST_COMMANDS = 3;
const LONGEST_COMMAND = 800;
const TRACE_BYTES = 256 * 1024;
const MARK = '\u001e';
const COMPARISON = /^(test|\[\[?|\(\() /;

/** Bash reads this before the command. The Bash 3 of macOS cannot trace to a file, so there `test` reports itself. */
const START_UP = String.raw`
BASH_ENV=$HARNESS_BASH_ENV
if [ -f "$BASH_ENV" ]; then . "$BASH_ENV"; else unset BASH_ENV; fi
exec 19>>"$HARNESS_TRACE"
unset HARNESS_TRACE HARNESS_BASH_ENV
if (( BASH_VERSINFO * 100 + BASH_VERSINFO[1] >= 401 )); then
  PS4=$'\036 ' BASH_XTRACEFD=19
  set -x
else
  harness_trace() { { printf '\036'; printf ' %q' "$@"; echo; } >&19; builtin "$@"; }
  test() { harness_trace test "$@"; }
  [() { harness_trace [ "$@"; }
fi
`;

function readable(traced: string, mask: Mask): string {
  const command = printable(mask(traced.trim())).replace(/^(?:'\['|\\\[)(.*)(?:'\]'|\\\])$/s, '[$1]');
  const plain = command.startsWith('[[') ? mask(command.replace(/\\(.)/gs, '$1')) : command;
  const half = LONGEST_COMMAND / 2;
  return plain.length > LONGEST_COMMAND ? `${plain.slice(0, half)} … ${plain.slice(-half)}` : plain;
}

function lastCommands(file: string, mask: Mask): string[] {
  const entries = readEndOf(file, TRACE_BYTES)
    .split(MARK)
    .filter((entry) => entry.trim());
  return entries.slice(-MOST_COMMANDS).map((entry) => readable(entry, mask));
}

/** Runs a command. If it fails in silence or on a comparison, `trace` has its last steps with their values. */
export async function withTrace<Result extends CommandResult>(
  log: string,
  mask: Mask,
  run: (env: Record<string, string>) => Promise<Result>,
): Promise<Result & { trace?: string[] }> {
  const file = `${log}.${process.pid}.trace`;
  writeAtomic(`${file}.sh`, START_UP);
  try {
    // Bash expands BASH_ENV, so the path itself must not stand there.
    const env = { BASH_ENV: '$HARNESS_TRACE.sh', HARNESS_TRACE: file, HARNESS_BASH_ENV: process.env.BASH_ENV ?? '' };
    const result = await run(env);
    if (result.exitCode === 0) return result;
    const commands = lastCommands(file, mask);
    const comparisons = commands.filter((command) => COMPARISON.test(command));
    return { ...result, trace: result.output.trim() ? comparisons.slice(-1) : commands };
  } finally {
    for (const path of [file, `${file}.sh`]) remove(path);
  }
}
