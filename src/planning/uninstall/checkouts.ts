import { join } from 'node:path';
import { checkoutsIn, foldersInUse, lockCheckout, removeCheckouts, usualPlaces } from '../../checkout/location';
import { endProcesses } from '../../checkout/processes';
import type { Project } from '../../plan/project';
import { parseSettings } from '../../plan/settings';
import { endOrphans } from '../../run/unattended/recover';
import { Slot } from '../../run/unattended/slot';
import { allWork, readState, type Work } from '../../store/state';
import { transact } from '../../store/transaction';
import { subtract } from '../../system/collections';
import { Refusal } from '../../system/errors';
import { inspect, remove, removeIfEmpty } from '../../system/files/files';
import { plural } from '../../system/text/text';
import { parkUnfinished } from '../../task/claim';
import type { Findings } from './findings';

/** The tasks that a killed run left in its checkouts. */
function stranded(project: Project): Work[] {
  return allWork(readState(project)).filter(({ top, isolated }) => top && isolated);
}

function removeEmptyPlaces(): void {
  const { cache, temporary } = usualPlaces();
  for (const folder of [join(cache, 'checkouts'), cache, temporary]) removeIfEmpty(folder);
}

export function describeCheckouts(project: Project): string[] {
  return [
    ...stranded(project).map(({ task, top }) => `${top}, once its work on ${task} is saved on a branch`),
    ...foldersInUse(project).map((folder) => `${folder} (${plural(checkoutsIn(folder).length, 'checkout')})`),
  ];
}

/** Saves the work in the checkouts as the next run would, and removes them. Returns those that must stay. */
export async function removeOurCheckouts(project: Project): Promise<string[]> {
  await endOrphans(project);
  for (const { top } of stranded(project)) {
    transact(project, (transaction, { state }) =>
      parkUnfinished(
        transaction,
        allWork(state).find((work) => work.top === top),
      ),
    );
    const number = Number(/worker-(\d+)$/.exec(top)?.[1]);
    if (number) await new Slot(project, number, parseSettings('{}'), {}, () => undefined).close();
  }
  const folders = foldersInUse(project);
  for (const path of folders.flatMap(checkoutsIn)) {
    const release = lockCheckout(path);
    if (!release) throw new Refusal(`Another harness command is using ${path}. Try again when it has ended.`);
    await endProcesses(path).finally(release);
  }
  const left = folders.flatMap((folder) => removeCheckouts(folder).left);
  removeEmptyPlaces();
  return left.map(({ path }) => `${path}: it may hold work that could not be saved`);
}

/** All projects share the cache of our compiled code, so it goes with the last one that has checkouts. */
export function inCaches(project: Project): Findings {
  const code = join(usualPlaces().cache, 'code');
  if (subtract(foldersInUse(), foldersInUse(project)).length > 0)
    return { stays: inspect(code) ? [`${code}: other projects use this cache`] : [] };
  const carryOut = (): void => {
    remove(code);
    removeEmptyPlaces();
  };
  return { steps: inspect(code) ? [{ what: `${code}: the cache of our compiled code`, carryOut }] : [] };
}
