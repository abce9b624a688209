import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { addWorktree, removeWorktree } from '../checkout/worktrees';
import { fromTop, inWorktree, LOG_FILE, type Project } from '../plan/project';
import type { Parked } from '../plan/task';
import type { Work } from '../store/state';
import type { Transaction } from '../store/transaction';
import { unique } from '../system/collections';
import { inspect } from '../system/files/files';
import {
  git,
  gitOnPaths,
  headCommit,
  isAncestor,
  NO_HOOKS,
  resolveCommit,
  runGit,
  splitOutput,
} from '../system/git/git';
import { dirtyPaths } from '../system/git/read';
import { currentBranch, operationInProgress } from '../system/git/repository';
import { editedTree, fastForward, freeBranchName, treeWith } from '../system/git/write';
import { type Commits, commitsSince, RECORD_SUBJECT, workerFiles } from './authorship';

function commitTree(top: string, tree: string, parent: string, message: string): string {
  return git(top, ['commit-tree', tree, '-p', parent], { input: `${message}\n` });
}

/** A commit on top of `head` that takes these paths back to the task's start. */
function undoingCommit(checkout: Project, work: Work, head: string, paths: readonly string[]): string {
  const { top } = checkout;
  const tree = editedTree(checkout, head, (env) => gitOnPaths(top, ['reset', '--quiet', work.start], paths, env));
  return commitTree(top, tree, head, `${RECORD_SUBJECT}take back the unfinished work on ${work.task}`);
}

function planUndo(
  transaction: Transaction,
  checkout: Project,
  work: Work,
  commits: Commits,
  tree: { head: string; snapshot: string; dirty: string[]; uncommitted: string[] },
): void {
  const { own, foreign, records, published } = commits;
  const { head, snapshot, dirty, uncommitted } = tree;
  const recorded = records.flatMap(({ paths }) => paths);
  const othersBuiltOn = new Set(foreign.flatMap(({ paths }) => paths));
  const committed = unique(own.flatMap(({ paths }) => paths)).filter(
    (path) => !othersBuiltOn.has(path) && fromTop(checkout, path) !== LOG_FILE,
  );
  const users = new Set([...work.userFiles, ...dirty.filter((path) => !uncommitted.includes(path))]);
  const onlyOurs = recorded
    .map((path) => fromTop(checkout, path))
    .every((path) => path === LOG_FILE || path.startsWith('.harness/'));
  const canRewrite =
    own.length > 0 && !published && foreign.length === 0 && onlyOurs && isAncestor(checkout.top, work.start, head);
  const target = canRewrite ? work.start : committed.length > 0 ? undoingCommit(checkout, work, head, committed) : head;
  const paths = unique([...committed, ...uncommitted]).filter((path) => !users.has(path));
  transaction.move({
    top: checkout.top,
    head,
    target,
    snapshot,
    paths,
    spared: committed.filter((path) => users.has(path)),
  });
  if (canRewrite)
    transaction.commit(
      `${RECORD_SUBJECT}set ${work.task} aside`,
      recorded.map((path) => fromTop(checkout, path)),
    );
}

/** Where the worktree is gone or on another branch, the task's own branch still has its commits. */
function leaveOnBranch({ view }: Transaction, work: Work): Parked | undefined {
  const head = work.branch && resolveCommit(view.home.top, `refs/heads/${work.branch}`);
  const commits = head ? commitsSince(view.home, work, head, []).own.map(({ id }) => id) : [];
  return work.branch && commits.length > 0 ? { branch: work.branch, commits } : work.parked;
}

/**
 * Keeps a task's commits and uncommitted changes on a branch of their own, and leaves a good tree behind.
 * Commits that are published, or that others have built on, are undone by a new commit instead of removed.
 */
export function park(transaction: Transaction, work: Work, kind: 'blocked' | 'unfinished'): Parked | undefined {
  const { home, state, plan } = transaction.view;
  const keep = (commit: string): string => {
    const branch = freeBranchName(home.top, `harness/${kind}/${work.task}`);
    git(home.top, [...NO_HOOKS, 'branch', branch, commit]);
    return branch;
  };
  if (work.isolated && !work.ready) return work.parked;
  if (work.isolated && 'submission' in work.stage)
    return { branch: keep(work.stage.submission.commit), commits: work.stage.submission.commits };
  if (!work.top || !existsSync(join(work.top, '.git'))) return leaveOnBranch(transaction, work);
  const checkout = inWorktree(home, work.top);
  const { top } = checkout;
  if (!work.isolated && currentBranch(checkout) !== work.branch) return leaveOnBranch(transaction, work);
  const head = headCommit(top);
  const dirty = dirtyPaths(top);
  const commits = commitsSince(checkout, work, head, plan().tasks);
  // A nested repository cannot be stored in a commit, so it stays where it is.
  const uncommitted = workerFiles(checkout, state, work, dirty).filter((path) => !inspect(join(top, path, '.git')));
  if (commits.own.length === 0 && uncommitted.length === 0) return work.parked;

  const snapshot =
    uncommitted.length > 0
      ? commitTree(top, treeWith(checkout, head, uncommitted), head, `Keep uncommitted work on ${work.task}`)
      : head;
  const branch = keep(snapshot);
  if (!work.isolated) planUndo(transaction, checkout, work, commits, { head, snapshot, dirty, uncommitted });
  return { branch, commits: unique([...commits.own.map(({ id }) => id), ...(snapshot === head ? [] : [snapshot])]) };
}

/** Deletes a branch that only tided work over. One that holds a blocked task's work is the user's to delete. */
export function dropUnfinishedBranch({ top }: Project, branch: string): void {
  if (branch.startsWith('harness/unfinished/')) runGit(top, [...NO_HOOKS, 'branch', '--quiet', '-D', branch]);
}

/** Replays commits onto a worktree's HEAD. On a conflict it changes nothing and returns the files in conflict. */
export function replay(checkout: Project, commits: readonly string[]): string[] | undefined {
  const { top } = checkout;
  const before = headCommit(top);
  if (
    runGit(top, [
      ...NO_HOOKS,
      'cherry-pick',
      '--ff',
      '-m',
      '1',
      '--allow-empty',
      '--keep-redundant-commits',
      ...commits,
    ]).ok
  )
    return undefined;
  const conflicts = splitOutput(git(top, ['diff', '--name-only', '--diff-filter=U']));
  if (operationInProgress(checkout)) runGit(top, ['cherry-pick', '--quit']);
  git(top, ['reset', '--quiet', '--hard', before]);
  return conflicts;
}

/** Brings parked work back on top of HEAD, if it applies cleanly and no uncommitted file is in its way. */
export function unpark(checkout: Project, { commits }: Parked, isolated: boolean): boolean {
  if (commits.length === 0 || commits.some((commit) => !resolveCommit(checkout.top, commit))) return false;
  if (isolated) return replay(checkout, commits) === undefined;
  // A scratch worktree keeps a conflict, or a kill, away from the user's own.
  const scratch = addWorktree(checkout, 'check', headCommit(checkout.top));
  try {
    if (replay(inWorktree(checkout, scratch), commits)) return false;
    return fastForward(checkout.top, headCommit(scratch));
  } finally {
    removeWorktree(checkout, scratch);
  }
}
