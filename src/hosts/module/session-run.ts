// A run that the hook module has started. It is `harness run`, with the session's own agents in place of processes.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { activeEnvironment } from '../../checkout/environment';
import { lendGrant } from '../../plan/granted';
import type { Project } from '../../plan/project';
import { beginRun } from '../../run/begin';
import { endRun, haltOnTrouble } from '../../run/end';
import { takeNews } from '../../run/facts';
import { AgentCalls } from '../../run/unattended/agent-calls';
import { Board } from '../../run/unattended/board';
import { recover } from '../../run/unattended/recover';
import { drive } from '../../run/unattended/run';
import { Scheduler } from '../../run/unattended/scheduler';
import { CLOSING_PROMPT } from '../../session/event';
import { noteUserFiles, readSession } from '../../store/session';
import { callingOwner, type Run, readState } from '../../store/state';
import { transact } from '../../store/transaction';
import { viewOf } from '../../store/view';
import { messageOf, Refusal } from '../../system/errors';
import { SIGNALS, stopChildren } from '../../system/process/children';
import { identify } from '../../system/process/liveness';
import { pluginRoot } from '../../system/process/programs';
import { createQueue } from '../../system/queue';
import { dollars, lines, listSome, printable } from '../../system/text/text';
import type { Host } from '../../task/agents';
import { getReady } from '../session/main-thread';
import { assertModelsUsable } from '../session/models';
import { takeWish, type Wish } from '../session/wish';
import { buildInPlace, freeingTasks } from './in-place';
import { Link, tell } from './link';

const POLL_MS = 1000;
/** Claude Code reads changed settings after about 1.4 s. */
const SETTINGS_MS = 3000;

/** What the user may ask for meanwhile stands in the command's prompt, which the module answers in place of. */
function chatAdvice(): string {
  const prompt = readFileSync(join(pluginRoot(), 'commands', 'continue.md'), 'utf8');
  const table = prompt.slice(prompt.indexOf('The user may speak'), prompt.indexOf('If no message from harness'));
  return `The user has started a harness run. Until you are told that it is over, code starts its agents and judges their work, so start none, and build nothing yourself.\n\n${table.trim()}`;
}

/** Typing the command again undoes a pause, and starts nothing. */
function resume(home: Project): void {
  transact(home, (_, { run, state }) => {
    if (run && !state.work.some(({ agent }) => agent?.wasStopped)) run.halt = undefined;
  });
  tell({ kind: 'over', text: 'The run is still at work, so nothing new was started. /harness:board shows it.' });
}

function begin(home: Project, { jobs = 1, budget, ...wish }: Wish): string {
  const { session, process: client } = callingOwner();
  if (jobs > 1 && activeEnvironment() && !readSession(home, session ?? '').hasShellEnv)
    throw new Refusal(
      'With --jobs, workers of this session would share your Python environment. Type /clear, and try again.',
    );
  if (session && !readState(home).work.some(({ agent }) => agent)) noteUserFiles(home, session);
  const edits = beginRun(home, {
    ...wish,
    owner: { session, process: identify(process.pid), client: client?.pid },
    unattended: jobs > 1,
    accept: (settings) => assertModelsUsable(settings, ['worker', 'reviewer', 'evaluator', 'lastAttempt']),
  });
  return lines(
    edits.length > 0 && `Accepted and committed the edits to ${listSome(edits, 5)}.`,
    `The ${wish.onlyVerify ? 'evaluation' : 'run'} has begun${jobs > 1 ? ` with ${jobs} jobs` : ''}${budget ? `, on a budget of $${budget}` : ''}, and the chat stays yours. /harness:board shows it, and can pause it.`,
  );
}

async function work(home: Project, { jobs = 1, budget, onlyVerify }: Wish): Promise<void> {
  const { run, settings: readSettings } = viewOf(home);
  const [{ id }, settings] = [run as Run, readSettings()];
  const interrupt = (): void => {
    agents.interrupted = true;
    link.stopAll();
    void stopChildren();
  };
  const link = new Link(interrupt);
  const board = new Board((text) => tell({ kind: 'say', text: printable(text) }));
  const spawn: Host = (call) => link.callAgent(call);
  const host = jobs > 1 ? spawn : freeingTasks(home, spawn);
  const agents = new AgentCalls(home, settings, { host, jobs, budget, allow: [] }, board, id);
  const context = { home, settings, agents, board, exclusively: createQueue() };
  for (const signal of SIGNALS) process.on(signal, interrupt);
  // Hooks judge in processes of their own, and a person may end the run from any.
  const poll = setInterval(() => (readState(home).run?.id === id ? board.tell(takeNews(home)) : interrupt()), POLL_MS);
  try {
    const isGranted = lendGrant(home) && sleep(SETTINGS_MS);
    if (jobs > 1) await recover(context);
    else if (!onlyVerify) await haltOnTrouble(home, () => getReady(home));
    await isGranted;
    const ending = await drive(new Scheduler(context, jobs, jobs > 1 ? undefined : buildInPlace));
    const { report } = transact(home, (transaction) => endRun(transaction, ending));
    const note = printable(`The harness run is over, and the user has been shown this report:\n${report}`);
    const prompt = ending === 'halted' ? undefined : CLOSING_PROMPT;
    tell({ kind: 'over', text: printable(lines(report, `Cost: ${dollars(agents.spent)}`)), note, prompt });
  } finally {
    clearInterval(poll);
  }
}

export async function runInSession(command: string, typed: string, planMode: boolean): Promise<void> {
  let home: Project;
  let wish: Wish;
  try {
    let news: string;
    [home, wish, news] = takeWish('.', command, typed, { planMode, hasModule: true });
    const { owner } = viewOf(home).run ?? {};
    if (owner?.client && owner.client === callingOwner().process?.pid) return resume(home);
    tell({ kind: 'begun', text: printable(lines(news, begin(home, wish))), context: chatAdvice() });
  } catch (error) {
    return tell({ kind: 'over', text: printable(`No run was started. ${messageOf(error)}`) });
  }
  await work(home, wish).catch((error) => {
    const { run, lastRun } = readState(home);
    tell({
      kind: 'over',
      text: printable(run ? `The run has stopped: ${messageOf(error)}` : (lastRun?.summary ?? '')),
    });
  });
}
