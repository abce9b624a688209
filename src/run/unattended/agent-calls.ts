import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { recordSpan } from '../../plan/history';
import { writeLive } from '../../plan/live';
import { mask, maskOf } from '../../plan/mask';
import type { Project } from '../../plan/project';
import type { Settings } from '../../plan/settings';
import { readState } from '../../store/state';
import { Halt } from '../../system/errors';
import { Interrupted } from '../../system/process/children';
import { dollars, duration, headline, plural, shellQuote } from '../../system/text/text';
import type { AgentCall, AgentResult, Host } from '../../task/agents';
import { LONG_WAIT_MINUTES, notifyOfWait } from '../waits';
import type { Board } from './board';

export interface AgentOptions {
  host: Host;
  jobs: number;
  allow: string[];
  budget?: number;
  model?: string;
}

export interface Assignment {
  role: AgentCall['role'];
  task: string;
  slot: number;
  checkout: Project;
  /** The checkout's own variables. */
  env?: Record<string, string>;
  /** Compiled anew for every process, as the worktree may have changed. */
  prompt(): string;
  model?: string;
  /** Permission rules beyond those that the settings and the options give. */
  allow: string[];
}

const LONGEST_BACKOFF_MS = 600_000;
const HELD_RETRY_MS = 2000;

/** Calls agents for a run: chooses model and permissions, keeps the accounts, and waits out API errors. */
export class AgentCalls {
  spent = 0;
  interrupted = false;
  private pausedUntil = 0;
  private isHeld = false;
  /** The API's present trouble, which all jobs share. */
  private outage?: { since: number; wasTold?: boolean };
  private readonly suggested = new Set<string>();

  constructor(
    private readonly home: Project,
    private readonly settings: Settings,
    readonly options: AgentOptions,
    private readonly board: Board,
    private readonly run: string,
  ) {
    board.publish = (live) => writeLive(home, { ...live, run, budget: options.budget });
  }

  environment(slot: number): Record<string, string> {
    return { HARNESS_RUN: this.run, HARNESS_HOME: this.home.root, HARNESS_SLOT: String(slot) };
  }

  get budgetReached(): string | undefined {
    const { budget } = this.options;
    return budget !== undefined && this.spent >= budget
      ? `The budget of $${budget} is reached (${dollars(this.spent)} spent).`
      : undefined;
  }

  /** Sleeps, but not through Ctrl-C or `harness pause`. */
  async waitUntil(time: () => number): Promise<void> {
    while (Date.now() < time() && !this.interrupted) {
      const { halt } = readState(this.home).run ?? {};
      if (halt) throw new Halt(halt);
      await sleep(Math.min(250, time() - Date.now()));
    }
    if (this.interrupted) throw new Interrupted();
  }

  private async callOnce({ role, task, slot, checkout, env, prompt, model, allow }: Assignment): Promise<AgentResult> {
    const { runner } = this.settings;
    const { host, budget, jobs } = this.options;
    const from = Date.now();
    const booked = { at: from, costUsd: 0, tokens: 0 };
    let counted = 0;
    const onUsage = ({ costUsd, tokens, refused }: Partial<AgentResult>, book: boolean): void => {
      const more = Math.max(0, (costUsd ?? 0) - counted);
      counted += more;
      this.spent += more;
      this.board.spend(task, more, this.spent);
      const fresh =
        costUsd === undefined
          ? {}
          : { costUsd: counted - booked.costUsd, tokens: Math.max(0, (tokens ?? 0) - booked.tokens) };
      if (!book || (booked.at > from && !fresh.tokens)) return;
      recordSpan(this.home, { run: this.run, task, role, slot, from: booked.at, to: Date.now(), ...fresh, refused });
      Object.assign(booked, { at: Date.now(), costUsd: counted, tokens: tokens ?? 0 });
    };
    const ended = await host({
      role,
      task,
      checkout,
      prompt: prompt(),
      model,
      allow: [...allow, ...runner.allow, ...this.options.allow],
      // Each job gets a share, or all of them together could spend the rest several times over.
      budget: budget && Math.max((budget - this.spent) / jobs, 0.0001),
      runner,
      env: { ...this.environment(slot), ...env, HARNESS_TASK: task },
      log: join(this.home.stateDir, 'logs', task, `${role}-${from}.jsonl`),
      onAction: (action) => this.board.action(slot, task, action),
      onUsage,
    });
    const result = { ...ended, message: mask(checkout, ended.message), refused: ended.refused.map(maskOf(checkout)) };
    if (result.ending !== 'held') onUsage(result, true);
    for (const rule of result.refused.filter((wanted) => !this.suggested.has(wanted))) {
      this.suggested.add(rule);
      this.board.say(`${task}: a tool call was refused. To allow it: --allow ${shellQuote(rule)}`);
    }
    return result;
  }

  /** Tells the person once, when the waits of one outage add up to a long one. */
  private noteOutage(cause: string, time: string): void {
    this.outage ??= { since: Date.now() };
    if (this.outage.wasTold || this.pausedUntil - this.outage.since < LONG_WAIT_MINUTES * 60_000) return;
    this.outage.wasTold = true;
    notifyOfWait(this.home, 'api', `The run waits for the API until ${time} (${cause}).`, this.pausedUntil);
  }

  private noteHeld(slot: number, message: string): void {
    this.pausedUntil = Math.max(this.pausedUntil, Date.now() + HELD_RETRY_MS);
    this.board.note(slot, 'waiting for your next message');
    if (this.isHeld) return;
    this.board.say(message);
    notifyOfWait(this.home, 'input', message);
  }

  /** Returns only a result that is the agent's own. */
  async call(assignment: Assignment): Promise<AgentResult> {
    const { apiRetries, backoff } = this.settings.runner;
    for (let errors = 0; ; ) {
      await this.waitUntil(() => this.pausedUntil);
      if (this.budgetReached) throw new Halt(this.budgetReached);
      const result = await this.callOnce(assignment);
      if (result.ending === 'held') this.noteHeld(assignment.slot, result.message);
      this.isHeld = result.ending === 'held';
      if (this.isHeld) continue;
      const cause = headline(result.message, 200);
      const isOwn = result.ending === 'finished' || result.ending === 'cut-short';
      if (isOwn && Date.now() >= this.pausedUntil) this.outage = undefined;
      if (isOwn) return result;
      if (result.ending === 'unusable') throw new Halt(`${result.message} No attempt was spent.`);
      if (result.ending === 'budget' && result.costUsd) continue;
      if (errors++ >= apiRetries)
        throw new Halt(
          `The run stopped after ${plural(errors, 'API error')} in a row (${cause}). No attempt was spent.`,
        );
      const wait = Math.max(
        (result.resetsAt ?? 0) - Date.now(),
        Math.min(backoff * 1000 * 2 ** (errors - 1), LONGEST_BACKOFF_MS),
      );
      this.pausedUntil = Math.max(this.pausedUntil, Date.now() + wait);
      const time = new Date(this.pausedUntil).toTimeString().slice(0, 5);
      this.board.note(assignment.slot, `waiting for the API until ${time}`);
      this.noteOutage(cause, time);
      this.board.say(`${assignment.task}: ${cause}. Waiting ${duration(wait / 1000)}; no attempt is spent.`);
    }
  }
}
