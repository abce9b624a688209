// Up to version 0.3 the judge found repairs for a set-up by itself, and kept them on one machine.

import { join } from 'node:path';
import type { Project } from '../plan/project';
import { fromTop, SETTINGS_FILE, SETUP_SCRIPT } from '../plan/project';
import { readCache } from '../system/files/files';
import { pathMatcher } from '../system/files/glob';
import { lines } from '../system/text/text';
import type { SetupSettings } from './recipe';

interface Learned {
  copy?: string[];
  build?: string;
  installs?: boolean;
  installsIn?: string[];
}

/** Those repairs that the settings lack, as settings. Nothing if there are none. */
export function offerLearned(project: Project, { checkout }: SetupSettings): string | undefined {
  const file = join(project.stateDir, 'checkout', 'learned.json');
  const { copy = [], build, installs, installsIn = [] } = readCache<Learned>(file) ?? {};
  const isDeclared = pathMatcher(checkout.copy);
  const missing = copy.map((path) => fromTop(project, path)).filter((path) => !isDeclared(path));
  const settings = JSON.stringify({
    build: checkout.build ? undefined : build,
    copy: missing.length > 0 ? [...checkout.copy, ...missing] : undefined,
  });
  const folders = [...(installs ? ['.'] : []), ...installsIn.map((folder) => fromTop(project, folder))];
  if (settings === '{}' && folders.length === 0) return undefined;
  return lines(
    'An earlier version of harness had learned what a checkout of this project needs. That is no longer used by itself.',
    settings !== '{}' && `To keep it, put this in ${SETTINGS_FILE}: "checkout": ${settings}`,
    folders.length > 0 && `Have ${SETUP_SCRIPT} install the packages in: ${folders.join(', ')}`,
    `Once that is settled, or if you do not want it, delete ${file}`,
  );
}
