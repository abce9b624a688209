import { type Command, InvalidArgumentError, Option } from 'commander';
import { callAgent, type PermissionMode } from '../hosts/process/client';
import type { AgentOptions } from '../run/unattended/agent-calls';
import { Refusal } from '../system/errors';
import { findProgram } from '../system/process/programs';
import { repeatable } from './options';

export interface TypedAgentOptions extends Pick<AgentOptions, 'budget' | 'model'> {
  claude: string;
  timeout?: number;
  permissionMode?: PermissionMode;
  allow?: string[];
  yes?: boolean;
}

const MODES: PermissionMode[] = ['acceptEdits', 'auto', 'dontAsk', 'bypassPermissions'];

function seconds(value: string): number {
  const [, amount, unit = ''] = /^(\d+(?:\.\d+)?)([smh]?)$/.exec(value) ?? [];
  if (!(Number(amount) > 0)) throw new InvalidArgumentError('Write seconds, or a time such as 30m or 2h.');
  return Number(amount) * (unit === 'h' ? 3600 : unit === 'm' ? 60 : 1);
}

function dollars(value: string): number {
  const amount = Number(value.replace(/^\$/, ''));
  if (!(amount > 0 && Number.isFinite(amount)))
    throw new InvalidArgumentError('Write an amount above 0, such as 20 or 2.50.');
  return amount;
}

/** The options that `run` and `verify` share. */
export function withAgentOptions(command: Command): Command {
  return command
    .option('--yes', 'go on without waiting for approval')
    .option('--budget <usd>', 'stop at this cost', dollars)
    .option('--timeout <time>', 'kill an agent after this long: seconds, or 30m, 2h', seconds)
    .option('--model <name>', 'the model for every role')
    .option('--allow <rule>', 'one more permission rule for the agents', repeatable)
    .addOption(new Option('--permission-mode <mode>', 'in place of runner.permissionMode').choices(MODES))
    .option('--claude <path>', 'the Claude Code program', 'claude');
}

export function agentOptionsFrom(typed: TypedAgentOptions): Omit<AgentOptions, 'jobs'> {
  const { claude, timeout, permissionMode, budget, model, allow = [] } = typed;
  const program = findProgram(claude);
  if (!program)
    throw new Refusal(`Claude Code was not found as "${claude}". Install it, or name the program with --claude PATH.`);
  return { host: (call) => callAgent({ program, timeout, permissionMode }, call), budget, model, allow };
}
