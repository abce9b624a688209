// Tells a person who is away, through the `notify` command of the settings.

import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Approvable } from '../plan/approvals';
import { awaitingYes, unpromptedCommand } from '../plan/approvals';
import { maskOf } from '../plan/mask';
import { acceptedFolder, type Project, usersProject } from '../plan/project';
import { readSettings } from '../plan/settings';
import { messageOf } from '../system/errors';
import { readCache, remove, writeAtomic } from '../system/files/files';
import { callLater } from '../system/process/call-later';
import { isSandboxed } from '../system/process/liveness';
import { headline } from '../system/text/text';
import type { Run, State } from './state';
import type { View } from './view';

const TIMEOUT_SECONDS = 60;
/** A CI job or a container ends with `harness run`, and would take the last notice with it. */
const GRACE_MS = 3000;

export type NotifyEvent = { text: string } & (
  | { event: 'run-ended'; ending: string; done: string[]; blocked: string[]; report: string }
  | { event: 'task-blocked'; task: string; title: string; reason: string | null; branch: string | null }
  | { event: 'waiting'; cause: 'api' | 'permission' | 'input'; until: string | null }
);

export interface Notice {
  command: string;
  /** What the command reads. */
  input: NotifyEvent & { at: string; project: string; run: string | null };
}

/** During a run it is the one that a person accepted, whichever tree this is. */
function commandOf({ home, run, state }: View): string | undefined {
  try {
    return readSettings(run || state.run ? acceptedFolder(home) : usersProject(home).root).notify;
  } catch {
    // Spoilt settings are reported where they are needed, and must not keep a result from being recorded.
    return undefined;
  }
}

/** Nothing if the settings name no command. */
export function noticeOf(view: View, event: NotifyEvent): Notice | undefined {
  const command = commandOf(view);
  const { root } = usersProject(view.home);
  const text = headline(`harness in ${basename(root)}: ${event.text}`, 400);
  const input = { ...event, text, at: new Date().toISOString(), project: root, run: view.run?.id ?? null };
  return command ? { command, input } : undefined;
}

/** Those to send now. A worker's sandbox would end the command, so from there they wait in the run's state. */
export function takeDue(run: Run | undefined, state: State, fresh: readonly Notice[]): Notice[] {
  const all = [...(run?.unsent?.splice(0) ?? []), ...fresh];
  if (all.length === 0 || !state.run || !isSandboxed()) return all;
  state.run.unsent = all;
  return [];
}

/** Hands notices to a process of their own, so that nothing here waits for the command. */
export function send(project: Project, notices: readonly Notice[], run: Run | undefined): void {
  if (notices.length === 0) return;
  const isRunner = run?.owner.process?.pid === process.pid && run.owner.client === undefined;
  const calls = notices.map((notice) => [usersProject(project), notice]);
  callLater('deliver', calls, isRunner ? GRACE_MS : 0);
}

function failureFile({ stateDir }: Project): string {
  return join(stateDir, 'notify-failure.json');
}

export function notifyItem(root: string, command: string): Approvable {
  return unpromptedCommand(root, 'notify', command);
}

const lacksYes = (project: Project, command: string): boolean =>
  awaitingYes(project, [notifyItem(project.root, command)]).length > 0;

async function faultOf(project: Project, { command, input }: Notice): Promise<string | undefined> {
  const { runCommand } = await import('../system/process/run-command');
  const { exitCode, timedOut, output, log } = await runCommand(command, {
    cwd: project.root,
    timeout: TIMEOUT_SECONDS,
    log: join(project.stateDir, 'logs', `notify-${Date.now()}-${process.pid}.log`),
    input: `${JSON.stringify(input)}\n`,
    keepBackground: true,
    mask: maskOf(project),
  });
  if (exitCode === 0) return void remove(log);
  const said = headline(output.trim().split('\n').at(-1) ?? '', 120);
  return `${timedOut ? `ended after ${TIMEOUT_SECONDS} s` : `exit ${exitCode}`}${said && `: ${said}`}`;
}

/** Runs the command, and keeps its failure until it next succeeds. */
export async function deliver(project: Project, notice: Notice): Promise<void> {
  const { command, input } = notice;
  if (!existsSync(project.stateDir) || lacksYes(project, command)) return;
  const fault = await faultOf(project, notice).catch(messageOf);
  const text = `The notify command failed on ${input.event} at ${input.at} (${fault}).`;
  if (!fault) remove(failureFile(project));
  // harness may have been uninstalled meanwhile.
  else if (existsSync(project.stateDir)) writeAtomic(failureFile(project), JSON.stringify({ command, text }));
}

/** A sentence, if the present command may not run, or failed when it last did. */
export function notifyFailure(view: View): string | undefined {
  const command = commandOf(view);
  if (command && lacksYes(view.home, command))
    return 'The notify command does not run: it, or a script that it starts, is new. To approve it: harness plan --yes';
  const failure = readCache<{ command: string; text: string }>(failureFile(view.home));
  return failure && failure.command === command ? failure.text : undefined;
}
