import fc from 'fast-check';
import { expect, it } from 'vitest';
import { newTask } from '../../src/plan/task';
import { decide } from '../../src/run/decide';

const LIMITS = { attempts: 3, blockedInARow: 3, idlePrompts: 3 };
const EVENTS = ['passes', 'needs review', 'fails', 'vanishes', 'gives up', 'regresses'];

const world = fc.record({
  // Dependencies may dangle or form cycles.
  tasks: fc.array(
    fc.record({
      after: fc.array(fc.nat(9), { maxLength: 2 }),
      priority: fc.integer({ min: 1, max: 5 }),
      status: fc.constantFrom('todo', 'todo', 'todo', 'todo', 'done', 'blocked', 'dropped'),
      paths: fc.subarray(['a/**', 'b/**']),
    }),
    { maxLength: 9 },
  ),
  events: fc.array(fc.constantFrom(...EVENTS, 'passes', 'passes'), { minLength: 1, maxLength: 30 }),
  slots: fc.integer({ min: 1, max: 4 }),
  max: fc.option(fc.integer({ min: 1, max: 6 }), { nil: undefined }),
  held: fc.subarray(['t1', 't2']),
  unreadable: fc.boolean(),
});

/** Plays a run against agents that behave as `events` says, over and over. `observe` sees every decision. */
function play({ tasks: drafts, events, slots, max, held, unreadable }, observe) {
  const tasks = drafts.map((draft, at) =>
    newTask({ ...draft, id: `t${at}`, title: 'T', after: draft.after.map((other) => `t${other}`) }),
  );
  const run = { max, held, done: [], blocked: [], blockedInARow: 0, idlePrompts: 0, swept: false };
  const [stages, failures, reopened] = [new Map(), new Map(), new Set()];
  let turn = 0;
  const settle = (task, status) => {
    task.status = status;
    stages.delete(task.id);
    run[status].push(task.id);
    Object.assign(run, { idlePrompts: 0, swept: false, blockedInARow: status === 'done' ? 0 : run.blockedInARow + 1 });
  };
  for (let step = 0; step < 1000; step++) {
    const situation = {
      plan: { tasks, problems: unreadable ? ['bad'] : [] },
      run,
      limits: LIMITS,
      slots,
      elsewhere: [],
      started: [...stages].map(([task, { stage }]) => ({ task, stage })),
    };
    const frozen = JSON.stringify(situation);
    const decision = decide(situation);
    expect(JSON.stringify(situation)).toBe(frozen);
    observe(decision, situation);
    if (decision.kind === 'end') return true;
    if (decision.task) {
      stages.set(decision.task, { stage: 'busy', role: decision.kind });
      continue;
    }
    const event = events[turn++ % events.length];
    if (decision.kind === 'sweep') {
      const victim = event === 'regresses' && tasks.find(({ status }) => status === 'done');
      if (victim) victim.status = reopened.has(victim) ? 'blocked' : 'todo';
      reopened.add(victim);
      run.swept = true;
      continue;
    }
    const [id, { role }] = [...stages].find(([, { stage }]) => stage === 'busy');
    const task = tasks.find((candidate) => candidate.id === id);
    stages.set(id, { stage: 'resting' });
    if (event === 'vanishes') run.idlePrompts++;
    else if (event === 'needs review' && role === 'work') stages.set(id, { stage: 'review' });
    else if (event === 'fails') failures.set(id, (failures.get(id) ?? 0) + 1);
    else settle(task, event === 'gives up' ? 'blocked' : 'done');
    if (event === 'fails' && failures.get(id) >= LIMITS.attempts) settle(task, 'blocked');
  }
  return false;
}

const holds = (observe) =>
  fc.assert(
    fc.property(world, (drawn) => play(drawn, observe)),
    { seed: 7, numRuns: 400 },
  );

it('ends every run, and never with an agent at work', () => {
  holds((decision, { started }) => {
    if (decision.kind === 'end') expect(started.filter(({ stage }) => stage === 'busy')).toEqual([]);
  });
});

it('starts no task before its dependencies, twice, while held, or beyond its slots and limit', () => {
  holds(({ task: id }, { plan, started, run, slots }) => {
    if (!id) return;
    const find = (wanted) => plan.tasks.find((task) => task.id === wanted);
    const busy = started.filter(({ stage }) => stage === 'busy').map(({ task }) => task);
    expect(find(id).status).toBe('todo');
    for (const dependency of find(id).after) expect(['done', 'dropped']).toContain(find(dependency)?.status);
    expect([...busy, ...run.held]).not.toContain(id);
    expect(busy.flatMap((other) => find(other).paths).filter((path) => find(id).paths.includes(path))).toEqual([]);
    expect(busy.length).toBeLessThan(slots);
    expect(run.done.length + run.blocked.length + busy.length).toBeLessThan(run.max ?? Number.POSITIVE_INFINITY);
  });
});

it('reviews only what the judge has passed, and is complete only when all is closed, readable and checked again', () => {
  const seen = new Set();
  holds((decision, { plan, started, run }) => {
    seen.add(decision.ending ?? decision.kind);
    if (decision.task)
      expect(decision.kind === 'review').toBe(
        started.some(({ task, stage }) => task === decision.task && stage === 'review'),
      );
    if (decision.ending !== 'complete') return;
    expect([
      plan.tasks.filter(({ status }) => status !== 'done' && status !== 'dropped'),
      plan.problems,
      run.swept,
    ]).toEqual([[], [], true]);
  });
  expect([...seen]).toEqual(expect.arrayContaining(['review', 'sweep', 'complete', 'stuck', 'stalled', 'max']));
});

it('prefers the critical path when there are several slots', () => {
  const tasks = [['leaf'], ['root'], ['middle', 'root'], ['end', 'middle']].map(([id, ...after]) =>
    newTask({ id, title: id, after }),
  );
  const run = { held: [], done: [], blocked: [], blockedInARow: 0, idlePrompts: 0 };
  const first = (slots) =>
    decide({ plan: { tasks, problems: [] }, run, limits: LIMITS, slots, elsewhere: [], started: [] }).task;

  expect([first(1), first(2)]).toEqual(['leaf', 'root']);
});
