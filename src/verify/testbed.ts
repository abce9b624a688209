import { existsSync } from 'node:fs';
import type { Checkout, FailedStep } from '../checkout/checkout';
import type { Target } from '../checkout/clone';
import { judgeIfFree, type Lease, leaseJudge } from '../checkout/pool';
import { type Recipe, recipeFor, type SetupSettings } from '../checkout/recipe';
import { tidyInBackground } from '../checkout/warm-up';
import {
  acceptedFolder,
  fromTop,
  isPlanFile,
  isRecordFile,
  type Project,
  SETTINGS_FILE,
  usersProject,
} from '../plan/project';
import { parseSettings, readSettings } from '../plan/settings';
import type { Proof } from '../plan/task';
import { once } from '../system/collections';
import { Halt } from '../system/errors';
import { git, resolveCommit, splitOutput } from '../system/git/git';
import { dirtyPaths } from '../system/git/read';
import { currentBranch } from '../system/git/repository';
import { digest } from '../system/text/hash';
import { lines } from '../system/text/text';
import { explainStep } from './explain';

/** A folder that is ready for commands. */
export interface Place {
  project: Project;
  env?: Record<string, string>;
  /** Absent for a working tree. */
  own?: { checkout: Checkout; recipe: Recipe; target: Target; failedBuild?: FailedStep };
  /** The commands of the gates that have run since it was clean. */
  ran: Set<string>;
}

/** Where commands run. Nothing is set up until one has to. */
export interface Testbed {
  project: Project;
  open(): Promise<Place>;
  /** Has the next command find a clean checkout. A working tree stays as it is. */
  reset(): void;
  /** The place, if it has been opened. */
  place?: Place;
  /** Names what is under test. A result counts for all of these, and only one under the first counts here. */
  receipts?: () => string[];
}

/** init.sh failed in a checkout of this commit. */
export class ScriptFailed extends Halt {
  constructor(readonly explanation: string) {
    super(
      lines(
        `The judge's checkout cannot be set up: ${explanation}`,
        `No attempt was spent. Mend init.sh. If it needs an ignored file of yours, put "checkout": {"copy": ["PATH"]} in ${SETTINGS_FILE}.`,
        `Or, ${IN_PLACE}`,
      ),
    );
  }
}

export const IN_PLACE =
  'for a project that cannot be set up twice, put "checkout": {"judge": "in-place"} in .harness/harness.json.';

/** A hash of a commit's files without our records, so that recording a result does not void what was tested. */
function contentOf(project: Project, commit: string): string {
  const steps = `${project.prefix}.harness`.split('/');
  const folders = steps.map((_, at) => steps.slice(0, at + 1).join('/'));
  const listing = git(project.top, [
    '--literal-pathspecs',
    'ls-tree',
    '-z',
    commit,
    '--',
    '.',
    ...folders.map((folder) => `${folder}/`),
  ]);
  const ours = [...folders, `${project.prefix}.harness/tasks`];
  const entries = splitOutput(listing, '\0').filter((entry) => {
    const path = entry.slice(entry.indexOf('\t') + 1);
    return !ours.includes(path) && !isRecordFile(fromTop(project, path));
  });
  return digest(entries.join('\0'));
}

/** A tree as it is. Given the commit that it holds, its results are remembered, though never for the judge. */
export function workingTree(project: Project, env?: Record<string, string>, commit?: string): Testbed {
  const place = { project, env, ran: new Set<string>() };
  const receipts = commit ? once(() => [contentOf(project, commit)]) : undefined;
  return { project, place, open: async () => place, reset: () => undefined, receipts };
}

/** Whether the working tree holds exactly this commit, the plan and the log aside. */
export function holdsCommit(project: Project, commit: string, dirty = dirtyPaths(project.top)): boolean {
  const foreign = dirty.map((path) => fromTop(project, path)).some((path) => !isRecordFile(path) && !isPlanFile(path));
  return !foreign && resolveCommit(project.top, 'HEAD') === commit;
}

/** In a run, as a person accepted them. A started task is judged even if the file has been spoilt since. */
export function setupSettings(project: Project): SetupSettings {
  try {
    return readSettings(existsSync(acceptedFolder(project)) ? acceptedFolder(project) : usersProject(project).root);
  } catch {
    return parseSettings('{}');
  }
}

export function judgesInPlace(project: Project): boolean {
  return setupSettings(project).checkout.judge === 'in-place';
}

/** Hands over, once, a checkout of the judge that was begun on ahead of time. */
export type HeadStart = () => Promise<{ lease: Lease; tidyAt?: string } | undefined>;

/** Starts moving the judge's checkout to a commit, for `use` to pass on to `atCommit` once it has looked at its tree. */
export async function withHeadStart<T>(
  project: Project,
  commit: string,
  use: (headStart: HeadStart) => Promise<T>,
): Promise<T> {
  const { judge, keep } = setupSettings(project).checkout;
  const mayStart = judge === 'own' && !project.source;
  let held = mayStart ? judgeIfFree(project, 1) : undefined;
  let tidying = Promise.resolve(false);
  const take: HeadStart = async () => {
    const lease = held;
    held = undefined;
    return lease && { lease, tidyAt: (await tidying) ? commit : undefined };
  };
  try {
    if (held) tidying = tidyInBackground(held, commit, keep);
    return await use(take);
  } finally {
    (await take())?.lease.release();
  }
}

export interface Caller {
  /** The variables of the tree from which the commit comes. */
  env?: Record<string, string>;
  /** Its uncommitted paths, if they have just been listed. */
  dirty?: string[];
  headStart?: HeadStart;
  /** What git ignored in that tree when the task began. */
  ignored?: string[];
}

/**
 * Lends the judge's checkout, set up from a commit as a fresh clone would be. The commit may be on no branch, and may
 * be only in `project`, a worker's checkout. Whatever `use` leaves there is gone before the next commit is tested.
 */
export async function atCommit<T>(
  project: Project,
  commit: string,
  use: (testbed: Testbed) => Promise<T>,
  { env = {}, dirty, headStart, ignored }: Caller = {},
): Promise<T> {
  const settings = setupSettings(project);
  const isInPlace = settings.checkout.judge === 'in-place';
  if (isInPlace && resolveCommit(project.top, 'HEAD') === commit)
    return use(workingTree(project, env, holdsCommit(project, commit, dirty) ? commit : undefined));

  const recipe = once(() =>
    recipeFor(project, settings, commit, { runsScript: !isInPlace, ignored: project.source ? undefined : ignored }),
  );
  const ofRun = Object.fromEntries(Object.entries(env).filter(([name]) => /^HARNESS_(RUN|HOME)$/.test(name)));
  let lease: Lease | undefined;
  const open = async (): Promise<Place> => {
    const lenders = project.source ? [project] : [];
    recipe();
    const early = lease ? undefined : await headStart?.();
    lease ??= early?.lease ?? (await leaseJudge(project, settings.checkout.judges));
    const { checkout } = lease;
    const branch = currentBranch(usersProject(project));
    const target = {
      commit,
      branch,
      lenders,
      isTidy: early?.tidyAt === commit,
      isVariant: testbed.place !== undefined,
    };
    Object.assign(checkout.given, ofRun);
    await checkout.stop();
    checkout.moveTo(target);
    const failed = await checkout.prepare(recipe(), target);
    if (failed?.step === 'script') throw new ScriptFailed(explainStep(project, failed));
    // A test suite may give git a home folder of its own, which this variable would override.
    const { GIT_CONFIG_GLOBAL, ...ownEnv } = checkout.env;
    testbed.place = {
      project: checkout.project,
      env: ownEnv,
      own: { checkout, recipe: recipe(), target, failedBuild: failed },
      ran: new Set(),
    };
    return testbed.place;
  };
  const receipts = once(() => {
    const content = contentOf(project, commit);
    return [JSON.stringify([content, recipe().key, recipe().build]), content];
  });
  let opened: Promise<Place> | undefined;
  const testbed: Testbed = {
    project,
    open: () => {
      opened ??= open();
      return opened;
    },
    reset: () => {
      opened = undefined;
    },
    receipts,
  };
  try {
    return await use(testbed);
  } finally {
    await lease?.checkout.stop();
    lease?.checkout.removeLocalSettings();
    lease?.release();
  }
}

/** For a proof: where its commands ran, and what they had that is in no commit. */
export type Ground = Pick<Proof, 'judgedIn' | 'build' | 'copied'>;

export function groundOf({ project, own }: Place): Ground {
  if (!own) return { judgedIn: 'place' };
  const { localSettings, declared } = own.recipe.users;
  const copied = [...localSettings, ...declared].map((path) => fromTop(project, path));
  return { judgedIn: 'checkout', build: own.recipe.build, copied: copied.length > 0 ? copied.slice(0, 20) : undefined };
}
