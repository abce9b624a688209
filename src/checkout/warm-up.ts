import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { writeAtomic } from '../system/files/files';
import { NO_HOOKS, ownEnvironment } from '../system/git/git';
import { findShell } from '../system/process/programs';
import { resetGitState } from './clone';
import { cleanArguments, readContents } from './contents';
import type { Lease } from './pool';
import { hasProcesses } from './processes';

// In a large repository, most of a hand-in goes into git reading two trees: the user's and the judge's. They can be
// read at the same time.

const SCRIPT = `git ${NO_HOOKS.join(' ')} checkout --quiet --force && git ${NO_HOOKS.join(' ')} "$@"`;

/** Resets and cleans a leased checkout in the background. Resolves to whether that worked. */
export function tidyInBackground({ checkout }: Lease, commit: string, keep: readonly string[]): Promise<boolean> {
  const { project } = checkout;
  const contents = readContents(project);
  if (!contents || hasProcesses(project.top)) return Promise.resolve(false);
  writeAtomic(join(project.gitDir, 'HEAD'), `${commit}\n`);
  try {
    resetGitState(project);
  } catch {
    // It is damaged, and is made anew when it is needed.
    return Promise.resolve(false);
  }

  const args = ['-c', SCRIPT, 'git', ...cleanArguments(project, contents, keep)];
  const { BASH_ENV, ...env } = ownEnvironment();
  // If the checkout is damaged, git must not take a repository further up for it.
  const options = { cwd: project.top, env: { ...env, GIT_DIR: project.gitDir }, windowsHide: true };
  const child = spawn(findShell(), args, { ...options, stdio: 'ignore' });
  return new Promise((finish) => child.on('error', () => finish(false)).on('exit', (code) => finish(code === 0)));
}
