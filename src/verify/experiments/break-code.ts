// Breaks the new code in a few places, to see whether a check notices.

import { groupBy } from '../../system/collections';
import { lines } from '../../system/text/text';
import type { Execution } from '../execute';
import type { Lab, Result } from './lab';
import { emptied, flipped, type Mutant, withOtherResult } from './mutants';
import type { Target } from './targets';

export interface Breakage {
  /** A check failed on a mutant that loads. */
  wasNoticed: boolean;
  /** Functions that can be emptied while the checks pass. */
  survivors: { targets: Target[]; mutant: string }[];
  doubts: string[];
}

type Attempt = (mutant: Mutant | undefined) => Promise<Result['outcome'] | undefined>;

/**
 * What is broken together: the functions of one name, as a test that names it may mean any of them, and all those
 * that the tests reach through other code, if at all. The likeliest to be noticed has the first turn, as the proof
 * needs one. The least likely of the named ones follow, as there are few runs.
 */
function inTurns(targets: readonly Target[]): Target[][] {
  const byName = groupBy(targets, ({ use, name }) => (use ? name : ''));
  const unnamed = byName.get('') ?? [];
  const [first = [], ...rest] = [...byName.values()].filter((some) => some !== unnamed);
  const unused = unnamed.filter(({ needsOwnTest }) => needsOwnTest);
  const reached = unnamed.filter(({ needsOwnTest }) => !needsOwnTest);
  const turns = first.length > 0 ? [first, unused, ...rest.reverse(), reached] : [reached, unused];
  return turns.filter((some) => some.length > 0);
}

/** New code that the tests reach through other code. */
const isInternal = ({ isNew, use }: Target): boolean => isNew && !use;

async function takeTurn(targets: Target[], attempt: Attempt, hasRunToSpare: boolean): Promise<Partial<Breakage>> {
  const isNew = targets.every((target) => target.isNew);
  const isResultUsed = targets.some(({ use }) => use === 'result');
  const mayMatter = targets.some(({ use, needsOwnTest }) => (use ? use !== 'called' : !needsOwnTest));
  // A wrong result is the harder to notice, so it comes first. Only an emptied function shows that nothing is.
  const wrong = hasRunToSpare && mayMatter ? withOtherResult(targets) : undefined;
  const onWrong = await attempt(wrong);
  if (onWrong === 'failed' || onWrong === 'skipped') return { wasNoticed: onWrong === 'failed' };
  const ignoresResult = onWrong === 'passed' && wrong?.isCertain;

  const empty = emptied(targets);
  const onEmpty = await attempt(empty);
  if (onEmpty === 'skipped') return {};
  if (onEmpty === 'failed') {
    const doubt = lines(
      `The checks still pass with ${wrong?.description}: they notice only when it does nothing at all.`,
      'Is its result right, and does a test compare it with a fixed answer?',
    );
    return { wasNoticed: true, doubts: ignoresResult && (isResultUsed || targets.every(isInternal)) ? [doubt] : [] };
  }
  // A fix may be that nothing happens. A new function that can be left empty has no such excuse.
  const mayFlip = onEmpty === 'did-not-load' || !(isNew || (isResultUsed && ignoresResult));
  if (mayFlip && (await attempt(flipped(targets))) === 'failed') return { wasNoticed: true };
  return onEmpty === 'passed' ? { survivors: [{ targets, mutant: empty.description }] } : {};
}

export async function breakCode(lab: Lab, all: readonly Target[], commands: readonly Execution[]): Promise<Breakage> {
  const breakage: Breakage = { wasNoticed: false, survivors: [], doubts: [] };

  const attempt: Attempt = async (mutant) =>
    mutant && (await lab.run('mutant', mutant.description, mutant.texts, commands)).outcome;

  for (const targets of inTurns(all)) {
    if (breakage.wasNoticed && !targets.some(({ needsOwnTest }) => needsOwnTest)) continue;
    const before = lab.results.length;
    const { wasNoticed = false, survivors = [], doubts = [] } = await takeTurn(targets, attempt, lab.runsLeft > 1);
    breakage.wasNoticed ||= wasNoticed;
    breakage.survivors.push(...survivors);
    breakage.doubts.push(...doubts);
    if (lab.results.slice(before).some(({ outcome }) => outcome === 'skipped')) break;
  }
  return breakage;
}
