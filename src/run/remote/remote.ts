import { type SimpleGit, simpleGit } from 'simple-git';
import type { Project } from '../../plan/project';
import { messageOf } from '../../system/errors';
import { git, resolveCommit, splitOutput } from '../../system/git/git';
import { createQueue } from '../../system/queue';
import { describeLease, isLive } from './lease';

/** The remote could not be reached, or would not take a push for a reason other than a race. */
export class Unreachable extends Error {}

const SILENCE_MS = 60_000;
const DECLINED = /hook declined|protected branch|permission denied|currently checked out/i;
const MOST_LOST_RACES = 100;
const LOST_RACE =
  /stale info|fetch first|non-fast-forward|cannot lock ref|failed to (lock|update ref)|atomic (push|transaction) failed|incorrect old value|reference already exists/;

/** The state that machines share: one branch, and a ref for each claimed task. */
export class Remote {
  private readonly git: SimpleGit;
  private readonly queue = createQueue();
  /** The commit that each of our claims points at. Every push of a claim compares against it. */
  private readonly held = new Map<string, string>();
  private lostRaces = 0;
  private readonly claims: string;
  private readonly mirror = 'refs/harness/seen';

  constructor(
    private readonly home: Project,
    readonly name: string,
    readonly branch: string,
    readonly leaseSeconds: number,
  ) {
    this.claims = `refs/harness/claims/${home.prefix ? `${Buffer.from(home.prefix).toString('hex')}/` : ''}`;
    // The user's own git settings, such as GIT_SSH_COMMAND, must reach git.
    this.git = simpleGit({
      baseDir: home.top,
      timeout: { block: SILENCE_MS },
      allowEnvironment: Object.keys(process.env),
    });
  }

  private async push(...args: string[]): Promise<boolean> {
    let refusal: string;
    try {
      refusal = await this.git.raw(['push', '--porcelain', '--atomic', ...args]);
      if (!/^!/m.test(refusal)) return true;
    } catch (error) {
      refusal = messageOf(error);
    }
    if (LOST_RACE.test(refusal) && !DECLINED.test(refusal)) return false;
    throw new Unreachable(refusal.trim());
  }

  /** Fetches the branch and the claims. Returns the branch's tip, if the remote has the branch. */
  fetch(): Promise<string | undefined> {
    return this.queue(async () => {
      const tracking = `refs/remotes/${this.name}/${this.branch}`;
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
    const won = await this.push(
      '--no-verify',
      `--force-with-lease=${this.claims}${task}:${expected}`,
      this.name,
      `${commit}:${this.claims}${task}`,
    );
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
      const pushed = await this.push(...release, `${commit}:refs/heads/${this.branch}`);
      this.lostRaces = pushed ? 0 : this.lostRaces + 1;
      if (this.lostRaces > MOST_LOST_RACES)
        throw new Unreachable(`it has turned down ${this.lostRaces} pushes in a row`);
      if (pushed && task) this.held.delete(task);
      return pushed;
    });
  }

  /** Gives a claim up, and shares the branch that keeps a blocked task's work. If this fails, the lease expires. */
  release(task: string, parkedBranch?: string): Promise<void> {
    return this.queue(async () => {
      const commit = this.held.get(task);
      this.held.delete(task);
      if (parkedBranch) await this.push('--no-verify', this.name, `refs/heads/${parkedBranch}`).catch(() => false);
      if (commit)
        await this.push(
          '--no-verify',
          `--force-with-lease=${this.claims}${task}:${commit}`,
          this.name,
          `:${this.claims}${task}`,
        ).catch(() => false);
    });
  }
}
