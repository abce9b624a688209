import fc from 'fast-check';
import { expect, it } from 'vitest';
import { transition } from '../../src/task/stages';

const submission = (reviewDue) => ({ commit: 'c', findings: [], accepted: [], reviewDue });

/** What can happen at each stage. */
const EVENTS = {
  working: [{ kind: 'handed-in' }],
  judging: [
    { kind: 'failed', reason: 'red' },
    { kind: 'failed', reason: 'ask', forPerson: true },
    { kind: 'passed', submission: submission(true) },
    { kind: 'passed', submission: submission(false) },
  ],
  reviewing: ['VERDICT: approve', 'VERDICT: changes', 'Hmm.'].map((reply) => ({ kind: 'reviewed', reply })),
  landing: [{ kind: 'landed' }, { kind: 'conflicted', files: 'a' }, { kind: 'failed', reason: 'red together' }],
};

it('ends every task within its attempts, changes no input, and lands nothing that lacks a due approval', () => {
  const ends = new Set();
  const lives = fc.property(
    fc.array(fc.nat(11), { minLength: 1 }),
    fc.integer({ min: 1, max: 4 }),
    (picks, attempts) => {
      let life = { stage: { name: 'working' }, failures: [], rejections: 0, conflicts: [], intended: {} };
      for (let step = 0; step < 100 && EVENTS[life.stage.name]; step++) {
        const [possible, before] = [EVENTS[life.stage.name], structuredClone(life)];
        const next = transition(
          life,
          { submission: life.stage.submission, ...possible[picks[step % picks.length] % possible.length] },
          { attempts },
        );
        expect(life).toEqual(before);
        life = next;
        if (life.stage.name === 'landing')
          expect(life.stage.submission.approved).toBe(life.stage.submission.reviewDue || undefined);
      }
      expect(['done', 'blocked']).toContain(life.stage.name);
      expect(life.failures.length).toBeLessThanOrEqual(attempts);
      ends.add(life.stage.name);
    },
  );
  fc.assert(lives, { seed: 3, numRuns: 300 });

  expect(ends.size).toBe(2);
});
