// What an undo changes in the plan, and the one commit that holds that together with the code.

import { join } from 'node:path';
import { ownMessage } from '../../plan/commit-own';
import { mask } from '../../plan/mask';
import { logLine } from '../../plan/progress-log';
import { LOG_FILE, type Project, VERDICTS_FILE } from '../../plan/project';
import type { Task } from '../../plan/task';
import { editTask, taskPath } from '../../plan/task-file';
import { formatVerdicts } from '../../plan/verdicts';
import type { View } from '../../store/view';
import { readText } from '../../system/files/decode';
import { readBytes } from '../../system/files/files';
import { git, splitOutput } from '../../system/git/git';
import { dirtyPaths } from '../../system/git/read';
import { commitTree, editedTree } from '../../system/git/write';
import { headline, lines, listSome } from '../../system/text/text';
import { REVERTS_TRAILER, UNDO_TRAILER } from '../../task/trailers';
import type { Scope } from './scope';

export interface Wish {
  drop?: boolean;
  reason?: string;
}

export interface Records {
  /** The new texts, by path from the project's root. */
  files: [path: string, text: string][];
  log?: string;
}

export function recordsOf({ home, plan }: View, task: Task, { dependants }: Scope, { drop, reason }: Wish): Records {
  const others = [...dependants.keys()];
  const ids = [task.id, ...others];
  const why = reason ? `: ${headline(mask(home, reason), 1000)}` : '';
  const files = ids.map((id): [string, string] => {
    const isWanted = id === task.id;
    const changes = {
      status: isWanted && drop ? 'dropped' : 'todo',
      reason: isWanted ? `it was undone${why}` : `it was undone with ${task.id}${drop ? ', which was dropped' : ''}`,
      proof: undefined,
    } as const;
    return [taskPath(id), editTask(readText(join(home.root, taskPath(id)), taskPath(id)) ?? '', id, changes)];
  });
  // A verdict that does not know a task stops counting when that task is finished, even with the same code.
  const { verdicts = [] } = plan();
  const without = verdicts.map((verdict) => ({ ...verdict, tasks: verdict.tasks.filter((id) => !ids.includes(id)) }));
  if (formatVerdicts(without) !== formatVerdicts(verdicts)) files.push([VERDICTS_FILE, formatVerdicts(without)]);
  const company = others.length > 0 ? `, with ${listSome(others)}` : '';
  return { files, log: `undid and ${drop ? 'dropped' : 'reopened'} ${task.id}${company}${why}` };
}

function storeFile({ top, prefix }: Project, path: string, input: string | Buffer, env: Record<string, string>): void {
  const blob = git(top, ['hash-object', '-w', '--stdin', `--path=${prefix}${path}`], { input });
  git(top, ['update-index', '--add', '--cacheinfo', `100644,${blob},${prefix}${path}`], { env });
}

/**
 * Commits the revert and its records on no branch, so that both arrive in one step or not at all. Records that git
 * does not track, and a log with uncommitted entries, are returned as `local`.
 */
export function commitUndo(
  home: Project,
  task: Task,
  { dependants, pieces, result }: Scope,
  { files, log = '' }: Records,
  head: string,
): { commit: string; local: Records } {
  const { top, prefix } = home;
  const listing = git(home.root, ['ls-tree', '-r', '-z', '--name-only', head, '--', '.harness', LOG_FILE]);
  const tracked = new Set(splitOutput(listing, '\0'));
  const isLogClean = tracked.has(LOG_FILE) && !dirtyPaths(top).includes(prefix + LOG_FILE);
  const oldLog = isLogClean && readBytes(join(home.root, LOG_FILE));
  const tree = editedTree(home, result ?? head, (env) => {
    for (const [path, text] of files) if (tracked.has(path)) storeFile(home, path, text, env);
    if (!oldLog) return;
    const gap = oldLog.length === 0 || oldLog.at(-1) === 0x0a ? '' : '\n';
    storeFile(home, LOG_FILE, Buffer.concat([oldLog, Buffer.from(gap + logLine(log))]), env);
  });
  const trailers = lines(
    ...[task.id, ...dependants.keys()].map((id) => `${UNDO_TRAILER}: ${id}`),
    ...pieces.map(({ commit }) => `${REVERTS_TRAILER}: ${commit.id}`),
  );
  // Not the subject of a record: those skip the gates on a push, and give way in a conflict.
  const message = ownMessage(home, `chore: undo ${headline(task.title, 60)}\n\n${trailers}`);
  const local = { files: files.filter(([path]) => !tracked.has(path)), log: oldLog ? undefined : log };
  return { commit: commitTree(top, tree, head, message), local };
}
