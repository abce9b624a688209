// What harness keeps in the repository beside the files: branches, refs and its state.

import { existsSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { copy, filesIn } from '../../checkout/copy';
import { findSettingsFolder, type Project } from '../../plan/project';
import { subtract } from '../../system/collections';
import { listFolder, realPath, relativePath, remove, removeIfEmpty } from '../../system/files/files';
import { git, resolveCommit, splitOutput } from '../../system/git/git';
import { combine, type Findings } from './findings';

const OUR_BRANCH = /^harness[/-](blocked|unfinished|kept|work)\//;
/** Folders of the state that hold work and not records. */
const WORK = ['kept', 'displaced'];
const LOCK = ['lock', 'lock-aside'];
/** The state of a project at the repository's top lies beside what all its projects share. */
const SHARED = ['projects', 'launcher'];

export const isProject = (folder: string): boolean => findSettingsFolder(folder) === realPath(folder);

/** This project in the user's other worktrees, which share its state. */
export function otherWorktrees(project: Project): string[] {
  const listed = splitOutput(git(project.top, ['worktree', 'list', '--porcelain']));
  const tops = listed.flatMap((line) => /^worktree (.*)/.exec(line)?.[1] ?? []);
  const roots = tops.map((top) => realPath(resolve(top, project.prefix)));
  return roots.filter((root) => root !== project.root && isProject(root));
}

/** The repository's other projects. */
export function otherProjects({ top, root, commonDir }: Project): string[] {
  const subfolders = listFolder(join(commonDir, 'harness', 'projects')).map(decodeURIComponent);
  return [top, ...subfolders.map((folder) => join(top, folder))].filter((other) => other !== root && isProject(other));
}

export function inRefs({ top }: Project, isAlone: boolean): Findings {
  const refs = (...args: string[]): string[] => splitOutput(git(top, ['for-each-ref', ...args]));
  const unused = '--format=%(if)%(worktreepath)%(then)%(else)%(refname:lstrip=2)%(end)';
  const merged = resolveCommit(top, 'HEAD') ? refs(unused, '--merged=HEAD', 'refs/heads') : [];
  const branches = refs('--format=%(refname:lstrip=2)', 'refs/heads').filter((name) => OUR_BRANCH.test(name));
  const ofBranch = (name: string): Findings =>
    merged.includes(name)
      ? { steps: [{ what: `the branch ${name}, which is merged`, carryOut: () => git(top, ['branch', '-D', name]) }] }
      : { stays: [`the branch ${name}: it has unmerged work, or is checked out`] };
  const input = isAlone ? refs('--format=delete %(refname)', 'refs/harness/seen').join('\n') : '';
  const carryOut = (): string => git(top, ['update-ref', '--stdin'], { input: `${input}\n` });
  return combine(...branches.map(ofBranch), { steps: input ? [{ what: 'refs/harness/seen/', carryOut }] : [] });
}

/** Whether there is state of this project, be it only the lock of an uninstall that was killed. */
export function hasState({ stateDir, prefix }: Project): boolean {
  return existsSync(stateDir) && (prefix !== '' || listFolder(stateDir).length === 0 || ownState(stateDir).length > 0);
}

const ownState = (stateDir: string): string[] => subtract(listFolder(stateDir), SHARED);

/** Those that hold files of workers, or edits of a person's that a run put aside. */
export function foldersWithWork({ stateDir }: Project): string[] {
  return WORK.map((name) => join(stateDir, name)).filter((folder) => !filesIn(folder).next().done);
}

export function describeState(project: Project): string {
  return `${relativePath(project.root, project.stateDir)}/: run state, logs, evidence and reports`;
}

/** Removes all but the lock, which the caller holds. */
export function removeState(project: Project, saved: string): void {
  const { stateDir } = project;
  for (const folder of foldersWithWork(project)) copy(folder, join(saved, basename(folder)), { verbatim: true });
  for (const name of subtract(ownState(stateDir), LOCK)) remove(join(stateDir, name));
}

/** While `harness/` is in the git folder, the hooks start Node. */
export function removeStateFolder(project: Project, isAlone: boolean): void {
  const shared = join(project.commonDir, 'harness');
  if (isAlone) remove(join(shared, 'launcher'));
  for (const name of LOCK) remove(join(project.stateDir, name));
  for (const folder of [project.stateDir, join(shared, 'projects'), shared]) removeIfEmpty(folder);
}
