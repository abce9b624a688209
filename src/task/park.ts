import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { sendHome } from '../checkout/clone';
import { withScratch } from '../checkout/pool';
import { ownMessage } from '../plan/commit-own';
import { fromTop, inWorktree, LOG_FILE, type Project, usersProject } from '../plan/project';
import type { Parked } from '../plan/task';
import type { Work } from '../store/state';
import type { Transaction } from '../store/transaction';
import { unique } from '../system/collections';
import { Halt } from '../system/errors';
import { inspect, remove } from '../system/files/files';
import { git, headCommit, isAncestor, resolveCommit, runGit, splitOutput } from '../system/git/git';
import { filesInTheWay } from '../system/git/in-the-way';
import { RECORD_SUBJECT } from '../system/git/message';
import { dirtyPaths, readLog } from '../system/git/read';
import { currentBranch } from '../system/git/repository';
import { commitTree, fastForwardTo, freeBranchName, lacksSignature, treeTaking, treeWith } from '../system/git/write';
import { type Commits, commitsSince, workerFiles } from './authorship';
import { ignoredAtStart, usersIgnored } from './leaks';

function keepingCommit(checkout: Project, work: Work, tree: string, head: string): string {
  const message = ownMessage(checkout, `chore: keep uncommitted work on ${work.task}`);
  try {
    return commitTree(checkout.top, tree, head, message);
  } catch {
    // A locked key must not cost the work. The commit is signed when it is replayed.
    return git(checkout.top, ['commit-tree', tree, '-p', head, '-m', message]);
  }
}

/** All of the task's work as one commit on its start, without the changes to these paths. */
function withoutFiles(checkout: Project, work: Work, commit: string, paths: readonly string[]): string {
  return keepingCommit(checkout, work, treeTaking(checkout, commit, work.start, paths), work.start);
}

/** A commit on top of `head` that takes these paths back to the task's start. */
function undoingCommit(checkout: Project, work: Work, head: string, paths: readonly string[]): string {
  const { top } = checkout;
  const tree = treeTaking(checkout, head, work.start, paths);
  return commitTree(
    top,
    tree,
    head,
    ownMessage(checkout, `${RECORD_SUBJECT}take back the unfinished work on ${work.task}`),
  );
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
  // An ignored file that the worker forced into a commit was there before the task.
  const forced = ignoredAtStart(checkout.top, work, committed);
  const users = new Set([...work.userFiles, ...forced, ...dirty.filter((path) => !uncommitted.includes(path))]);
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
  const checkout = work.top && existsSync(join(work.top, '.git')) ? inWorktree(home, work.top) : undefined;
  const keep = (commit: string): string => {
    const branch = freeBranchName(home.top, `harness/${kind}/${work.task}`);
    if (checkout) sendHome(checkout, commit);
    git(home.top, ['branch', branch, commit]);
    return branch;
  };
  if (work.isolated && !work.ready) return work.parked;
  const judged = work.isolated && 'submission' in work.stage ? work.stage.submission : undefined;
  if (judged && resolveCommit((checkout ?? home).top, judged.commit))
    return { branch: keep(judged.commit), commits: judged.commits };
  // A checkout of ours whose repository was made anew is kept whole, as a folder.
  if (!checkout || checkout.stateDir !== home.stateDir) return leaveOnBranch(transaction, work);
  const { top } = checkout;
  if (!work.isolated && currentBranch(checkout) !== work.branch) return leaveOnBranch(transaction, work);
  const head = headCommit(top);
  const dirty = dirtyPaths(top);
  const commits = commitsSince(checkout, work, head, plan().tasks);
  // A nested repository cannot be stored in a commit, so it stays where it is.
  const uncommitted = workerFiles(checkout, state, work, dirty).filter((path) => !inspect(join(top, path, '.git')));
  if (commits.own.length === 0 && uncommitted.length === 0) return work.parked;

  const snapshot =
    uncommitted.length > 0 ? keepingCommit(checkout, work, treeWith(checkout, head, uncommitted), head) : head;
  const leaked = usersIgnored(
    checkout,
    work,
    commits.own.flatMap(({ paths }) => paths),
  );
  const cleaned =
    leaked.length > 0 &&
    commits.foreign.length === 0 &&
    withoutFiles(checkout, work, snapshot, [...leaked, ...commits.records.flatMap(({ paths }) => paths)]);
  const branch = keep(cleaned || snapshot);
  if (!work.isolated) planUndo(transaction, checkout, work, commits, { head, snapshot, dirty, uncommitted });
  const ids = unique([...commits.own.map(({ id }) => id), ...(snapshot === head ? [] : [snapshot])]);
  return { branch, commits: cleaned ? [cleaned] : ids };
}

/** Deletes a branch that only tided work over. One that holds a blocked task's work is the user's to delete. */
export function dropUnfinishedBranch(project: Project, branch: string): void {
  if (/^harness[/-]unfinished\//.test(branch)) runGit(usersProject(project).top, ['branch', '--quiet', '-D', branch]);
}

/** Replays commits onto the HEAD of a checkout of ours. On a conflict it changes nothing and returns the files in it. */
export function replay(checkout: Project, commits: readonly string[]): string[] | undefined {
  const { top } = checkout;
  const before = headCommit(top);
  const options = [
    '-m',
    '1',
    '--allow-empty',
    '--allow-empty-message',
    '--keep-redundant-commits',
    '--no-rerere-autoupdate',
  ];
  const { ok, stderr } = runGit(top, [
    'cherry-pick',
    ...(lacksSignature(top, commits) ? [] : ['--ff']),
    ...options,
    ...commits,
  ]);
  if (ok) return undefined;
  const conflicts = splitOutput(git(top, ['diff', '-z', '--name-only', '--diff-filter=U']), '\0');
  runGit(top, ['cherry-pick', '--quit']);
  git(top, ['reset', '--quiet', '--hard', before]);
  if (conflicts.length === 0)
    throw new Halt(`git cherry-pick failed: ${stderr.trim()}\nThe work is kept, and no attempt was spent.`);
  return conflicts;
}

/** Brings parked work back on top of HEAD, if it applies cleanly and no file of the user's is in its way. */
export function unpark(checkout: Project, { commits }: Parked, isolated: boolean): boolean {
  const { top } = checkout;
  if (commits.length === 0 || commits.some((commit) => !resolveCommit(top, commit))) return false;
  const head = headCommit(top);
  if (isolated) {
    // Whatever is uncommitted here was made by init.sh, and gives way.
    const touched = new Set(
      readLog(top, ['--no-walk', '--diff-merges=first-parent', ...commits, '--']).flatMap(({ paths }) => paths),
    );
    const inTheWay = dirtyPaths(top).filter((path) => touched.has(path));
    for (const path of inTheWay) remove(join(top, path));
    if (inTheWay.length > 0) git(top, ['reset', '--quiet', '--hard']);
    return replay(checkout, commits) === undefined;
  }
  // A scratch checkout keeps a conflict, or a kill, away from the user's tree.
  const replayed = withScratch(checkout, head, (scratch) => {
    if (replay(scratch, commits)) return undefined;
    sendHome(scratch, headCommit(scratch.top));
    return headCommit(scratch.top);
  });
  if (!replayed || filesInTheWay(checkout, head, replayed).length > 0) return false;
  git(top, fastForwardTo(replayed));
  return true;
}
