import { join } from 'node:path';
import { type Project, SETUP_SCRIPT, usersProject } from '../plan/project';
import type { Settings } from '../plan/settings';
import { readBytes, readCache, writeAtomic } from '../system/files/files';
import { digest } from '../system/text/hash';
import { activeEnvironment } from './environment';
import { isManifest } from './kinds';
import { commandsOf, requireApproval, scriptAt } from './script';
import { type UsersFiles, usersFiles } from './users-files';

/** What the commands of this project have turned out to need or do. */
export interface Learned {
  /** Ignored paths of the user's. */
  copy: string[];
  /** The project's own build command, where no setting names one. */
  build?: string;
  /** What init.sh starts in the background must be running. */
  serves?: boolean;
  /** init.sh builds from source, though it made nothing when the checkout was set up. */
  builds?: boolean;
  /** The declared packages must be installed, though init.sh does not and the user has none to copy. */
  installs?: boolean;
  /** The same for these folders below the project's own. */
  installsIn?: string[];
  /** Files that git would list as changed once the gates have run. */
  rewritten: string[];
}

const MOST_REWRITTEN = 200;

function learnedFile({ stateDir }: Project): string {
  return join(stateDir, 'checkout', 'learned.json');
}

export function readLearned(project: Project): Learned {
  return { copy: [], rewritten: [], ...readCache<Learned>(learnedFile(project)) };
}

export function learn(project: Project, lesson: Partial<Learned>): void {
  writeAtomic(learnedFile(project), JSON.stringify({ ...readLearned(project), ...lesson }));
}

/** Remembers files that the gates write, so that no worker is blamed for them. A manifest must always be committed. */
export function learnRewritten(project: Project, paths: readonly string[]): void {
  const { rewritten } = readLearned(project);
  const added = paths.filter((path) => !rewritten.includes(path) && !isManifest(path));
  if (added.length > 0) learn(project, { rewritten: [...rewritten, ...added].slice(-MOST_REWRITTEN) });
}

export type SetupSettings = Pick<Settings, 'checkout' | 'limits'>;

/** All that goes into a checkout besides a commit's files. */
export interface Recipe {
  /** The commands of init.sh; empty if there is none to run. */
  script: string;
  build?: string;
  serves: boolean;
  builds: boolean;
  installs: boolean;
  installsIn: string[];
  keep: string[];
  /** The ignored paths that gates have needed. */
  needed: string[];
  users: UsersFiles;
  timeout: number;
  /** A checkout that was set up under another key is set up again. */
  key: string;
}

export function recipeFor(
  project: Project,
  settings: SetupSettings,
  commit: string,
  { runsScript = true, isHandIn = false } = {},
): Recipe {
  const home = usersProject(project);
  const { copy, keep, build } = settings.checkout;
  const learned = readLearned(home);
  const users = usersFiles(home, { globs: copy, needed: learned.copy, isHandIn });
  const ignoredScript = (): string => commandsOf(readBytes(join(users.store, home.prefix, SETUP_SCRIPT)));
  const script = runsScript ? scriptAt(project, commit) || ignoredScript() : '';
  requireApproval(project, script, commit);
  const key = digest(
    JSON.stringify([
      script,
      keep,
      learned.copy,
      learned.installs,
      learned.installsIn,
      users.stamp,
      activeEnvironment(),
    ]),
  );
  return {
    script,
    build: build ?? learned.build,
    serves: learned.serves === true,
    builds: learned.builds === true,
    installs: learned.installs === true,
    installsIn: learned.installsIn ?? [],
    keep,
    needed: learned.copy,
    users,
    timeout: settings.limits.setupTimeout,
    key,
  };
}
