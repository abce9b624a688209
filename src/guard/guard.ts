import { resolve } from 'node:path';
import { usersProject } from '../plan/project';
import { once } from '../system/collections';
import type { Invocation } from '../system/shell/invocation';
import { invocationsOf } from '../system/shell/walk';
import { lines, shellQuote } from '../system/text/text';
import { type GuardContext, type Hazard, touchingSecrets } from './context';
import { databaseHazards } from './databases';
import { deviceHazards } from './devices';
import { downloadHazards } from './downloads';
import { withoutExampleCopies } from './example-copies';
import { fileHazards } from './file-commands';
import { gitDiscards } from './git-discards';
import { gitHistoryHazards } from './git-history';
import { listingOutput, translateFind } from './listings';
import { loopbackHazards } from './loopback';
import { translateOneLiner, translatePowerShell } from './other-languages';
import { findRewrites } from './rewrites';
import { secretHazards } from './secret-access';
import { hookHazards } from './skipped-hooks';

const MOST_SHOWN = 3;

export function readCommand(context: GuardContext, command: string, cwd: string, tool = 'Bash'): Invocation[] {
  const { project } = context;
  // In a session, a worker's shell has this variable and the hook does not.
  const home = project.source ? `HARNESS_HOME=${shellQuote(usersProject(project).root)}\n` : '';
  const calls = invocationsOf(home + (tool === 'PowerShell' ? translatePowerShell(command) : command), cwd, {
    outputOf: (call) => listingOutput(context, call),
    translate: (call) => translateFind(context, call) ?? translateOneLiner(call),
  });
  return withoutExampleCopies(context, command, calls);
}

/** Those that the settings do not switch off, each once. */
function active({ settings }: GuardContext, hazards: readonly Hazard[]): Hazard[] {
  const wanted = hazards.filter((hazard) => settings[hazard.class] !== 'off');
  return [...new Map(wanted.map((hazard) => [hazard.loss, hazard])).values()];
}

/** What these calls would destroy for good, the denied first. Git is asked only about a call that could. */
export function commandHazards(context: GuardContext, calls: readonly Invocation[]): Hazard[] {
  let hazards: Hazard[] = [];
  const earlier: Invocation[] = [];
  const rewrites = once(() => findRewrites(calls));
  const isDenied = (hazard: Hazard): boolean => context.settings[hazard.class] === 'deny';
  const deniesAny = Object.values(context.settings).includes('deny');
  for (const [at, call] of calls.entries()) {
    context.comesBack = (file) =>
      rewrites().some(({ path, readAt, writtenAt }) => path === file && readAt <= at && at <= writtenAt);
    const found = active(context, [
      ...fileHazards(context, call),
      ...gitDiscards(context, call),
      ...gitHistoryHazards(context, call),
      ...hookHazards(context, call, calls),
      ...deviceHazards(call),
      ...databaseHazards(context, call, earlier),
      ...downloadHazards(call, earlier),
      ...loopbackHazards(call),
      ...secretHazards(context, call),
    ]);
    if (found.length > 0) hazards = active(context, [...hazards, ...found]);
    // More would not be shown, but a later call may still turn a question into a refusal.
    if (hazards.length >= MOST_SHOWN && (!deniesAny || hazards.some(isDenied))) break;
    earlier.push(call);
  }
  return hazards.sort((a, b) => Number(isDenied(b)) - Number(isDenied(a)));
}

/** For any tool but a shell, the guard looks only at the files that it names. */
export function toolHazards(context: GuardContext, paths: readonly string[], cwd: string): Hazard[] {
  const files = paths.map((path) => resolve(cwd, path));
  return active(context, touchingSecrets(context, files));
}

export function explainHazards(all: readonly Hazard[]): string {
  // Several rules may notice the same secret file, each with its own verb.
  const subjectOf = ({ loss }: Hazard): string => loss.replace(/^.* the secret file /, '');
  const hazards = [...new Map(all.map((hazard) => [subjectOf(hazard), hazard])).values()];
  return lines(
    ...hazards
      .slice(0, MOST_SHOWN)
      .map((hazard) => `harness guard (${hazard.class}): this would ${hazard.loss}. ${hazard.safer}`),
  );
}
