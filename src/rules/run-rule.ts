import { join } from 'node:path';
import type { Approvable } from '../plan/approvals';
import { unpromptedCommand } from '../plan/approvals';
import { maskOf } from '../plan/mask';
import { pathWithHarness } from '../system/process/environment';
import { runCommand } from '../system/process/run-command';
import { lines, slug } from '../system/text/text';
import { howItFailed, outputOf } from '../verify/explain';
import type { Rule } from './rule';
import { type RuleInput, valueAt } from './rule-input';

const LONGEST_VALUE = 100_000;

/** Turns each `{.path}` into a quoted variable. The shell expands a variable's value and never interprets it. */
function bindValues(command: string, payload: unknown): { script: string; env: Record<string, string> } {
  const env: Record<string, string> = {};
  let quote = '';
  const script = command.replace(/\\.|["']|\{\.([\w.]+)\}/g, (token, path?: string) => {
    if (!path) {
      if (token.length === 1 && (quote === '' || quote === token)) quote = quote ? '' : token;
      return token;
    }
    const name = `HARNESS_VALUE_${Object.keys(env).length + 1}`;
    env[name] = (valueAt(payload, path) ?? '').replaceAll('\0', '').slice(0, LONGEST_VALUE);
    return `${quote}"\${${name}}"${quote}`;
  });
  return { script, env };
}

export function ruleItem(root: string, { name, run = '' }: Rule): Approvable {
  return unpromptedCommand(root, `rule ${name}`, run);
}

/** Runs a rule's command. Returns what the model should be told, which is nothing if it succeeds. */
export async function runRule(rule: Rule, { project, payload }: RuleInput): Promise<string | undefined> {
  if (!rule.run) return undefined;

  const { script, env } = bindValues(rule.run, payload);
  const log = join(project.stateDir, 'logs', 'rules', `${slug(rule.name) || 'rule'}.log`);
  const result = await runCommand(script, {
    cwd: project.root,
    timeout: rule.timeout,
    log,
    mask: maskOf(project),
    input: JSON.stringify(payload),
    env: { ...env, PATH: pathWithHarness(process.env) },
  });
  return result.exitCode === 0
    ? undefined
    : lines(
        `Rule ${rule.name}: its command ${howItFailed(result, rule.timeout)}.`,
        rule.message,
        outputOf(project, result),
      );
}
