import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Project, usersProject } from '../plan/project';
import { Refusal } from '../system/errors';
import { Checkout } from './checkout';
import { checkoutsFolder, checkoutsIn, discard, lockCheckout, noteUse } from './location';

/** Workers count from 1 to 64, and a judge's server must not take a worker's port. */
const FIRST_JUDGE_SLOT = 64;
const MOST_SCRATCH = 8;
const PATIENCE_MS = 2 * 3600_000;

export interface Lease {
  checkout: Checkout;
  release(): void;
}

/** Takes the checkout of this name, unless someone is using it. It need not exist yet. */
export function lease(project: Project, name: string, env?: Record<string, string>): Lease | undefined {
  const home = usersProject(project);
  const folder = checkoutsFolder(home);
  noteUse(home, folder);
  const release = lockCheckout(join(folder, name));
  return release && { checkout: new Checkout(home, join(folder, name), env), release };
}

function discardSurplus(project: Project, most: number): void {
  for (const path of checkoutsIn(checkoutsFolder(project))) {
    const release = Number(/judge-(\d+)$/.exec(path)?.[1]) > most ? lockCheckout(path) : undefined;
    if (release) discard(path);
    release?.();
  }
}

export function judgeIfFree(project: Project, number: number): Lease | undefined {
  return lease(project, `judge-${number}`, { HARNESS_SLOT: String(FIRST_JUDGE_SLOT + number) });
}

/** Waits for one of the judge's checkouts. A second is made only while the first is busy. */
export async function leaseJudge(project: Project, most: number): Promise<Lease> {
  discardSurplus(project, most);
  for (const began = Date.now(); Date.now() - began < PATIENCE_MS; await sleep(50)) {
    for (let number = 1; number <= most; number++) {
      const taken = judgeIfFree(project, number);
      if (taken) return taken;
    }
  }
  throw new Refusal(`The judge's checkouts in ${checkoutsFolder(project)} have been busy for two hours.`);
}

/** Lends a bare checkout of a commit, in which git can do what must not be tried in the user's tree. */
export function withScratch<T>(project: Project, commit: string, use: (scratch: Project) => T): T {
  for (let number = 1; number <= MOST_SCRATCH; number++) {
    const taken = lease(project, `scratch-${number}`);
    if (!taken) continue;
    try {
      discard(taken.checkout.project.top);
      taken.checkout.moveTo({ commit });
      return use(taken.checkout.project);
    } finally {
      discard(taken.checkout.project.top);
      taken.release();
    }
  }
  throw new Refusal('Too many harness commands are at work in this project. Try again when they have ended.');
}
