import { join } from 'node:path';
import type { Project } from '../plan/project';
import { SETUP_SCRIPT, usersProject } from '../plan/project';
import type { Settings } from '../plan/settings';
import { readBytes } from '../system/files/files';
import { digest } from '../system/text/hash';
import { activeEnvironment } from './environment';
import { commandsOf, requireApproval, scriptAt } from './script';
import type { UsersFiles } from './users-files';
import { usersFiles } from './users-files';

export type SetupSettings = Pick<Settings, 'checkout' | 'limits'>;

/** All that goes into a checkout besides a commit's files. It comes from init.sh and the settings alone. */
export interface Recipe {
  /** The commands of init.sh; empty if there is none to run. */
  script: string;
  build?: string;
  keep: string[];
  users: UsersFiles;
  timeout: number;
  /** A checkout that was set up under another key is emptied first. */
  key: string;
  /** It is for the end of a task in the user's tree, whose worker may have installed things there. */
  isAfterWork: boolean;
}

/** With `ignored`, the list from a task's start, nothing that its worker has put into the user's tree is copied. */
export function recipeFor(
  project: Project,
  settings: SetupSettings,
  commit: string,
  { runsScript = true, ignored }: { runsScript?: boolean; ignored?: string[] } = {},
): Recipe {
  const home = usersProject(project);
  const { copy, keep, build } = settings.checkout;
  const users = usersFiles(home, copy, ignored);
  const isIgnored = users.localSettings.includes(home.prefix + SETUP_SCRIPT);
  const ignoredScript = isIgnored ? commandsOf(readBytes(join(home.root, SETUP_SCRIPT))) : '';
  const script = runsScript ? scriptAt(project, commit) || ignoredScript : '';
  requireApproval(project, script, commit);
  const key = digest(JSON.stringify([script, keep, users, activeEnvironment()]));
  return { script, build, keep, users, timeout: settings.limits.setupTimeout, key, isAfterWork: ignored !== undefined };
}
