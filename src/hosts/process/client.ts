import { delimiter, dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { execa } from 'execa';
import { childrenFolder } from '../../plan/project';
import { append, remove, writeAtomic } from '../../system/files/files';
import { ownEnvironment } from '../../system/git/git';
import { killGroup, OWN_GROUP, supervise } from '../../system/process/children';
import { identify } from '../../system/process/liveness';
import { launcher, pluginRoot } from '../../system/process/programs';
import { duration, headline } from '../../system/text/text';
import { AGENTS, type AgentCall, type AgentResult } from '../../task/agents';
import { ClientOutput } from './client-output';

export interface Client {
  program: string;
  /** Seconds, in place of `runner.timeout`. */
  timeout?: number;
}

function argumentsFor({ role, model, allow, budget, runner, checkout }: AgentCall): string[] {
  const optional = (flag: string, value: string | undefined): string[] => (value ? [flag, value] : []);
  return [
    ...['-p', '--agent', AGENTS[role], '--plugin-dir', pluginRoot(), '--output-format', 'stream-json', '--verbose'],
    ...['--permission-mode', runner.permissionMode, '--add-dir', join(checkout.stateDir, 'logs')],
    ...optional('--model', model),
    ...optional('--max-budget-usd', budget?.toFixed(4)),
    ...optional('--mcp-config', runner.mcpServers && JSON.stringify({ mcpServers: runner.mcpServers })),
    ...optional('--settings', runner.sandbox && JSON.stringify({ sandbox: runner.sandbox })),
    ...(allow.length > 0 ? ['--allowedTools', ...allow] : []),
  ];
}

/** Runs one fresh `claude -p` process to its end, or kills it with its children when it hangs. */
export async function callAgent(client: Client, call: AgentCall): Promise<AgentResult> {
  const { program, timeout = call.runner.timeout } = client;
  // With CLAUDECODE set, the client takes itself for a nested session.
  const { CLAUDECODE, ...inherited } = ownEnvironment();
  const env = { ...inherited, ...call.env, PATH: [dirname(launcher()), inherited.PATH].join(delimiter) };
  const output = new ClientOutput(call.onAction);
  append(call.log, '');
  const child = execa(program, argumentsFor(call), {
    cwd: call.checkout.root,
    env,
    extendEnv: false,
    input: call.prompt,
    buffer: false,
    reject: false,
    ...OWN_GROUP,
  });
  const record = join(childrenFolder(call.checkout), `${child.pid}.json`);
  if (child.pid) writeAtomic(record, JSON.stringify(identify(child.pid)));
  for (const input of [child.stdout, child.stderr]) {
    createInterface({ input }).on('line', (line) => {
      append(call.log, `${line}\n`);
      output.read(line);
    });
  }
  // What the client leaves in the background would keep its pipes open.
  child.once('exit', () => child.pid && killGroup(child.pid));
  const began = Date.now();
  try {
    const { result, timedOut } = await supervise(
      child,
      () => output.loginFailed || Date.now() - began - output.waitedMs > timeout * 1000,
    );
    const end = output.finish(timedOut, result.exitCode ?? result.shortMessage);
    if (end.ending === 'cut-short') end.message = `the ${call.role} hung: it was killed after ${duration(timeout)}`;
    if (end.ending === 'unusable')
      end.message = `Claude Code cannot log in (${headline(end.message, 200)}). Mend the login or the API key.`;
    return end;
  } finally {
    remove(record);
  }
}
