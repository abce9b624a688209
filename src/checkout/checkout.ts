import { existsSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { SETTING_UP, showingCommand } from '../plan/live';
import { maskOf } from '../plan/mask';
import { type Project, SETUP_SCRIPT } from '../plan/project';
import { subtract } from '../system/collections';
import { errorCode } from '../system/errors';
import { inspect, remove } from '../system/files/files';
import { maskFile } from '../system/files/mask-file';
import { untrackedIn } from '../system/git/read';
import type { CommandResult } from '../system/process/run-command';
import { clean, withPackages } from './clean';
import { cloneAt, isClone, makeClone, moveClone, type Target } from './clone';
import { readContents, wipe, writeContents } from './contents';
import { environmentOf } from './environment';
import { discard } from './location';
import { endProcesses, forgetProcess, groupLives, noteProcess } from './processes';
import type { Recipe } from './recipe';
import { scriptCommandIn } from './script';

/** A step of setting up that did not succeed. */
export interface FailedStep extends CommandResult {
  step: 'script' | 'build';
  label: string;
  timeout: number;
}

/** A clone of the user's repository, outside it, that is set up once and then moved from commit to commit. */
export class Checkout {
  readonly project: Project;
  private servers: number[] = [];

  constructor(
    readonly home: Project,
    top: string,
    /** Variables for all that runs in it. */
    readonly given: Record<string, string> = {},
  ) {
    const { prefix, stateDir, gitDir, commonDir } = home;
    const source = { top: home.top, gitDir, commonDir };
    this.project = { ...cloneAt(top), root: resolve(top, prefix), prefix, stateDir, source };
  }

  get env(): Record<string, string> {
    return { ...environmentOf(this.home, this.project.top), ...this.given };
  }

  /** Makes the tracked files those of a commit. Whatever else the checkout held must have been saved. */
  moveTo(target: Target): void {
    const { top } = this.project;
    if (isClone(top)) {
      try {
        moveClone(this.home, this.project, target);
        return;
      } catch (error) {
        if (errorCode(error) === 'ENOSPC') throw error;
        // A kill or a command may have damaged it. If the cause lies elsewhere, a new clone fails in git's words.
      }
    }
    discard(top);
    makeClone(this.project.source ?? this.home, top, target.commit);
    moveClone(this.home, this.project, { ...target, isTidy: false });
  }

  /** Makes all the rest what setting up a fresh clone of the commit would make it. */
  async prepare(recipe: Recipe, target: Target, beforeCommands?: () => void): Promise<FailedStep | undefined> {
    const { project } = this;
    await this.stop();
    const cleaned = clean(project, recipe, target);
    beforeCommands?.();
    const failedScript = await this.runScript(recipe);
    // A script may fail on the packages that it finds, or build only when it installs them. Then none are kept.
    if (cleaned.made && (failedScript || cleaned.made.some((path) => !inspect(join(project.top, path))))) {
      wipe(project);
      return this.prepare(recipe, { ...target, isTidy: false }, beforeCommands);
    }
    if (failedScript) {
      this.removeLocalSettings(cleaned);
      return failedScript;
    }

    const contents = withPackages(project, cleaned, recipe);
    const before = recipe.build ? untrackedIn(project.top) : [];
    const failedBuild = await this.build(recipe);
    const built = recipe.build ? subtract(untrackedIn(project.top), before) : [];
    writeContents(project, { ...contents, built });
    return failedBuild;
  }

  /** An idle checkout holds no copy of them. */
  removeLocalSettings(contents = readContents(this.project)): void {
    for (const path of contents?.localSettings ?? []) remove(join(this.project.top, path));
  }

  /** Runs init.sh. What it starts in the background lives until `stop`. */
  async runScript({ script, timeout }: Recipe): Promise<FailedStep | undefined> {
    if (!script) return undefined;
    await this.stop();
    const result = await this.run(scriptCommandIn(this.project, this.home), 'init', timeout, { keepBackground: true });
    return result.exitCode === 0 ? undefined : { ...result, step: 'script', label: SETUP_SCRIPT, timeout };
  }

  async build({ build, timeout }: Pick<Recipe, 'build' | 'timeout'>): Promise<FailedStep | undefined> {
    if (!build) return undefined;
    const result = await this.run(build, 'build', timeout, { env: { CI: 'true' } });
    return result.exitCode === 0 ? undefined : { ...result, step: 'build', label: `the build \`${build}\``, timeout };
  }

  private logOf(name: string): string {
    const { stateDir, top } = this.project;
    return join(stateDir, 'logs', 'setup', `${basename(top)}-${name}.log`);
  }

  private async run(
    command: string,
    name: string,
    timeout: number,
    { env, keepBackground }: { env?: Record<string, string>; keepBackground?: boolean },
  ): Promise<CommandResult> {
    const { runCommand } = await import('../system/process/run-command');
    const { top, root } = this.project;
    const { pid, ...result } = await showingCommand(
      this.project,
      SETTING_UP,
      name === 'init' ? SETUP_SCRIPT : command,
      () =>
        runCommand(command, {
          cwd: root,
          timeout,
          log: this.logOf(name),
          mask: maskOf(this.project),
          env: { ...env, ...this.env },
          keepBackground,
          onStart: (started) => noteProcess(top, started),
        }),
    );
    if (pid && keepBackground && groupLives(pid)) this.servers.push(pid);
    else if (pid) forgetProcess(top, pid);
    return { ...result, output: result.output.replaceAll(top, this.home.top) };
  }

  /** Ends what runs in the background here, including what a killed harness left. */
  async stop(): Promise<void> {
    const servers = this.servers.splice(0);
    for (const pid of servers) (await import('../system/process/children')).killGroup(pid);
    // A server has gone on writing to it.
    if (servers.length > 0) maskFile(this.logOf('init'), maskOf(this.project));
    if (existsSync(this.project.gitDir)) await endProcesses(this.project.top);
  }
}
