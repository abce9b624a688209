import { beginRun, endRun } from '../loop/run-lifecycle';
import type { Run } from '../loop/state';
import { transact } from '../loop/transaction';
import { viewOf } from '../loop/view';
import type { Project } from '../plan/project';
import { Refusal } from '../system/errors';
import { tryGit } from '../system/git';
import { identify } from '../system/liveness';
import { SIGNALS, stopChildren } from '../system/processes';
import { createQueue } from '../system/queue';
import { currentBranch } from '../system/repository';
import { Crew, type CrewOptions } from './crew';
import { Foreman } from './foreman';
import { Progress } from './progress';
import { recover } from './recover';
import { Remote } from './remote';

export interface RunOptions extends CrewOptions {
  max?: number;
  remote?: string;
}

function assertCanShare(home: Project, remote: string): void {
  if (!currentBranch(home)) throw new Refusal('--remote needs a branch to build, and HEAD is detached. Switch to one.');
  if (remote.startsWith('-') || !tryGit(home.top, ['remote', 'get-url', remote]))
    throw new Refusal(`There is no git remote called ${remote}.`);
}

/** Works through the plan with `claude -p` processes. Returns whether the plan is complete. */
export async function runUnattended(home: Project, options: RunOptions, spent = 0): Promise<boolean> {
  if (options.remote) assertCanShare(home, options.remote);
  beginRun(home, {
    owner: { session: `harness-run-${process.pid}`, process: identify(process.pid) },
    max: options.max,
    unattended: true,
  });
  const view = viewOf(home);
  const settings = view.settings();
  const progress = new Progress();
  const crew = new Crew(home, settings, options, progress, (view.run as Run).id);
  crew.spent = spent;
  const interrupt = (): void => {
    crew.interrupted = true;
    void stopChildren();
  };
  for (const signal of SIGNALS) process.on(signal, interrupt);
  await recover(home);
  const branch = currentBranch(home);
  const remote = options.remote && branch ? new Remote(home, options.remote, branch, settings.runner.lease) : undefined;
  const foreman = new Foreman(
    { home, branch, settings, crew, progress, remote, exclusively: createQueue() },
    options.jobs,
  );
  const ending = await foreman
    .drive()
    .catch(async (error) => {
      await stopChildren();
      throw error;
    })
    .finally(() => foreman.clearUp());
  progress.close(transact(home, (transaction) => endRun(transaction, ending)));
  return ending === 'complete';
}
