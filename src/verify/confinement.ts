// Broken code runs only through here: in the judge's checkout, confined by the system, and without the user's secrets.

import { mkdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { cleanAround } from '../checkout/clean';
import type { Contents } from '../checkout/contents';
import { readContents } from '../checkout/contents';
import { filesIn } from '../checkout/copy';
import { holdsPackages } from '../checkout/packages';
import { scriptCommandIn } from '../checkout/script';
import { isLocalSetting } from '../plan/local-settings';
import { maskSettings } from '../plan/mask';
import type { Gate } from '../plan/settings';
import { subtract, unique } from '../system/collections';
import { Halt } from '../system/errors';
import { relativePath, remove } from '../system/files/files';
import { maskFile } from '../system/files/mask-file';
import { looksSecret } from '../system/files/secret-names';
import type { Bounds } from '../system/process/confine';
import { whyUnconfined } from '../system/process/confine';
import { lines } from '../system/text/text';
import type { Execution } from './execute';
import { gatesBefore, passed, runCheck } from './execute';
import { commandLabel } from './explain';
import { failureLines } from './read-output';
import type { Place, Testbed } from './testbed';

/** What a confined command exits with when init.sh or the build fails before it. */
const NOT_SET_UP = 125;
/** Confined, a command has none of its caches, and may wait for a network that is not there. */
const PATIENCE = { factor: 5, seconds: 60 };

export interface Outcome extends Execution {
  /** init.sh failed before the command could say anything. */
  isNotSetUp?: boolean;
}

/** Whether a command did what it does on the real code. A red one must have no new failure. */
export function isAsUsual(execution: Execution, usual: Execution): boolean {
  if (passed(execution) || execution.timedOut) return passed(execution);
  return !passed(usual) && subtract(failureLines(execution.output), failureLines(usual.output)).length === 0;
}

export class Confinement {
  /** By command: what must run before it, and how it then went on the unbroken code. */
  private readonly admitted = new Map<string, { prelude: string; usual: Execution }>();
  private readonly refused = new Map<string, string>();
  private canBuild = true;
  /** How the build failed on the commit that the checkout was last moved to. */
  failedBuild?: Execution;

  private constructor(
    private readonly testbed: Testbed,
    private readonly own: NonNullable<Place['own']>,
    private readonly gates: readonly Gate[],
    private readonly logs: string,
  ) {}

  /** Returns why broken code cannot be run, if it cannot. */
  static async of(testbed: Testbed, gates: readonly Gate[], logs: string): Promise<Confinement | string> {
    const { own } = await testbed.open();
    if (!own) return 'the project is judged in place';
    const obstacle = whyUnconfined();
    if (obstacle) return obstacle;
    const confinement = new Confinement(testbed, own, gatesBefore(gates), logs);
    remove(confinement.bounds.scratch);
    mkdirSync(confinement.bounds.scratch, { recursive: true });
    return confinement;
  }

  private get bounds(): Bounds {
    const { home, project } = this.own.checkout;
    const lenders = [home, ...(this.own.target.lenders ?? [])];
    const readable = lenders.map(({ commonDir }) => join(commonDir, 'objects'));
    return { writable: project.top, scratch: `${project.top}.scratch`, readable, hidden: home.top };
  }

  private hideSecrets({ localSettings, copies }: Contents): void {
    const { project } = this.own.checkout;
    for (const path of localSettings) maskFile(join(project.top, path), (text) => maskSettings(project, text));
    const enters = (folder: string): boolean => !holdsPackages(folder, '.') && basename(folder) !== 'node_modules';
    const copied = copies.paths.flatMap((path) => [...filesIn(join(project.top, path), enters)]);
    for (const [file] of copied) {
      if (isLocalSetting(basename(file))) maskFile(file, (text) => maskSettings(project, text));
      else if (looksSecret(relativePath(project.top, file))) remove(file);
    }
  }

  /** Gives the checkout the files of a commit, beside the packages that were installed for the unbroken one. */
  async moveTo(commit: string, logs: string): Promise<void> {
    const { checkout, recipe, target } = this.own;
    const cleanAt = (): Contents | undefined => {
      checkout.moveTo({ ...target, commit, isTidy: false, isVariant: true });
      const contents = readContents(checkout.project);
      return contents && cleanAround(checkout.project, contents, recipe);
    };
    await checkout.stop();
    let contents = cleanAt();
    if (!contents) {
      // Broken code has changed the packages.
      this.testbed.reset();
      await this.testbed.open();
      await checkout.stop();
      contents = cleanAt();
    }
    if (!contents) throw new Halt(`Something keeps changing the packages in ${checkout.project.top}.`);
    this.hideSecrets(contents);

    const options = { logs: `${logs}/build`, timeout: recipe.timeout, confinedTo: this.bounds };
    const build = recipe.build && this.canBuild ? await runCheck(this.testbed, recipe.build, 0, options) : undefined;
    this.failedBuild = build && !passed(build) ? build : undefined;
  }

  /** What a command may need to have run before it, the cheapest first. All of it shares the command's loopback. */
  private preludes(): string[] {
    const { checkout, recipe } = this.own;
    const quietly = (run: string): string => `(\n${run}\n) >/dev/null 2>&1`;
    const gates = this.gates.map(({ run }) => quietly(run));
    const steps = recipe.script ? [scriptCommandIn(checkout.project, checkout.home), recipe.build ?? ':'] : [];
    const setUp = steps.map((run) => `${quietly(run)} || exit ${NOT_SET_UP}`);
    return unique(['', lines(...gates), lines(...setUp), lines(...setUp, ...gates)]);
  }

  private async launch(prelude: string, usual: Execution, logs: string, timeout: number): Promise<Execution> {
    const position = [...this.admitted.keys(), usual.run].indexOf(usual.run);
    const options = { logs, timeout, confinedTo: this.bounds };
    const execution = await runCheck(this.testbed, lines(prelude, usual.run), position, options);
    return { ...execution, kind: usual.kind, name: usual.name, run: usual.run };
  }

  /** Sees that the commands do on the unbroken code, confined, what they did unconfined. Returns why not, if not. */
  async admit(commands: readonly Execution[], mostSeconds = Number.POSITIVE_INFINITY): Promise<string | undefined> {
    const logs = `${this.logs}/unbroken`;
    const deadline = performance.now() + mostSeconds * 1000;
    let open = commands.filter(({ run }) => !this.admitted.has(run) && !this.refused.has(run));
    for (const [tried, prelude] of this.preludes().entries()) {
      if (open.length === 0) break;
      await this.moveTo(this.own.target.commit, logs);
      // Then a failed build says nothing about a variant.
      this.canBuild &&= !this.failedBuild;
      for (const usual of open) {
        const patience = Math.min(usual.timeout, usual.seconds * PATIENCE.factor + PATIENCE.seconds);
        const timeout = Math.ceil(Math.max(1, Math.min(patience, (deadline - performance.now()) / 1000)));
        const execution = await this.launch(prelude, usual, `${logs}-${tried + 1}`, timeout);
        if (isAsUsual(execution, usual)) this.admitted.set(usual.run, { prelude, usual: execution });
        else if (tried === 0) this.refused.set(usual.run, this.explain(execution));
      }
      open = open.filter(({ run }) => !this.admitted.has(run));
    }
    const unfit = commands.find(({ run }) => !this.admitted.has(run));
    return unfit && this.refused.get(unfit.run);
  }

  private explain(execution: Execution): string {
    const log = relativePath(this.own.checkout.home.root, execution.log);
    return `${commandLabel(execution)} fails on the unbroken code too, once it has no network, no secrets and no files outside the checkout (${log})`;
  }

  /** How an admitted command went on the unbroken code. */
  usual({ run }: Execution): Execution {
    return (this.admitted.get(run) as { usual: Execution }).usual;
  }

  /** Runs an admitted command on the commit that the checkout was last moved to. */
  async run(command: Execution, logs: string, timeout: number): Promise<Outcome> {
    const { prelude = '' } = this.admitted.get(command.run) ?? {};
    const execution = await this.launch(prelude, command, logs, timeout);
    return { ...execution, isNotSetUp: prelude !== '' && execution.exitCode === NOT_SET_UP };
  }
}
