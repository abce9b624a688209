import { sendHome } from '../../checkout/clone';
import { withScratch } from '../../checkout/pool';
import type { Project } from '../../plan/project';
import { transact } from '../../store/transaction';
import { viewOf } from '../../store/view';
import { Halt } from '../../system/errors';
import { headCommit, isAncestor } from '../../system/git/git';
import { filesInTheWay } from '../../system/git/in-the-way';
import { isRecordSubject } from '../../system/git/message';
import { type Commit, readLog } from '../../system/git/read';
import { listSome } from '../../system/text/text';
import { replay } from '../../task/park';
import { gatePush } from '../../verify/push-gates';
import { moveBranch } from '../unattended/move-branch';
import type { Remote } from './remote';

const isRecord = ({ subject }: Commit): boolean => isRecordSubject(subject);

/** Our unpushed commits on top of the remote's. Where two machines recorded the same task, the remote's record stands. */
function rebased(home: Project, ours: readonly Commit[], theirs: string): string {
  return withScratch(home, theirs, (scratch) => {
    for (const commit of ours) {
      const conflicts = replay(scratch, [commit.id]);
      if (conflicts && (!isRecord(commit) || /edits to the plan|plan \d/i.test(commit.subject))) {
        throw new Halt(
          `This branch and the remote's conflict in ${listSome(conflicts)}. Merge them by hand, then run again.`,
        );
      }
    }
    sendHome(scratch, headCommit(scratch.top));
    return headCommit(scratch.top);
  });
}

/** Makes the run's branch and the remote's the same. */
export async function sync(home: Project, remote: Remote): Promise<void> {
  for (;;) {
    const theirs = await remote.fetch();
    const ours = headCommit(home.top);
    if (theirs === ours) return;
    const unpushed = readLog(home.top, ['--first-parent', '--reverse', ours, ...(theirs ? [`^${theirs}`] : []), '--']);
    const target =
      !theirs || isAncestor(home.top, theirs, ours)
        ? ours
        : unpushed.length === 0
          ? theirs
          : rebased(home, unpushed, theirs);
    const inTheWay = target === ours ? [] : filesInTheWay(home, ours, target);
    if (inTheWay.length > 0)
      throw new Halt(
        `The remote has changed ${listSome(inTheWay)}, where you have uncommitted work. Commit or move it, then run again.`,
      );
    const moved = transact(home, (transaction) => {
      if (headCommit(home.top) !== ours) return false;
      if (target !== ours) moveBranch(transaction, ours, target);
      return true;
    });
    if (!moved) continue;
    if (target === theirs) return;
    const { refusal } = unpushed.every(isRecord)
      ? { refusal: undefined }
      : await gatePush(home, viewOf(home).settings(), [target], true);
    if (refusal) throw new Halt(refusal);
    if (await remote.publish(target)) return;
  }
}
