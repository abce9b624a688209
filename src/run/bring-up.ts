import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { type Project, SETUP_SCRIPT } from '../plan/project';
import type { Settings } from '../plan/settings';
import { notingByproducts } from '../store/byproducts';
import { runCommand } from '../system/process/run-command';
import { lines } from '../system/text/text';
import { howItFailed, outputOf } from '../verify/explain';

export interface Setup {
  env?: Record<string, string>;
  /** Called after init.sh with its process group, in which a development server may live on. */
  afterScript?: (group: number | undefined) => void;
}

/** Runs init.sh and the smoke command. Returns what is wrong, if the environment is broken. */
export function bringUp(
  checkout: Project,
  { smoke, limits }: Settings,
  { env, afterScript }: Setup = {},
): Promise<string | undefined> {
  const timeout = limits.setupTimeout;
  const attempt = async (label: string, command: string, name: string): Promise<{ pid?: number; problem?: string }> => {
    const log = join(checkout.stateDir, 'logs', 'setup', `${name}${env?.HARNESS_SLOT ?? ''}.log`);
    const result = await runCommand(command, {
      cwd: checkout.root,
      timeout,
      log,
      env,
      keepBackground: name === 'init',
    });
    const problem = lines(
      `The environment is broken: ${label} ${howItFailed(result, timeout)}. No attempt was spent.`,
      outputOf(checkout, result),
    );
    return { pid: result.pid, problem: result.exitCode === 0 ? undefined : problem };
  };
  return notingByproducts(checkout, async () => {
    const script = existsSync(join(checkout.root, SETUP_SCRIPT))
      ? await attempt(SETUP_SCRIPT, `"$0" ./${SETUP_SCRIPT}`, 'init')
      : {};
    afterScript?.(script.pid);
    return script.problem ?? (smoke ? (await attempt('the smoke command', smoke, 'smoke')).problem : undefined);
  });
}
