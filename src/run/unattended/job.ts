import { requireTask } from '../../plan/graph';
import { type Submission, type Work, workOn } from '../../store/state';
import { type Transaction, transact } from '../../store/transaction';
import { viewOf } from '../../store/view';
import { headCommit } from '../../system/git/git';
import { headline, lines, listSome, paragraphs } from '../../system/text/text';
import { compileBrief, LESSON_REQUEST } from '../../task/brief';
import { claimTask, requireWork, shelve, updateWork } from '../../task/claim';
import { judgeWork, type Objection } from '../../task/judge-work';
import { dropShelf } from '../../task/park';
import { recordFailure } from '../../task/results';
import { applyReview, flawOfReply, reviewBrief, wasTurnedDown } from '../../task/review';
import type { RunContext } from './context';
import { land } from './land';
import type { Slot } from './slot';

/** A conflict is nobody's fault and costs no attempt, up to a point. */
const FREE_CONFLICTS = 5;

/** One task in one slot, from its claim until it has landed, is blocked, or is shelved for a later run. */
export class Job {
  private conflicts = 0;
  /** Branches with earlier versions of the work, which are of no use once it has landed. */
  private readonly shelves: string[] = [];
  private news?: string;

  constructor(
    private readonly context: RunContext,
    private readonly slot: Slot,
    private readonly id: string,
  ) {}

  /** Changes the task's work, unless it is gone because the worker has blocked the task. */
  private withWork<T>(change: (transaction: Transaction, work: Work) => T): T | undefined {
    return transact(this.context.home, (transaction, { state }) => {
      const work = workOn(state, this.id);
      return work && change(transaction, work);
    });
  }

  private show(action: string): void {
    this.context.board.action(this.slot.number, this.id, action);
  }

  private async claim(): Promise<Work> {
    const { home } = this.context;
    const { run, state } = viewOf(home);
    const earlier = workOn(state, this.id);
    this.show('starting');
    this.slot.begin(this.id, headCommit(home.top), state.byproducts);
    await this.slot.prepare();
    // What a person began by hand is on the branch already, and is judged from where it began.
    const from = earlier?.top === home.top ? earlier.start : undefined;
    const work = await claimTask(this.slot.checkout, this.id, {
      owner: run?.owner,
      agent: { role: 'worker', since: Date.now() },
      renewTerms: true,
      from,
      env: this.slot.env,
    });
    if (work.parked) this.shelves.push(work.parked.branch);
    return work;
  }

  private brief(): string {
    const view = viewOf(this.context.home);
    const work = requireWork(view, this.id);
    const extra = lines(
      `- You are in slot ${this.slot.number} ($HARNESS_SLOT). Other workers may be running, so derive any port from that number.`,
      this.news && `- ${this.news}`,
      work.failures.length > 0 && `- Once it passes, ${LESSON_REQUEST}`,
    );
    return compileBrief(this.slot.checkout, view, requireTask(view.plan(), this.id), work, extra);
  }

  private async attempt({ failures, terms }: Work): Promise<Objection | Submission | undefined> {
    const { agents, settings, home } = this.context;
    const { checkout, number, env } = this.slot;
    this.show(`attempt ${failures.length + 1}`);
    const isLastAttempt = failures.length >= settings.limits.attempts - 1;
    const result = await agents.call({
      role: 'worker',
      task: this.id,
      slot: number,
      checkout,
      prompt: () => this.brief(),
      checks: terms.checks,
      isLastAttempt,
    });
    if (!workOn(viewOf(home).state, this.id)) return undefined;
    this.show('judging');
    const verdict = await judgeWork(checkout, this.id, {
      message: result.ending === 'cut-short' ? '' : result.message,
      env,
    });
    if (!('objection' in verdict)) return verdict;
    const refused =
      result.refused.length > 0 &&
      `Tool calls were refused; these rules would allow them: ${listSome(result.refused, 3)}.`;
    return {
      ...verdict,
      objection: lines(result.ending === 'cut-short' && `${result.message}.`, refused, verdict.objection),
    };
  }

  private async review(submission: Submission): Promise<Submission | undefined> {
    const { agents, settings, home } = this.context;
    const { checkout, number } = this.slot;
    const setRole = (role: 'worker' | 'reviewer'): Work =>
      updateWork(home, this.id, (work) => Object.assign(work, { agent: { role, since: Date.now() } }));
    const brief = reviewBrief(
      checkout,
      requireTask(viewOf(home).plan(), this.id),
      setRole('reviewer'),
      submission,
      settings.prompts.reviewer,
    );
    const ask = async (reminder?: string): Promise<string> =>
      (
        await agents.call({
          role: 'reviewer',
          task: this.id,
          slot: number,
          checkout,
          prompt: () => paragraphs(brief, reminder),
        })
      ).message;
    this.show('in review');
    const first = await ask();
    const flaw = flawOfReply(first, submission);
    const reply = flaw ? await ask(flaw) : first;
    setRole('worker');
    return this.withWork((transaction, work) => applyReview(transaction, work, submission, reply));
  }

  private fail({ objection, forPerson }: Objection): void {
    this.context.board.say(`${this.id} is not done: ${headline(objection, 200)}`);
    this.slot.abortOperation();
    this.withWork((transaction, work) => recordFailure(transaction, work, objection, forPerson));
  }

  /** The work goes to a branch, and the next worker starts from the tip with that branch to draw on. */
  private async restartAfterConflict(files: readonly string[]): Promise<void> {
    this.news = `The earlier work was finished, but has a merge conflict with what landed since, in ${listSome(files)}. Make it again on top of what is here, keeping both.`;
    this.context.board.say(`${this.id} has a merge conflict in ${listSome(files)}; it goes back to a worker.`);
    if (++this.conflicts > FREE_CONFLICTS)
      this.fail({ objection: `it keeps conflicting with other tasks in ${listSome(files)}.` });
    this.withWork(shelve);
    if (workOn(viewOf(this.context.home).state, this.id)) await this.claim();
  }

  /** Takes passed work through review and landing. Returns whether the job is over. */
  private async deliver(judged: Submission): Promise<boolean> {
    const submission = judged.reviewDue && !judged.approved ? await this.review(judged) : judged;
    if (!submission) return false;
    this.show('landing');
    const landing = await this.context.exclusively(() => land(this.context, this.slot, this.id, submission));
    if (landing === 'landed') for (const branch of this.shelves) dropShelf(this.context.home, branch);
    else if (landing === 'lease-lost')
      this.context.board.say(`${this.id}: the lease was lost to another machine, so this work does not land.`);
    else if ('conflicts' in landing) await this.restartAfterConflict(landing.conflicts);
    else if ('objection' in landing) this.fail(landing);
    else return this.deliver(landing);
    return typeof landing === 'string';
  }

  async run(): Promise<void> {
    const { home } = this.context;
    try {
      const claimed = await this.claim();
      const hasWork = headCommit(this.slot.checkout.top) !== claimed.start && !wasTurnedDown(claimed);
      const earlier = hasWork ? await judgeWork(this.slot.checkout, this.id, { env: this.slot.env }) : undefined;
      if (earlier && !('objection' in earlier) && (await this.deliver(earlier))) return;
      for (;;) {
        const { run, state } = viewOf(home);
        const work = workOn(state, this.id);
        if (!work || run?.halt) return;
        const verdict = await this.attempt(work);
        if (verdict && 'objection' in verdict) this.fail(verdict);
        else if (!verdict || (await this.deliver(verdict))) return;
      }
    } finally {
      this.slot.abortOperation();
      this.withWork((transaction, work) => work.top === this.slot.checkout.top && shelve(transaction, work));
    }
  }
}
