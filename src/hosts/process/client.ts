import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { execa } from 'execa';
import { maskOf } from '../../plan/mask';
import { childrenFolder } from '../../plan/project';
import { subtract } from '../../system/collections';
import { append, remove, writeAtomic } from '../../system/files/files';
import { ownEnvironment } from '../../system/git/git';
import { killGroup, OWN_GROUP, supervise } from '../../system/process/children';
import { mergeEnvironments, pathWithHarness } from '../../system/process/environment';
import { identify } from '../../system/process/liveness';
import { pluginRoot } from '../../system/process/programs';
import { duration } from '../../system/text/text';
import { AGENTS, type AgentCall, type AgentResult } from '../../task/agents';
import { ClientOutput, HOOKS_OFF } from './client-output';
import { clientCommand } from './client-program';
import { fileThatDisablesHooks } from './hooks-setting';
import { ShellGroups } from './shell-groups';

export type PermissionMode = AgentCall['runner']['permissionMode'];

export interface Client {
  program: string;
  /** Seconds, in place of `runner.timeout`. */
  timeout?: number;
  /** In place of `runner.permissionMode`. */
  permissionMode?: PermissionMode;
}

/** How long a client may take to exit after its result. */
const GRACE_MS = 10_000;
/** Windows takes 32,767 characters for a whole command line. */
const LONGEST_RULES = 20_000;

/** `--allowedTools` would split such a rule after its inner bracket. */
const hasInnerBracket = (rule: string): boolean => /\\[()]|\([^)]*\(/.test(rule);

/** The rules as arguments, or in the settings where an argument cannot carry them. */
function permissionArguments({ allow, runner: { sandbox }, log }: AgentCall): string[] {
  const fits = allow.join(' ').length <= LONGEST_RULES;
  const listed = allow.filter((rule) => fits && !hasInnerBracket(rule));
  const rest = subtract(allow, listed);
  const settings = JSON.stringify({ sandbox, permissions: rest.length > 0 ? { allow: rest } : undefined });
  const file = `${log}.settings`;
  if (!fits) writeAtomic(file, settings);
  return [
    ...(settings === '{}' ? [] : ['--settings', fits ? settings : file]),
    ...(listed.length > 0 ? ['--allowedTools', ...listed] : []),
  ];
}

function argumentsFor(client: Client, call: AgentCall): string[] {
  const { role, model, budget, runner, checkout } = call;
  const { mcpServers } = runner;
  const optional = (flag: string, value: string | undefined): string[] => (value ? [flag, value] : []);
  return [
    ...['-p', '--agent', AGENTS[role], '--plugin-dir', pluginRoot()],
    ...['--input-format', 'stream-json', '--output-format', 'stream-json', '--verbose', '--include-partial-messages'],
    ...['--permission-mode', client.permissionMode ?? runner.permissionMode],
    // The logs are there, and in a sandbox a worker's harness commands must be able to write the run's state.
    ...['--add-dir', checkout.stateDir],
    ...optional('--model', model),
    ...optional('--max-budget-usd', budget?.toFixed(4)),
    ...optional('--mcp-config', mcpServers && JSON.stringify({ mcpServers })),
    ...permissionArguments(call),
  ];
}

/** The client expands `@file` and `/command` in a message's last block only, and past every hook. */
function inputFor(prompt: string): string {
  const content = [prompt, 'Begin.'].map((text) => ({ type: 'text', text }));
  return `${JSON.stringify({ type: 'user', message: { role: 'user', content } })}\n`;
}

function environmentFor(call: AgentCall, shells: ShellGroups | undefined): NodeJS.ProcessEnv {
  // With CLAUDECODE set, the client takes itself for a nested session.
  const { CLAUDECODE, ...env } = mergeEnvironments(ownEnvironment(), call.env);
  return { ...env, PATH: pathWithHarness(env), ...(shells && { CLAUDE_ENV_FILE: shells.script }) };
}

function logLine(log: string, line: string): void {
  try {
    append(log, `${line}\n`);
  } catch {
    // Thrown from a stream, this would end the process and leave the client. The next write of the state says why.
  }
}

/** Runs one fresh `claude -p` process for one turn, and ends it with its children. */
export async function callAgent(client: Client, call: AgentCall): Promise<AgentResult> {
  const disabling = fileThatDisablesHooks(call.checkout.root);
  if (disabling) {
    const remedy = `Remove disableAllHooks from ${disabling.replace(call.checkout.root, '.')}.`;
    return { ending: 'unusable', message: `${HOOKS_OFF} ${remedy}`, refused: [] };
  }
  const { timeout = call.runner.timeout } = client;
  const mask = maskOf(call.checkout);
  const output = new ClientOutput(call.onAction, mask, call.allow);
  append(call.log, '');
  const shells = OWN_GROUP.detached ? new ShellGroups(call.log, process.env.CLAUDE_ENV_FILE) : undefined;
  const [file, first] = clientCommand(client.program);
  const child = execa(file, [...first, ...argumentsFor(client, call)], {
    cwd: call.checkout.root,
    env: environmentFor(call, shells),
    extendEnv: false,
    input: inputFor(call.prompt),
    buffer: false,
    reject: false,
    ...OWN_GROUP,
  });
  const record = join(childrenFolder(call.checkout), `${child.pid}.json`);
  if (child.pid) writeAtomic(record, JSON.stringify(identify(child.pid)));
  for (const input of [child.stdout, child.stderr]) {
    createInterface({ input }).on('line', (line) => {
      const isWorthLogging = output.read(line);
      // At once: the model's first answer is on its way.
      if (output.isUnguarded && child.pid) killGroup(child.pid);
      if (isWorthLogging) logLine(call.log, mask(line));
    });
  }
  // What the client leaves in the background would keep its pipes open.
  child.once('exit', () => child.pid && killGroup(child.pid));
  let resultAt: number | undefined;
  const mustEnd = (awakeMs: number): boolean => {
    shells?.follow(child.pid);
    if (!output.hasResult) return output.loginFailed || awakeMs - output.waitedMs > timeout * 1000;
    resultAt ??= awakeMs;
    return output.lingers || awakeMs - resultAt > GRACE_MS;
  };
  try {
    const { result, timedOut } = await supervise(child, mustEnd);
    const hang = timedOut && `the ${call.role} hung: it was killed after ${duration(timeout)}`;
    return output.finish(hang, result.exitCode ?? result.shortMessage);
  } catch (error) {
    call.onUsage(output.usage, true);
    throw error;
  } finally {
    shells?.end(child.pid);
    remove(record);
  }
}
