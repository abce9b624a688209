import type { Project } from '../plan/project';
import type { Submission } from '../store/state';
import { transact } from '../store/transaction';
import { lines } from '../system/text/text';
import { restoreDeletedPlan } from './accepted-plan';
import { requireWork } from './claim';
import { judgeWork, type Statement } from './judge-work';
import { recordDone, recordFailure } from './results';

export type Outcome =
  { kind: 'done' | 'review'; submission: Submission } | { kind: 'refused' | 'blocked'; message: string };

/** Judges a task in the user's own worktree and acts on the result. A `trial` costs no attempt. */
export async function submit(project: Project, id: string, statement: Statement, trial = false): Promise<Outcome> {
  const verdict = await judgeWork(project, id, statement);
  const restored = 'objection' in verdict && transact(project, restoreDeletedPlan);
  return transact(project, (transaction, view): Outcome => {
    const work = requireWork(view, id);
    if ('objection' in verdict) {
      const objection = restored
        ? 'files in .harness/ were deleted. They hold the plan, so harness has restored them. Leave them in place and finish again.'
        : verdict.objection;
      const blocked = !trial && recordFailure(transaction, work, objection, verdict.forPerson);
      const advice = view.run
        ? `Fix it and commit. If you cannot: harness block ${id} --reason "..."`
        : `Fix it, commit, and repeat: harness done ${id}`;
      return {
        kind: blocked ? 'blocked' : 'refused',
        message: lines(`Task ${id} is not done: ${objection}`, !blocked && advice),
      };
    }
    // Outside a run there is no reviewer to call. The proof then says that the review was due and not held.
    if (verdict.reviewDue && view.run && !statement.accept) {
      work.submission = verdict;
      view.run.idlePrompts = 0;
      return { kind: 'review', submission: verdict };
    }
    recordDone(transaction, work, verdict);
    return { kind: 'done', submission: verdict };
  });
}
