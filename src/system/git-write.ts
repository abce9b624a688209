import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Refusal } from './errors';
import { inspect, listFolder, remove } from './files';
import { git, gitOnPaths, NO_HOOKS, resolveCommit, runGit } from './git';
import { currentBranch, operationInProgress, type Repository } from './repository';
import { sleepSync } from './stdio';

export function hasIdentity(cwd: string): boolean {
  return ['GIT_AUTHOR_IDENT', 'GIT_COMMITTER_IDENT'].every((name) => runGit(cwd, ['var', name]).ok);
}

export const NO_IDENTITY =
  'Git has no identity to commit with. Set one:\n  git config user.name "Your Name"\n  git config user.email you@example.com';

export function assertCanCommit(repository: Repository): void {
  const operation = operationInProgress(repository);
  if (operation) throw new Refusal(`A git ${operation} is in progress. Finish it, or run: git ${operation} --abort`);
  if (!hasIdentity(repository.top)) throw new Refusal(NO_IDENTITY);
}

function stage(top: string, paths: readonly string[], env?: Record<string, string>): void {
  git(top, ['update-index', '--add', '--remove', '--replace', '-z', '--stdin'], {
    env,
    input: paths.map((path) => `${path}\0`).join(''),
  });
}

/** The tree of `base` with these paths as they are on disk. The user's index is not involved. */
export function treeWith({ top, gitDir }: Repository, base: string | undefined, paths: readonly string[]): string {
  const env = { GIT_INDEX_FILE: join(gitDir, `harness-index.${process.pid}`) };
  try {
    git(top, ['read-tree', base ?? '--empty'], { env });
    stage(top, paths, env);
    return git(top, ['write-tree'], { env });
  } finally {
    remove(env.GIT_INDEX_FILE);
  }
}

/**
 * Commits exactly these paths, if they differ from HEAD, and leaves whatever else is staged staged. Plumbing keeps
 * the user's commit hooks out: one that reformats or stashes would touch files that are not ours.
 */
export function commitOnly(repository: Repository, paths: readonly string[], message: string): string | undefined {
  if (paths.length === 0) return undefined;
  const { top } = repository;
  const [head, headTree] =
    runGit(top, ['rev-parse', 'HEAD', 'HEAD^{tree}', '--'])
      .stdout.toString()
      .match(/^[0-9a-f]{40,}$/gm) ?? [];
  const tree = treeWith(repository, head, paths);
  stage(top, paths);
  if (tree === headTree) return undefined;
  const signed = runGit(top, ['config', '--type=bool', 'commit.gpgSign']).stdout.toString().trim() === 'true';
  const commit = git(top, ['commit-tree', tree, ...(head ? ['-p', head] : []), ...(signed ? ['-S'] : [])], {
    input: `${message}\n`,
  });
  git(top, [...NO_HOOKS, 'update-ref', '-m', `commit: ${message.split('\n')[0]}`, 'HEAD', commit, head ?? '']);
  return commit;
}

/** Makes these paths, in the index and on disk, what they are in `source`. The caller has saved what they hold. */
export function restorePaths(top: string, source: string, paths: readonly string[]): void {
  if (paths.length === 0) return;
  stage(top, paths);
  const known = new Set(git(top, ['ls-files', '-z', `--with-tree=${source}`]).split('\0'));
  gitOnPaths(
    top,
    [...NO_HOOKS, 'restore', `--source=${source}`, '--staged', '--worktree'],
    paths.filter((path) => known.has(path)),
  );
}

export function freeBranchName(top: string, wanted: string): string {
  let name = wanted;
  for (let count = 2; resolveCommit(top, `refs/heads/${name}`); count++) name = `${wanted}-${count}`;
  return name;
}

const GRACE_MS = 1500;
const LONGEST_STEP_MS = 60_000;

/** Removes the lock files that git left when it was killed together with a harness process at work since `since`. */
export function clearAbandonedGitLocks(repository: Repository, since: number): void {
  const { gitDir, commonDir } = repository;
  const candidates = [
    ...['index', 'HEAD', 'ORIG_HEAD'].map((name) => join(gitDir, `${name}.lock`)),
    join(commonDir, 'refs/heads', `${currentBranch(repository)}.lock`),
  ];
  const abandoned = candidates.filter((path) => {
    const age = (inspect(path)?.mtimeMs ?? 0) - since;
    return age >= 0 && age < LONGEST_STEP_MS;
  });
  // The git child may have outlived its parent and be about to finish.
  for (let waited = 0; waited < GRACE_MS && abandoned.some(existsSync); waited += 50) sleepSync(50);
  const drafts = listFolder(gitDir).filter((name) => name.startsWith('harness-index.'));
  for (const path of [...abandoned, ...drafts.map((name) => join(gitDir, name))]) remove(path);
}
