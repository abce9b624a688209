import { chainLengths, readyTasks } from '../plan/graph';
import type { Plan } from '../plan/read-tasks';
import type { Settings } from '../plan/settings';
import { isOpen, type Task } from '../plan/task';
import type { Run } from '../store/state';
import { mayOverlap } from '../system/files/glob';

export type Ending = 'complete' | 'empty' | 'stuck' | 'max' | 'halted' | 'breaker' | 'stalled';

export type Decision =
  | { kind: 'work' | 'review'; task: string }
  | { kind: 'wait' }
  /** Rerun the checks of all finished tasks before calling the project complete. */
  | { kind: 'sweep' }
  | { kind: 'end'; ending: Ending };

export interface RunFacts {
  plan: Plan;
  run: Pick<Run, 'first' | 'max' | 'done' | 'blocked' | 'blockedInARow' | 'idlePrompts' | 'held' | 'swept' | 'halt'>;
  limits: Pick<Settings['limits'], 'blockedInARow' | 'idlePrompts'>;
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

function pick({ plan, run, started, elsewhere, slots }: RunFacts, busy: readonly string[]): Task | undefined {
  const taken = new Set([...busy, ...elsewhere]);
  const unavailable = new Set([...taken, ...run.held]);
  const scopes = plan.tasks.filter(({ id }) => taken.has(id)).map(({ paths }) => paths);
  const ready = readyTasks(plan.tasks).filter(
    ({ id, paths }) => !unavailable.has(id) && !scopes.some((scope) => mayOverlap(scope, paths)),
  );
  if (slots > 1) {
    const chains = chainLengths(plan.tasks);
    ready.sort((a, b) => (chains.get(b.id) ?? 0) - (chains.get(a.id) ?? 0));
  }
  return (
    ready.find(({ id }) => id === run.first) ??
    ready.find(({ id }) => started.some(({ task }) => task === id)) ??
    ready[0]
  );
}

/** Given this plan and this run, what now? Pure. */
export function decide(facts: RunFacts): Decision {
  const { plan, run, started, elsewhere, slots } = facts;
  const busy = started.filter(({ stage }) => stage === 'busy').map(({ task }) => task);
  const ending = brake(facts);
  if (ending) return busy.length > 0 ? { kind: 'wait' } : { kind: 'end', ending };
  if (busy.length >= slots) return { kind: 'wait' };

  const atMax = run.done.length + run.blocked.length + busy.length >= (run.max ?? Number.POSITIVE_INFINITY);
  const next = atMax ? undefined : pick(facts, busy);
  if (next)
    return {
      kind: started.some(({ task, stage }) => task === next.id && stage === 'review') ? 'review' : 'work',
      task: next.id,
    };

  const open = plan.tasks.filter(isOpen);
  if (busy.length > 0 || (!atMax && open.some(({ id }) => elsewhere.includes(id)))) return { kind: 'wait' };
  if (open.length > 0 || plan.problems.length > 0) return { kind: 'end', ending: atMax ? 'max' : 'stuck' };
  if (plan.tasks.length === 0) return { kind: 'end', ending: 'empty' };
  return run.swept ? { kind: 'end', ending: 'complete' } : { kind: 'sweep' };
}
