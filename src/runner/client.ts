import { delimiter, dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { execa } from 'execa';
import { AGENTS } from '../loop/agents';
import type { Project } from '../plan/project';
import type { Settings } from '../plan/settings';
import { append, remove, writeAtomic } from '../system/files';
import { ownEnvironment } from '../system/git';
import { identify } from '../system/liveness';
import { killGroup, OWN_GROUP, supervise } from '../system/processes';
import { launcher, pluginRoot } from '../system/programs';
import { type AgentResult, ClientOutput } from './client-output';

export interface AgentCall {
  program: string;
  role: keyof typeof AGENTS;
  checkout: Project;
  prompt: string;
  model?: string;
  allow: string[];
  budget?: number;
  timeout: number;
  runner: Settings['runner'];
  env: Record<string, string>;
  log: string;
  onAction(action: string): void;
}

/** Lists the clients that are running, so that the next run can end those that a killed one left behind. */
export function childrenFolder(project: Project): string {
  return join(project.stateDir, 'children');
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
export async function callAgent(call: AgentCall): Promise<AgentResult> {
  // With CLAUDECODE set, the client takes itself for a nested session.
  const { CLAUDECODE, ...inherited } = ownEnvironment();
  const env = { ...inherited, ...call.env, PATH: [dirname(launcher()), inherited.PATH].join(delimiter) };
  const output = new ClientOutput(call.onAction);
  append(call.log, '');
  const child = execa(call.program, argumentsFor(call), {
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
      () => output.loginFailed || Date.now() - began - output.waitedMs > call.timeout * 1000,
    );
    return output.finish(timedOut, result.exitCode ?? result.shortMessage);
  } finally {
    remove(record);
  }
}
