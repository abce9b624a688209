import { join } from 'node:path';
import { untrackedIn } from '../checkout/clone';
import { readContents } from '../checkout/contents';
import { copy } from '../checkout/copy';
import { buildScript, catchUpCommands } from '../checkout/packages';
import { type Learned, learn, readLearned } from '../checkout/recipe';
import { copyPackages, usersFiles } from '../checkout/users-files';
import { type Project, usersProject } from '../plan/project';
import type { Gate } from '../plan/settings';
import { unique } from '../system/collections';
import { inspect, remove } from '../system/files/files';
import { mentions } from './differences';
import { type ExecuteOptions, type Execution, passed, runGate } from './execute';
import { type Place, setupSettings, type Testbed } from './testbed';

// What the judge's checkout may turn out to lack when a command fails there. A remedy that helps is kept from then on.

/** What to remember if a remedy helps, and how to take it back if not. */
type Applied = Partial<Learned> & { undo?: () => void };

/** Returns nothing if it does not apply. */
export type Remedy = (place: Place, failure: Execution) => Promise<Applied | undefined>;

/** init.sh is not run for each commit only to start a server that nothing may need. */
export const startServers: Remedy = async ({ project, own }) => {
  if (!own || own.recipe.serves || !readContents(project)?.scriptServes) return undefined;
  own.recipe.serves = true;
  if (own.checkout.isServing) return undefined;
  return (await own.checkout.runScript(own.recipe)) ? undefined : { serves: true };
};

/** `tree` has packages that nobody had installed when the task began. */
export function installPackages(tree: Project): Remedy {
  return async ({ project, own }) => {
    const isMissing = inspect(join(tree.root, 'node_modules')) && !inspect(join(project.root, 'node_modules'));
    const commands = own && isMissing && !own.recipe.installs ? catchUpCommands(project, own.recipe.script, []) : [];
    if (!own || commands.length === 0) return undefined;
    own.recipe.installs = true;
    for (const command of commands)
      await own.checkout.run(command, 'install', own.recipe.timeout, { env: { CI: 'true' } });
    return { installs: true };
  };
}

export const buildProject: Remedy = async ({ project, own }) => {
  const build = own && !own.recipe.build && buildScript(project.root);
  if (!build) return undefined;
  const before = new Set(untrackedIn(project.top));
  const failure = await own.checkout.build({ ...own.recipe, build });
  const made = untrackedIn(project.top).filter((path) => !before.has(path));
  // A later command must not pass thanks to a build that the next commit will not get.
  const undo = (): void => {
    own.recipe.build = undefined;
    for (const path of made) remove(join(project.top, path));
  };
  own.recipe.build = build;
  if (failure) undo();
  return failure ? undefined : { build, undo };
};

/** A check may read what a gate builds, and a gate that has a receipt builds nothing. */
export function runGates(testbed: Testbed, gates: readonly Gate[], options: ExecuteOptions): Remedy {
  const waiting = [...gates];
  return async () => {
    if (waiting.length === 0) return undefined;
    for (const gate of waiting.splice(0)) await runGate(testbed, gate, { ...options, rerun: false, afresh: true });
    return {};
  };
}

function copyIgnored(isWanted: (failure: Execution, path: string) => boolean): Remedy {
  return async ({ project, own }, failure) => {
    if (!own) return undefined;
    const home = usersProject(project);
    const { others, dependencies } = own.recipe.users;
    const missing = dependencies.filter((path) => !inspect(join(project.top, path)));
    const paths = [...others, ...missing].filter((path) => isWanted(failure, path));
    if (paths.length === 0) return undefined;
    const needed = unique([...readLearned(home).copy, ...paths]);
    const { store } = usersFiles(home, { globs: setupSettings(home).checkout.copy, needed, asTheyAre: true });
    for (const path of paths) {
      if (missing.includes(path)) copyPackages(home, join(home.top, path), join(project.top, path), project.top);
      else copy(join(store, path), join(project.top, path));
    }
    return { copy: needed };
  };
}

/** Only for the commit that a task starts from, and a gate that is green in the user's tree. */
export const COPY_USERS_FILES = [copyIgnored(mentions), copyIgnored(() => true)];

/** Tries remedies in turn until a failed command passes. Otherwise the failure stands. */
export async function mend(
  place: Place | undefined,
  first: Execution,
  remedies: readonly Remedy[],
  again: () => Promise<Execution>,
): Promise<Execution> {
  if (!place?.own || passed(first) || first.timedOut) return first;
  for (const remedy of remedies) {
    const applied = await remedy(place, first);
    if (!applied) continue;
    const { undo, ...lesson } = applied;
    const execution = await again();
    if (passed(execution)) {
      learn(place.project, lesson);
      return execution;
    }
    undo?.();
  }
  return first;
}
