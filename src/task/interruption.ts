import { join } from 'node:path';
import type { Project } from '../plan/project';
import { readActivity } from '../store/activity';
import type { Work } from '../store/state';
import type { View } from '../store/view';
import { leftBranch } from '../store/view';
import { inspect } from '../system/files/files';
import { operationInProgress } from '../system/git/repository';

/** Whether one of the worker's own git commands made the switch or began the operation. */
function isWorkersDoing(checkout: Project, { watch }: Work): boolean {
  const markers = ['HEAD', 'MERGE_HEAD', 'CHERRY_PICK_HEAD', 'REVERT_HEAD'];
  const time = Math.max(...markers.map((name) => inspect(join(checkout.gitDir, name))?.ctimeMs ?? 0));
  return watch !== undefined && readActivity(checkout, watch.sessions, watch.since).ranGit(time);
}

/** What the user is doing in the worktree that they share with a worker, if it keeps that worker from going on. */
export function interruptionOf(checkout: Project, view: View, work: Work): string | undefined {
  if (!view.run || work.isolated) return undefined;
  const operation = operationInProgress(checkout);
  const reason = operation
    ? `A git ${operation} of yours is in progress. Finish it, then start the run again.`
    : leftBranch(view);
  return reason && !isWorkersDoing(checkout, work) ? `${reason} No attempt was spent.` : undefined;
}
