import type { Settings } from '../plan/settings';
import { unique } from '../system/collections';

const GIT_COMMANDS = [
  'add',
  'commit',
  'status',
  'diff',
  'log',
  'show',
  'mv',
  'rm',
  'restore',
  'checkout',
  'reset',
  'cherry-pick',
];
// None of these can add a command to the plan.
const OWN_COMMANDS = ['check', 'show', 'list', 'status', 'block', 'context', 'lesson'];

/** The permission rules that let a worker go unattended: edits, local git, the gates and these checks. */
export function workerRules(_root: string, { gates }: Settings, checks: readonly string[] = []): string[] {
  const exact = (command: string): string => `Bash(${command.replace(/[\\()]/g, '\\$&')})`;
  return unique([
    'Edit(./**)',
    ...GIT_COMMANDS.map((name) => `Bash(git ${name} *)`),
    ...OWN_COMMANDS.map((name) => `Bash(harness ${name} *)`),
    // In a rule, `*` is a wildcard. Such a command still runs through harness check.
    ...[...gates.map(({ run }) => run), ...checks].filter((command) => !/[*\n]/.test(command)).map(exact),
  ]);
}
