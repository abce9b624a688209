import { existsSync } from 'node:fs';
import { keepLeftovers, noteBeginning, restoreLeftovers } from '../../checkout/leftovers';
import { copyLimits } from '../../checkout/limits';
import { discard, taskFile } from '../../checkout/location';
import { isManifest } from '../../checkout/packages';
import { type Lease, lease } from '../../checkout/pool';
import { recipeFor } from '../../checkout/recipe';
import { fromTop, type Project, SETUP_SCRIPT } from '../../plan/project';
import type { Settings } from '../../plan/settings';
import { allWork, readState } from '../../store/state';
import { transact } from '../../store/transaction';
import { Halt } from '../../system/errors';
import { readBytes, remove } from '../../system/files/files';
import { git, headCommit, runGit } from '../../system/git/git';
import { changedPaths } from '../../system/git/read';
import { operationInProgress } from '../../system/git/repository';
import { freeBranchName } from '../../system/git/write';
import { brokenEnvironment, runSmoke } from '../bring-up';

/** A worker's checkout, which is set up once and then serves one task after another. */
export class Slot {
  readonly checkout: Project;
  private readonly lease: Lease;
  private hasSmoked = false;

  constructor(
    private readonly home: Project,
    readonly number: number,
    private readonly settings: Settings,
    given: Record<string, string>,
    private readonly say: (news: string) => void,
  ) {
    const taken = lease(home, `worker-${number}`, given);
    if (!taken) throw new Halt(`Another harness process is using the checkout of worker ${number}.`);
    this.lease = taken;
    this.checkout = taken.checkout.project;
  }

  get env(): Record<string, string> {
    return this.lease.checkout.env;
  }

  /** Makes the checkout a fresh one of this commit, on a branch for the task. */
  async begin(task: string, commit: string): Promise<void> {
    const { home, checkout, settings } = this;
    const own = this.lease.checkout;
    if (!this.finish()) throw new Halt(`${checkout.top} holds work that could not be saved. It is left as it is.`);
    if (!this.hasSmoked) transact(home, (_, { run }) => run?.slots?.push(checkout.top));
    const recipe = recipeFor(home, settings, commit);
    const target = { commit, branch: freeBranchName(home.top, `harness/work/${task}`) };
    own.moveTo(target);
    const failed = await own.prepare(recipe, target, () => copyLimits(home, checkout));
    // A build that fails may be what the task is to mend.
    if (failed?.step === 'script') throw new Halt(brokenEnvironment(checkout, failed));
    const broken = this.hasSmoked ? undefined : await runSmoke(checkout, settings, this.env);
    if (broken) throw new Halt(broken);
    this.hasSmoked = true;
    noteBeginning(checkout, task);
  }

  /** Brings back the files that an earlier worker on this task left and no commit holds. */
  restore(task: string): void {
    restoreLeftovers(this.checkout, task);
  }

  /** After a rebase: installs what the tasks that landed since `from` need, and removes nothing. */
  async catchUp(from: string): Promise<void> {
    const { checkout } = this;
    const head = headCommit(checkout.top);
    const matters = (path: string): boolean => isManifest(path) || fromTop(checkout, path) === SETUP_SCRIPT;
    const recipe = recipeFor(checkout, this.settings, head);
    if (changedPaths(checkout.top, from, head).some(matters)) await this.lease.checkout.runScript(recipe);
    if (this.settings.checkout.judge === 'in-place') await this.lease.checkout.build(recipe);
  }

  /** Gives up a merge or rebase that a worker left half done, which returns to its last commit. */
  abortOperation(): void {
    const operation = operationInProgress(this.checkout);
    if (operation) runGit(this.checkout.top, [operation, '--abort']);
  }

  moveTo(commit: string): void {
    git(this.checkout.top, ['reset', '--quiet', '--hard', commit]);
  }

  /** Saves what the last worker left here. False if its task's own work has neither landed nor been set aside. */
  finish(hasLanded = false): boolean {
    const { checkout } = this;
    const state = readState(this.home);
    // Where the project has been moved, the next run in its new place saves the work.
    const isMoved = !existsSync(this.home.gitDir);
    if (isMoved || allWork(state).some(({ top }) => top === checkout.top)) return false;
    const task = readBytes(taskFile(checkout.top))?.toString();
    const news = task && keepLeftovers(checkout, task, { hasLanded, byproducts: state.byproducts });
    if (news) this.say(news);
    remove(taskFile(checkout.top));
    return true;
  }

  /** Leaves no process behind, and no checkout unless it holds work that could not be saved. */
  async close(): Promise<void> {
    try {
      await this.lease.checkout.stop();
      if (this.finish()) discard(this.checkout.top);
    } finally {
      this.lease.release();
    }
  }
}
