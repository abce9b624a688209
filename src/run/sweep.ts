import type { Project } from '../plan/project';
import { notingByproducts } from '../store/byproducts';
import { planBranch } from '../store/state';
import { type Transaction, transact } from '../store/transaction';
import type { View } from '../store/view';
import { viewOf } from '../store/view';
import { headCommit } from '../system/git/git';
import { RECORD_SUBJECT } from '../system/git/message';
import { clip, firstFew, headline, lines } from '../system/text/text';
import { notifyOfBlock } from '../task/results';
import { describeReverted, revertedTasks } from '../task/reverted/reverted';
import { gatesBefore, passed, runGate } from '../verify/execute';
import { explainFailure, failureHeadline } from '../verify/explain';
import { findRegressions, type Regression } from '../verify/regressions';
import type { Testbed } from '../verify/testbed';
import { atCommit } from '../verify/testbed';
import { redGatesOf } from './red-gates';

/** Reopens tasks whose checks no longer pass. One that regresses twice in a run is blocked, or the run could go on for ever. */
export function reopen(transaction: Transaction, regressions: readonly Regression[]): void {
  const { run, home } = transaction.view;
  for (const { task, execution } of regressions) {
    const again = run?.reopened.includes(task.id);
    const reason = `it regressed${again ? ' again' : ''}: ${failureHeadline(execution)}`;
    transaction.commit(`${RECORD_SUBJECT}reopen tasks that regressed`);
    transaction.editTask(task.id, {
      status: again ? 'blocked' : 'todo',
      reason,
      proof: undefined,
      failures: [clip(explainFailure(home, execution), 800)],
    });
    transaction.log(`${again ? 'blocked' : 'reopened'} ${task.id}: ${reason}`);
    if (!run) continue;
    run.reopened.push(task.id);
    run.done = run.done.filter((id) => id !== task.id);
    if (again) run.blocked.push(task.id);
    if (again) notifyOfBlock(transaction, { ...task, reason });
    run.news.push(`${task.id} is ${again ? 'blocked' : 'open again'}: ${headline(reason, 120)}`);
  }
}

/** Someone may have committed since the last task. If not, every green gate has a receipt. */
async function gatesTurnedRed(testbed: Testbed, view: View): Promise<string[]> {
  const { gates, limits } = view.settings();
  const known = redGatesOf(view);
  const red: string[] = [];
  for (const gate of gatesBefore(gates).filter(({ name }) => !known.includes(name))) {
    const options = { logs: 'last', timeout: limits.commandTimeout, rerun: true, earlier: gatesBefore(gates, gate) };
    if (!passed(await runGate(testbed, gate, options))) red.push(gate.name);
  }
  return red;
}

/** The last step before a run calls the project complete. */
export async function sweep(checkout: Project, env?: Record<string, string>): Promise<void> {
  const before = viewOf(checkout);
  const { plan, settings, run } = before;
  const reverted = revertedTasks(before).filter(({ isWhole }) => isWhole);
  // What a person took out on purpose is not built again behind their back.
  const unwanted = reverted.filter(({ isDeclared }) => isDeclared).map(({ id }) => id);
  const tasks = plan().tasks.filter(({ id }) => !run?.held.includes(id) && !unwanted.includes(id));
  const { regressions, red } = await notingByproducts(checkout, () =>
    atCommit(
      checkout,
      headCommit(checkout.top),
      async (testbed) => ({
        red: await gatesTurnedRed(testbed, before),
        ...(await findRegressions(testbed, tasks, settings().limits.commandTimeout, settings().gates)),
      }),
      { env },
    ),
  );
  transact(checkout, (transaction, view) => {
    if (red.length > 0)
      view.state.redGates = {
        onto: planBranch(view.home, view.state),
        at: Date.now(),
        names: [...redGatesOf(view), ...red],
      };
    reopen(transaction, regressions);
    if (!view.run) return;
    view.run.swept = true;
    if (regressions.length === 0 && reverted.length > 0)
      view.run.halt ??= lines('The plan is not complete.', ...firstFew(reverted.map(describeReverted), 5));
  });
}
