import { addWorktree, lendIgnoredFiles, removeWorktree } from '../../checkout/worktrees';
import { inWorktree, type Project, SETUP_SCRIPT } from '../../plan/project';
import type { Settings } from '../../plan/settings';
import { transact } from '../../store/transaction';
import { git, headCommit, NO_HOOKS, runGit } from '../../system/git/git';
import { changedPaths } from '../../system/git/read';
import { currentBranch, operationInProgress } from '../../system/git/repository';
import { freeBranchName } from '../../system/git/write';
import { killGroup } from '../../system/process/children';
import { bringUp } from '../bring-up';

const MANIFEST =
  /(^|\/)(package\.json|pyproject\.toml|requirements[^/]*\.txt|Gemfile|go\.mod|composer\.json|[^/]*[.-]lock(\.json|\.yaml|b)?)$/;
export const WORK_BRANCHES = 'harness/work/';

/** A worktree that is set up once and then serves one task after another. */
export class Slot {
  readonly checkout: Project;
  private readonly servers: number[] = [];
  private preparedAt?: string;

  constructor(
    private readonly home: Project,
    readonly number: number,
    /** The commit at which a person started the run. */
    private readonly accepted: string,
    private readonly settings: Settings,
    readonly env: Record<string, string>,
  ) {
    this.checkout = inWorktree(home, addWorktree(home, 'slot', accepted));
    transact(home, (_, { run }) => run?.slots?.push(this.checkout.top));
  }

  /** Runs init.sh at first, and again when dependencies have changed. Returns what is wrong, if anything. */
  async prepare(): Promise<string | undefined> {
    const { top, prefix } = this.checkout;
    const head = headCommit(top);
    if (this.preparedAt) {
      if (this.preparedAt === head || !changedPaths(top, this.preparedAt, head).some((path) => MANIFEST.test(path)))
        return undefined;
      // No person has seen an init.sh that changed during the run.
      if (changedPaths(top, this.accepted, head).includes(prefix + SETUP_SCRIPT)) return undefined;
    }
    this.preparedAt = head;
    this.stopServers();
    lendIgnoredFiles(this.home.top, top, { folders: false });
    const afterScript = (group: number | undefined): void => {
      if (group) this.servers.push(group);
      lendIgnoredFiles(this.home.top, top);
    };
    return bringUp(this.checkout, this.settings, { env: this.env, afterScript });
  }

  get isPrepared(): boolean {
    return this.preparedAt !== undefined;
  }

  /** Gives up a merge or rebase that a worker left half done, which returns to its last commit. */
  abortOperation(): void {
    const operation = operationInProgress(this.checkout);
    if (operation) runGit(this.checkout.top, [operation, '--abort']);
  }

  /** Starts a branch for a task. Whatever was here has landed or been parked. */
  begin(task: string, commit: string, keep: readonly string[]): void {
    const { top } = this.checkout;
    const previous = currentBranch(this.checkout);
    git(top, [...NO_HOOKS, 'checkout', '--quiet', '--force', '-b', freeBranchName(top, WORK_BRANCHES + task), commit]);
    git(top, ['clean', '--quiet', '-ffd', ...keep.map((path) => `--exclude=/${path}`)]);
    this.deleteBranch(previous);
  }

  moveTo(commit: string): void {
    git(this.checkout.top, ['reset', '--quiet', '--hard', commit]);
  }

  private deleteBranch(name: string | undefined): void {
    if (name?.startsWith(WORK_BRANCHES)) runGit(this.home.top, [...NO_HOOKS, 'branch', '--quiet', '-D', name]);
  }

  stopServers(): void {
    for (const group of this.servers.splice(0)) killGroup(group);
  }

  remove(): void {
    const branch = currentBranch(this.checkout);
    removeWorktree(this.home, this.checkout.top);
    this.deleteBranch(branch);
  }
}
