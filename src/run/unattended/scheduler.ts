import { setTimeout as sleep } from 'node:timers/promises';
import { planMending } from '../../acceptance/mend';
import { requireTask } from '../../plan/graph';
import { secretsAdded } from '../../plan/mask';
import type { Task } from '../../plan/task';
import { transact } from '../../store/transaction';
import { viewOf } from '../../store/view';
import { messageOf, Refusal } from '../../system/errors';
import { headCommit } from '../../system/git/git';
import { Interrupted } from '../../system/process/children';
import { headline, listSome } from '../../system/text/text';
import { decide, type Ending, type RunFacts } from '../decide';
import { halt, notifyOfFault } from '../end';
import { isErrand } from '../errand';
import { factsOf, takeNews } from '../facts';
import { progressOf } from '../progress';
import { sync } from '../remote/sync';
import { sweep } from '../sweep';
import { tryNewPlan } from '../try-checks';
import { patiently, type RunContext } from './context';
import { runJob } from './job';
import { runErrand } from './run-errand';
import { Slot } from './slot';

/** No task can have this id. */
const PLAN_CLAIM = '_plan';

/** Hands ready tasks to slots until `decide` says that the run is over. */
export class Scheduler {
  private readonly jobs = new Map<string, Promise<void>>();
  private readonly slots: Slot[] = [];
  private readonly free: Slot[] = [];
  private hasSaidWhy = false;

  constructor(
    private readonly context: RunContext,
    private readonly width: number,
    /** Does a task's next step in the user's own tree, where the run has no slots. */
    private readonly inPlace?: (context: RunContext, id: string) => Promise<void>,
  ) {}

  private async withSlot(use: (slot: Slot) => Promise<void>): Promise<void> {
    const { home, settings, agents, board } = this.context;
    const number = this.slots.length + 1;
    const slot =
      this.free.shift() ?? new Slot(home, number, settings, agents.environment(number), (news) => board.say(news));
    if (!this.slots.includes(slot)) this.slots.push(slot);
    try {
      await use(slot);
    } finally {
      this.context.board.idle(slot.number);
      this.free.push(slot);
    }
  }

  private async synchronise(): Promise<void> {
    const { home, remote, exclusively } = this.context;
    if (remote) await exclusively(() => patiently(this.context, () => sync(home, remote)));
  }

  /** Does something that no other machine may do at the same time. False if one is. */
  private async withClaim(name: string, action: () => Promise<void>, atLast?: () => Promise<void>): Promise<boolean> {
    const { remote } = this.context;
    if (remote && !(await patiently(this.context, () => remote.claim(name)))) return false;
    const renewal =
      remote && setInterval(() => void remote.renew(name).catch(() => false), (remote.leaseSeconds * 1000) / 3);
    try {
      // It may have been done between our last look and the claim.
      await this.synchronise();
      await action();
      await this.synchronise();
      return true;
    } finally {
      clearInterval(renewal);
      await atLast?.();
      await remote?.release(name);
    }
  }

  private async work(id: string): Promise<void> {
    const { home, remote, board } = this.context;
    const task = (): Task => requireTask(viewOf(home).plan(), id);
    const build = async (): Promise<void> => {
      const isDue = !remote || (task().status === 'todo' && !viewOf(home).run?.held.includes(id));
      if (this.inPlace) await this.inPlace(this.context, id);
      else if (isDue) await this.withSlot((slot) => runJob(this.context, slot, id));
    };
    const shareIfBlocked = async (): Promise<void> => {
      const parked = remote && task().status === 'blocked' && task().parked;
      if (!parked) return;
      const unshared = (error: unknown): void =>
        board.say(`${parked.branch} was not pushed: ${headline(messageOf(error), 300)}`);
      const secrets = secretsAdded(home, 'HEAD', parked.commits);
      if (secrets.length > 0) unshared(`it holds the secret value of ${listSome(secrets)}.`);
      else await remote.share(parked.branch).catch(unshared);
    };
    await this.withClaim(id, build, shareIfBlocked);
  }

  /** Evaluating, mending and splitting change the plan, so one machine at a time does them. */
  private async replan(): Promise<void> {
    const act = async (): Promise<void> => {
      const decision = decide(this.facts());
      if (isErrand(decision)) await runErrand(this.context, decision);
      else if (decision.kind === 'mend') transact(this.context.home, planMending);
    };
    if (!(await this.withClaim(PLAN_CLAIM, act))) await sleep(2000);
  }

  /** Whatever goes wrong outside a task's own work ends the run, with the reason. */
  private readonly stopFor = (error: unknown): void => {
    halt(this.context.home, error instanceof Interrupted ? 'Interrupted. The same command resumes.' : messageOf(error));
  };

  private facts(): RunFacts {
    const { home, board, remote, agents } = this.context;
    const news = takeNews(home);
    const view = viewOf(home);
    if (!view.run) throw new Refusal('The state of this run has been removed.');
    const { counts, total, complete } = progressOf(view);
    board.count(counts.done, total);
    board.tell(news);
    const { started, run, ...rest } = factsOf(view, view.run);
    const resting = started
      .filter(({ task }) => !this.jobs.has(task))
      .map(({ task }) => ({ task, stage: 'resting' }) as const);
    const busy = [...this.jobs.keys()].map((task) => ({ task, stage: 'busy' }) as const);
    // A job that has its result on record is counted there, and only winds down.
    const settled = (tasks: string[]): string[] => tasks.filter((task) => !this.jobs.has(task));
    const brake = run.halt ?? (complete ? undefined : agents.budgetReached);
    if (brake && !view.run.halt) halt(home, brake);
    return {
      ...rest,
      run: { ...run, halt: brake, done: settled(run.done), blocked: settled(run.blocked) },
      started: [...resting, ...busy],
      slots: this.width,
      elsewhere: remote?.claimedElsewhere() ?? [],
    };
  }

  private sayWhyWaiting(task?: string): void {
    if (!task || this.hasSaidWhy) return;
    this.hasSaidWhy = true;
    this.context.board.say(
      `Task ${task} waits though a job is free: tasks whose paths overlap are not built side by side.`,
    );
  }

  private finalChecks(): Promise<void> {
    const { home, settings, agents } = this.context;
    if (this.inPlace) return sweep(home);
    if (settings.checkout.judge === 'own') return sweep(home, agents.environment(0));
    return this.withSlot(async (slot) => {
      await slot.begin('final-checks', headCommit(home.top));
      await sweep(slot.checkout, slot.env);
    });
  }

  drive(): Promise<Ending> {
    return this.handOut().catch((error) => {
      notifyOfFault(this.context.home, error);
      throw error;
    });
  }

  private async handOut(): Promise<Ending> {
    const { home, remote, agents } = this.context;
    await tryNewPlan(home, agents.environment(0)).catch(this.stopFor);
    for (;;) {
      if (agents.interrupted) this.stopFor(new Interrupted());
      if (!viewOf(home).run?.halt && this.jobs.size < this.width) await this.synchronise().catch(this.stopFor);
      const decision = decide(this.facts());
      if (decision.kind === 'end') return decision.ending;
      if (decision.kind === 'sweep') {
        await this.finalChecks().catch(this.stopFor);
      } else if (isErrand(decision) || decision.kind === 'mend') {
        await this.replan().catch(this.stopFor);
      } else if (decision.kind === 'wait') {
        this.sayWhyWaiting(decision.keptApart);
        const isIdle = this.jobs.size === 0;
        // A person may reopen or add a task while a slot is free.
        const pause = remote ? Math.min(remote.leaseSeconds * 250, isIdle ? 2000 : 10_000) : 2000;
        const poll = remote || this.jobs.size < this.width ? [sleep(pause, undefined, { ref: isIdle })] : [];
        await Promise.race([...this.jobs.values(), ...poll]);
      } else {
        const { task } = decision;
        this.jobs.set(
          task,
          this.work(task)
            .catch(this.stopFor)
            .finally(() => this.jobs.delete(task)),
        );
      }
    }
  }

  async clearUp(): Promise<void> {
    await Promise.allSettled(this.jobs.values());
    for (const slot of this.slots) await slot.close().catch((error) => this.context.board.say(messageOf(error)));
  }
}
