// A command fails in the judge's checkout. Is the commit at fault, or does the set-up lack a file that git ignores?
// The command is tried there with copies of those files. That decides no verdict, only whether to stop and what to say.

import { join } from 'node:path';
import { filesIn } from '../checkout/copy';
import { offerLearned } from '../checkout/learned';
import { copyInto } from '../checkout/users-files';
import { isOfTheTools } from '../plan/local-settings';
import type { Project } from '../plan/project';
import { fromTop, SETTINGS_FILE, SETUP_SCRIPT, usersProject } from '../plan/project';
import { Halt } from '../system/errors';
import { inspect, remove, writeAtomic } from '../system/files/files';
import { outermost } from '../system/files/paths';
import { ignoredIn } from '../system/git/read';
import { digest } from '../system/text/hash';
import { lines, listSome } from '../system/text/text';
import type { ExecuteOptions, Execution } from './execute';
import { passed, runCheck, runEarlier } from './execute';
import { commandLabel, explainFailure } from './explain';
import { failureLines } from './read-output';
import type { Place, Testbed } from './testbed';
import { setupSettings } from './testbed';

/** An ignored path of some tree, from its top. */
export interface IgnoredPath {
  from: string;
  path: string;
}

const MOST = { bytes: 2 ** 31, files: 300_000 };

function isSmall(path: string): boolean {
  let [bytes, files] = [0, 0];
  for (const [, { size }] of filesIn(path)) {
    bytes += size;
    if (bytes > MOST.bytes || ++files > MOST.files) return false;
  }
  return true;
}

/** Those of a tree's ignored paths that the judge's checkout has nothing of, once it has run the command. */
export function candidatesIn({ top }: Project, ignored: readonly string[], { project, own }: Place): IgnoredPath[] {
  const isLacking = (path: string): boolean => filesIn(join(project.top, path)).next().done === true;
  const paths = own ? outermost(ignored).filter((path) => !isOfTheTools(path) && isLacking(path)) : [];
  return paths.filter((path) => inspect(join(top, path))).map((path) => ({ from: top, path }));
}

/** The fewest of the candidates with which the command was seen to pass. None if it fails with them all. */
export async function filesNeeded(
  testbed: Testbed,
  { run, timeout, timedOut }: Execution,
  candidates: readonly IgnoredPath[],
  options: ExecuteOptions,
): Promise<IgnoredPath[]> {
  const passesWith = async (some: readonly IgnoredPath[]): Promise<boolean> => {
    testbed.reset();
    const { project } = await testbed.open();
    for (const { from, path } of some) copyInto(project, from, [path]);
    const logs = `${options.logs}/with-ignored-files`;
    await runEarlier(testbed, { ...options, logs });
    const execution = await runCheck(testbed, run, 0, { logs, timeout });
    // A copy may have gone into a folder that is kept.
    for (const { path } of some) remove(join(project.top, path));
    testbed.reset();
    return passed(execution);
  };

  let needed = timedOut ? [] : candidates.filter(({ from, path }) => isSmall(join(from, path)));
  if (needed.length === 0 || !(await passesWith(needed))) return [];
  while (needed.length > 1) {
    const [first, second] = [needed.slice(0, needed.length >> 1), needed.slice(needed.length >> 1)];
    if (await passesWith(first)) needed = first;
    else if (await passesWith(second)) needed = second;
    else break;
  }
  return needed;
}

export function namesOf(project: Project, needed: readonly IgnoredPath[]): string[] {
  return needed.map(({ path }) => fromTop(project, path));
}

/** Stops with the setting that would mend the set-up. */
export function shortfall(project: Project, failure: Execution, needed: readonly IgnoredPath[]): Halt {
  const names = namesOf(project, needed);
  const copy = [...setupSettings(project).checkout.copy, ...names];
  return new Halt(
    lines(
      `The set-up falls short: ${commandLabel(failure)} passes only with ${listSome(names)}, which git ignores. No attempt was spent.`,
      explainFailure(project, failure),
      `If that is source, commit it. If it is installed, have ${SETUP_SCRIPT} install it. Otherwise, in ${SETTINGS_FILE}:`,
      `  if a command builds it, set checkout.build: "checkout": {"build": "COMMAND"}`,
      `  if it is a file of yours, set checkout.copy: "checkout": ${JSON.stringify({ copy }).replace(':', ': ')}`,
    ),
  );
}

/** Throws if a gate is red at a task's start only because the set-up falls short. */
export async function assertRedOfItself(testbed: Testbed, failure: Execution, options: ExecuteOptions): Promise<void> {
  const home = usersProject(testbed.project);
  const place = await testbed.open();
  const offer = place.own && offerLearned(home, setupSettings(home));
  if (offer) throw new Halt(lines(explainFailure(home, failure), offer, 'No attempt was spent.'));

  const candidates = candidatesIn(home, ignoredIn(home.top), place);
  // A gate may stay red through many tasks.
  const key = digest(JSON.stringify([failure.run, failureLines(failure.output), place.own?.recipe.key, candidates]));
  const receipt = join(home.stateDir, 'receipts', `${key}.red`);
  if (candidates.length === 0 || inspect(receipt)) return;
  const needed = await filesNeeded(testbed, failure, candidates, options);
  if (needed.length > 0) throw shortfall(home, failure, needed);
  writeAtomic(receipt, '');
}
