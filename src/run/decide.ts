import { awaitsMending, dueForEvaluation } from '../acceptance/standing';
import { chainLengths, readyTasks } from '../plan/graph';
import type { Plan } from '../plan/read-tasks';
import type { Settings } from '../plan/settings';
import { isOpen, type Task } from '../plan/task';
import type { Standing } from '../plan/verdicts';
import type { Run } from '../store/state';
import { mayOverlap } from '../system/files/glob';

export type Ending =
  'complete' | 'job-done' | 'verified' | 'unmet' | 'empty' | 'stuck' | 'max' | 'halted' | 'breaker' | 'stalled';

export type Decision =
  | { kind: 'work' | 'review'; task: string }
  /** `keptApart` is a ready task that gets no free slot, as its paths overlap those of one at work. */
  | { kind: 'wait'; keptApart?: string }
  /** Rerun the checks of all finished tasks before calling the project complete. */
  | { kind: 'sweep' }
  | { kind: 'split'; task: string }
  | { kind: 'evaluate' }
  /** Make tasks for what the evaluator found unmet. */
  | { kind: 'mend' }
  | { kind: 'end'; ending: Ending };

export interface RunFacts {
  plan: Plan;
  run: Pick<
    Run,
    | 'first'
    | 'only'
    | 'max'
    | 'done'
    | 'blocked'
    | 'blockedInARow'
    | 'idlePrompts'
    | 'held'
    | 'swept'
    | 'halt'
    | 'errand'
    | 'toSplit'
    | 'mendings'
    | 'verifiesSince'
    | 'began'
  >;
  limits: Pick<Settings['limits'], 'blockedInARow' | 'idlePrompts' | 'mendingRounds'>;
  /** It asks git, so it is called only when no task is ready. Absent where there is no spec. */
  standings?(): Standing[];
  /** Started tasks: `busy` has an agent at work, `review` awaits one, `resting` awaits a worker. */
  started: { task: string; stage: 'busy' | 'review' | 'resting' }[];
  /** Tasks that another machine is working on. */
  elsewhere: string[];
  slots: number;
}

function brake({ run, limits }: RunFacts): Ending | undefined {
  if (run.halt) return 'halted';
  if (run.blockedInARow >= limits.blockedInARow) return 'breaker';
  return run.idlePrompts > limits.idlePrompts ? 'stalled' : undefined;
}

function pick(
  { plan, run, started, elsewhere, slots }: RunFacts,
  busy: readonly string[],
): { next?: Task; keptApart?: string } {
  const taken = new Set([...busy, ...elsewhere]);
  const unavailable = new Set([...taken, ...run.held]);
  const scopes = plan.tasks.filter(({ id }) => taken.has(id)).map(({ paths }) => paths);
  const available = readyTasks(plan.tasks).filter(({ id }) => id === (run.only ?? id) && !unavailable.has(id));
  const ready = available.filter(({ paths }) => !scopes.some((scope) => mayOverlap(scope, paths)));
  if (slots > 1) {
    const chains = chainLengths(plan.tasks);
    ready.sort((a, b) => (chains.get(b.id) ?? 0) - (chains.get(a.id) ?? 0));
  }
  const next =
    ready.find(({ id }) => id === run.first) ??
    ready.find(({ id }) => started.some(({ task }) => task === id)) ??
    ready[0];
  return next ? { next } : { keptApart: available[0]?.id };
}

/** What is left to do about the requirements once no task is ready. */
function accept({ run, limits, standings }: RunFacts, otherwise: Ending): Decision {
  const all = standings?.() ?? [];
  if (dueForEvaluation(all, run).length > 0) return { kind: 'evaluate' };
  const rounds = run.verifiesSince ? 1 : limits.mendingRounds;
  if (all.some(awaitsMending) && (run.mendings ?? 0) < rounds) return { kind: 'mend' };
  const isShort = all.some(({ state }) => state === 'unmet' || state === 'uncovered' || state === 'unverified');
  return { kind: 'end', ending: isShort && otherwise !== 'stuck' ? 'unmet' : otherwise };
}

/** Given this plan and this run, what now? Pure. */
export function decide(facts: RunFacts): Decision {
  const { plan, run, started, elsewhere, slots } = facts;
  const busy = started.filter(({ stage }) => stage === 'busy').map(({ task }) => task);
  const ending = brake(facts);
  const atMax = run.done.length + run.blocked.length + busy.length >= (run.max ?? Number.POSITIVE_INFINITY);
  if (run.errand) return { kind: 'wait' };
  const job = plan.tasks.find(({ id }) => id === run.only);
  if (job && job.status !== 'todo' && busy.length === 0)
    return { kind: 'end', ending: job.status === 'done' ? 'job-done' : 'stuck' };
  // A split may spare the run its breaker.
  const [spent] = run.toSplit ?? [];
  const maySplit = busy.length === 0 && !atMax && !brake({ ...facts, run: { ...run, blockedInARow: 0 } });
  if (spent && maySplit) return { kind: 'split', task: spent };
  if (ending) return busy.length > 0 ? { kind: 'wait' } : { kind: 'end', ending };
  if (run.verifiesSince) return accept(facts, 'verified');
  if (busy.length >= slots) return { kind: 'wait' };

  const { next, keptApart } = atMax ? {} : pick(facts, busy);
  if (next)
    return {
      kind: started.some(({ task, stage }) => task === next.id && stage === 'review') ? 'review' : 'work',
      task: next.id,
    };

  const open = (job ? [job] : plan.tasks).filter(isOpen);
  if (busy.length > 0 || (!atMax && open.some(({ id }) => elsewhere.includes(id)))) return { kind: 'wait', keptApart };
  // What has been mended is looked at again, even if another mend is blocked.
  if (open.length > 0 && run.mendings && !atMax) return accept(facts, 'stuck');
  if (open.length > 0 || plan.problems.length > 0) return { kind: 'end', ending: atMax ? 'max' : 'stuck' };
  if (plan.tasks.length === 0) return { kind: 'end', ending: 'empty' };
  return run.swept ? accept(facts, 'complete') : { kind: 'sweep' };
}
