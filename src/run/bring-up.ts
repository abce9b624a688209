import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { FailedStep } from '../checkout/checkout';
import { scriptCommand } from '../checkout/script';
import { maskOf } from '../plan/mask';
import { type Project, SETUP_SCRIPT } from '../plan/project';
import type { Settings } from '../plan/settings';
import { notingNewFiles } from '../store/byproducts';
import { runCommand } from '../system/process/run-command';
import { lines } from '../system/text/text';
import { howItFailed, outputOf } from '../verify/explain';

export function brokenEnvironment(project: Project, failed: Omit<FailedStep, 'step'>): string {
  return lines(
    `The environment is broken: ${failed.label} ${howItFailed(failed, failed.timeout)}. No attempt was spent.`,
    outputOf(project, failed),
  );
}

function logOf({ stateDir, source, top }: Project, name: string): string {
  return join(stateDir, 'logs', 'setup', `${source ? `${basename(top)}-` : ''}${name}.log`);
}

/** Returns what is wrong, if the smoke command fails. */
export async function runSmoke(
  project: Project,
  { smoke, limits }: Settings,
  env?: Record<string, string>,
): Promise<string | undefined> {
  if (!smoke) return undefined;
  const timeout = limits.setupTimeout;
  const result = await runCommand(smoke, {
    cwd: project.root,
    timeout,
    log: logOf(project, 'smoke'),
    env,
    mask: maskOf(project),
  });
  return result.exitCode === 0
    ? undefined
    : brokenEnvironment(project, { ...result, label: 'the smoke command', timeout });
}

/** Runs init.sh and the smoke command in the user's own tree. Returns what is wrong, if the environment is broken. */
export function bringUp(project: Project, settings: Settings): Promise<string | undefined> {
  const { root } = project;
  const timeout = settings.limits.setupTimeout;
  return notingNewFiles(project, async () => {
    const options = { cwd: root, timeout, log: logOf(project, 'init'), keepBackground: true, mask: maskOf(project) };
    const result = existsSync(join(root, SETUP_SCRIPT)) && (await runCommand(scriptCommand(root), options));
    if (result && result.exitCode !== 0) return brokenEnvironment(project, { ...result, label: SETUP_SCRIPT, timeout });
    return runSmoke(project, settings);
  });
}
