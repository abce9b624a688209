import { expect, it } from 'vitest';
import { editTask } from '../../src/plan/task-file';

it('replaces the body of a task only when one is given', () => {
  const head = '---\n# Mine\ntitle: A\n---\n';
  const edited = (changes) => editTask(`${head}\nOld\n`, 'a', changes);
  expect([{ body: 'New' }, { body: '' }, { title: 'A' }].map(edited)).toEqual([
    `${head}\nNew\n`,
    head,
    `${head}\nOld\n`,
  ]);
});
