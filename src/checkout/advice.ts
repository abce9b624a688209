import type { Project } from '../plan/project';
import { fromTop, SETUP_SCRIPT } from '../plan/project';
import { resolveCommit } from '../system/git/git';
import { changedPaths } from '../system/git/read';
import { listSome } from '../system/text/text';
import { submodulesOf } from './clone';
import { isManifest } from './packages';
import { scriptAt } from './script';

/** What the user must run in their own tree, where nothing was installed for the commits that landed since `start`. */
export function catchUpAdvice(
  home: Project,
  start: string,
  build: string | undefined,
  cause = 'The run',
): string | undefined {
  const { top } = home;
  const head = resolveCommit(top, 'HEAD');
  if (!head || head === start || !resolveCommit(top, start)) return undefined;
  const changed = changedPaths(top, start, head);
  const submodules = submodulesOf(top)
    .map(({ path }) => path)
    .filter((path) => changed.includes(path));
  const manifests = changed.filter((path) => isManifest(path) || fromTop(home, path) === SETUP_SCRIPT);
  if (manifests.length + submodules.length === 0) return undefined;

  const commands = [
    submodules.length > 0 && 'git submodule update --init',
    manifests.length > 0 && scriptAt(home, head) && `bash ${SETUP_SCRIPT}`,
  ].filter(Boolean);
  const names = [...manifests, ...submodules].map((path) => fromTop(home, path));
  const remedy = commands.length > 0 ? [...commands, build].filter(Boolean).join(' && ') : 'your install command';
  return `${cause} changed ${listSome(names, 4)}, and installed nothing in your own tree. There, run: ${remedy}`;
}
