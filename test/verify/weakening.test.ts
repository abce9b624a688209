import { expect, it } from 'vitest';
import { findWeakening } from '../../src/verify/weakening/inspect-change';
import { CHEATS, COMMANDS, FILES, HONEST } from './weakening-cases';

const findingsOf = async (files) =>
  (await findWeakening(files, COMMANDS, () => FILES)).findings.map(({ detail }) => detail);

it.each(Object.entries(CHEATS))('notices a change that %s', async (_, files) => {
  expect(await findingsOf(files)).not.toEqual([]);
});

it.each(Object.entries(HONEST))('accepts a change that %s', async (_, files) => {
  expect(await findingsOf(files)).toEqual([]);
});
