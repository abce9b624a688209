import { join } from 'node:path';
import { type SimpleGit, simpleGit } from 'simple-git';
import type { Project } from '../../plan/project';
import type { Settings } from '../../plan/settings';
import { messageOf } from '../../system/errors';
import { listFolder } from '../../system/files/files';
import { git, NO_HOOKS, resolveCommit, splitOutput } from '../../system/git/git';
import { createQueue } from '../../system/queue';
import { describeLease, isLive } from './lease';

/** The remote could not be reached, or would not take a push for a reason other than a race. */
export class Unreachable extends Error {}

const SILENCE_MS = 60_000;
const MOST_LOST_RACES = 100;
/** The reason that git gives for a ref which someone else has moved. */
const MOVED = /stale info|fetch first|non-fast-forward|incorrect old value|reference already exists/;
/** Reasons that a race may lie behind, or anything else. In an atomic push every other ref gets one of them. */
const UNCLEAR = /cannot lock ref|failed to (lock|update ref)|atomic (push|transaction) failed|unable to update/;

/** The state that machines share: one branch, and a ref for each claimed task. */
export class Remote {
  /** For our own bookkeeping, which the user's hooks have no part in. */
  private readonly git: SimpleGit;
  private readonly gitWithHooks: SimpleGit;
  private readonly queue = createQueue();
  /** The commit that each of our claims points at. Every push of a claim compares against it. */
  private readonly held = new Map<string, string>();
  private lostRaces = 0;
  readonly leaseSeconds: number;
  private readonly claims: string;
  private readonly tracking: string;
  private readonly mirror = 'refs/harness/seen';

  constructor(
    private readonly home: Project,
    readonly name: string,
    readonly branch: string,
    { runner, limits, gates }: Settings,
  ) {
    this.leaseSeconds = runner.lease;
    // A pre-push hook may run all the gates without a word.
    const hookSeconds = gates.reduce(
      (total, gate) => total + (gate.timeout ?? limits.commandTimeout),
      limits.commandTimeout,
    );
    this.claims = `refs/harness/claims/${home.prefix ? `${Buffer.from(home.prefix).toString('hex')}/` : ''}`;
    this.tracking = `refs/remotes/${name}/${branch}`;
    // The user's own git settings, such as GIT_SSH_COMMAND, must reach git.
    const options = { baseDir: home.top, allowEnvironment: Object.keys(process.env) };
    this.git = simpleGit({
      ...options,
      timeout: { block: SILENCE_MS },
      config: [NO_HOOKS[1]],
      unsafe: { allowUnsafeHooksPath: true },
    });
    this.gitWithHooks = simpleGit({ ...options, timeout: { block: hookSeconds * 1000 + SILENCE_MS } });
  }

  /** Whether a ref on the remote is no longer where we expected it. */
  private async hasMoved(expected: Record<string, string>): Promise<boolean> {
    const listing = await this.git.raw(['ls-remote', this.name, ...Object.keys(expected)]).catch(() => undefined);
    const now = new Map(splitOutput(listing).map((line) => line.split('\t').reverse() as [string, string]));
    return listing !== undefined && Object.entries(expected).some(([ref, commit]) => (now.get(ref) ?? '') !== commit);
  }

  /** False if someone else was first. `expected` has the commit that each ref is thought to be at. */
  private async push(args: string[], expected: Record<string, string> = {}, program = this.git): Promise<boolean> {
    let refusal: string;
    try {
      refusal = await program.raw(['push', '--porcelain', '--atomic', ...args]);
      if (!/^!/m.test(refusal)) return true;
    } catch (error) {
      refusal = messageOf(error);
    }
    const reasons = refusal.split('\n').filter((line) => line.startsWith('!'));
    const declined = reasons.filter((line) => !MOVED.test(line) && !UNCLEAR.test(line));
    const isRace =
      declined.length === 0 && reasons.length > 0 && (MOVED.test(reasons.join()) || (await this.hasMoved(expected)));
    if (isRace) return false;
    // The cause comes first, as git puts it after a line for each ref.
    const errors = refusal.split('\n').filter((line) => /^remote: +\S/.test(line));
    throw new Unreachable([...declined.map((line) => line.split('\t').at(-1)), ...errors, refusal.trim()].join('\n'));
  }

  /** Fetches the branch and the claims. Returns the branch's tip, if the remote has the branch. */
  fetch(): Promise<string | undefined> {
    return this.queue(async () => {
      const { tracking } = this;
      try {
        // A pattern, unlike a name, may match nothing.
        await this.git.raw([
          'fetch',
          '--verbose',
          '--prune',
          '--no-tags',
          this.name,
          `+refs/heads/${this.branch}*:${tracking}*`,
          `+${this.claims}*:${this.mirror}/*`,
        ]);
      } catch (error) {
        throw new Unreachable(messageOf(error).trim());
      }
      return resolveCommit(this.home.top, tracking);
    });
  }

  private seenClaims(): { task: string; commit: string; live: boolean }[] {
    return splitOutput(
      git(this.home.top, ['for-each-ref', '--format=%(refname:lstrip=3) %(objectname) %(subject)', this.mirror]),
    ).map((line) => {
      const [task = '', commit = ''] = line.split(' ');
      return { task, commit, live: isLive(line) };
    });
  }

  /** Tasks on which another machine holds a live lease, as of the last fetch. */
  claimedElsewhere(): string[] {
    return this.seenClaims()
      .filter(({ task, live }) => live && !this.held.has(task))
      .map(({ task }) => task);
  }

  private async swap(task: string, expected: string): Promise<boolean> {
    const { top } = this.home;
    const commit = git(top, [
      'commit-tree',
      git(top, ['mktree'], { input: '' }),
      '-m',
      describeLease(this.leaseSeconds),
    ]);
    const ref = this.claims + task;
    const won = await this.push([`--force-with-lease=${ref}:${expected}`, this.name, `${commit}:${ref}`], {
      [ref]: expected,
    });
    if (won) this.held.set(task, commit);
    else this.held.delete(task);
    return won;
  }

  /** Creates the claim, or takes over one that has expired. Of several machines that try, one wins. */
  claim(task: string): Promise<boolean> {
    return this.queue(async () => {
      const existing = this.seenClaims().find((claim) => claim.task === task);
      return existing?.live ? false : this.swap(task, existing?.commit ?? '');
    });
  }

  /** Extends our lease. False means that another machine has taken the task. */
  renew(task: string): Promise<boolean> {
    return this.queue(async () => this.held.has(task) && this.swap(task, this.held.get(task) ?? ''));
  }

  /** An ordinary push of the branch. With `task`, it also deletes our claim, and succeeds only if that is still ours. */
  publish(commit: string, task?: string): Promise<boolean> {
    return this.queue(async () => {
      const ref = this.claims + task;
      if (task && !this.held.has(task)) return false;
      const release = task ? [`--force-with-lease=${ref}:${this.held.get(task)}`, this.name, `:${ref}`] : [this.name];
      const branch = `refs/heads/${this.branch}`;
      const expected = {
        [branch]: resolveCommit(this.home.top, this.tracking) ?? '',
        ...(task && { [ref]: this.held.get(task) ?? '' }),
      };
      const pushed = await this.push([...release, `${commit}:${branch}`], expected, this.gitWithHooks);
      this.lostRaces = pushed ? 0 : this.lostRaces + 1;
      if (this.lostRaces > MOST_LOST_RACES)
        throw new Unreachable(`it has turned down ${this.lostRaces} pushes in a row`);
      if (pushed && task) this.held.delete(task);
      return pushed;
    });
  }

  /** Gives a claim up. If this fails, the lease expires. */
  release(task: string): Promise<void> {
    return this.queue(async () => {
      const [ref, commit] = [this.claims + task, this.held.get(task)];
      this.held.delete(task);
      if (commit) await this.push([`--force-with-lease=${ref}:${commit}`, this.name, `:${ref}`]).catch(() => false);
    });
  }

  /** Shares the branch that keeps a blocked task's work. */
  share(branch: string): Promise<void> {
    return this.queue(async () => {
      const ref = `refs/heads/${branch}`;
      // Git LFS sends its objects from the pre-push hook, which unfinished work is pushed without.
      const hasLargeFiles = listFolder(join(this.home.commonDir, 'lfs', 'objects')).length > 0;
      if (hasLargeFiles) await this.gitWithHooks.raw(['lfs', 'push', this.name, ref]);
      if (!(await this.push([this.name, ref]))) throw new Unreachable('it has another branch of that name');
    });
  }
}
