import { basename, join } from 'node:path';
import { fromTop, type Project } from '../plan/project';
import { inspect, readBytes, readCache } from '../system/files/files';
import { git, splitOutput } from '../system/git/git';
import { isManifest } from './kinds';
import { commandsOf, readsFile, withoutMessages } from './script';

// init.sh may hand its work on to other scripts, and so may a package manager.

const RUNS_ON_INSTALL = /^((pre|post)?install|prepare)$/;
const SETS_UP = /setup|bootstrap|install|init|deps/;
const LARGEST_SCRIPT = 1 << 16;

function packageScripts(file: string, script: string): string[] {
  const isRun = (name: string): boolean => RUNS_ON_INSTALL.test(name) || (SETS_UP.test(name) && script.includes(name));
  const scripts = Object.entries(readCache<{ scripts?: object }>(file)?.scripts ?? {});
  return scripts.filter(([name]) => isRun(name)).map(([, command]) => String(command));
}

/** A script followed by the package scripts that it sets off, and by the files of this `kind` that any of them name. */
export function stepsOf(
  checkout: Project,
  script: string,
  kind = /(\.(ba|z)?sh|(^|\/)(bin|scripts?)\/[^./]+)$/,
): string {
  const { top } = checkout;
  const files = splitOutput(git(top, ['ls-files', '-z']), '\0');
  const manifests = files.filter((path) => basename(path) === 'package.json');
  const steps = [script, ...manifests.flatMap((path) => packageScripts(join(top, path), script))];
  const unread = new Set(files.filter((path) => kind.test(path) && !isManifest(path)));
  for (const step of steps) {
    const isNamed = readsFile(withoutMessages(step));
    for (const path of [...unread].filter((other) => isNamed(fromTop(checkout, other)))) {
      unread.delete(path);
      const stats = inspect(join(top, path));
      if (stats?.isFile() && stats.size < LARGEST_SCRIPT) steps.push(commandsOf(readBytes(join(top, path))));
    }
  }
  return steps.join('\n');
}
