import type { Project } from '../../plan/project';
import { endRun } from '../../run/begin-end';
import { readState, release } from '../../store/state';
import { transact } from '../../store/transaction';
import { operationInProgress } from '../../system/git/repository';
import { listSome } from '../../system/text/text';
import { RECORD_SUBJECT } from '../../task/authorship';
import type { HookEvent } from '../event';
import { ownRun } from '../membership';
import type { Reply } from '../reply';

export function on(project: Project, event: HookEvent): Reply {
  const { run, work } = readState(project);
  if (![run, ...work].some((held) => held?.owner?.session === event.session)) return {};
  transact(project, (transaction, view) => {
    const own = ownRun(view, event);
    if (own) {
      own.halt = 'The session ended.';
      endRun(transaction, 'halted');
      return;
    }
    const claimed = view.state.work.filter(({ owner }) => owner?.session === event.session);
    for (const held of claimed) release(held);
    if (claimed.length === 0) return;
    transaction.log(`session ended. Unfinished: ${listSome(claimed.map(({ task }) => task))}.`);
    if (!operationInProgress(project)) transaction.commit(`${RECORD_SUBJECT}log unfinished work`);
  });
  return {};
}
