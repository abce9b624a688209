import { SETUP_SCRIPT } from '../../plan/project';
import type { Experiment } from '../../plan/task';
import { sum } from '../../system/collections';
import { Confinement, isAsUsual } from '../confinement';
import type { Execution } from '../execute';
import { commandLabel, outputOf } from '../explain';
import type { HandIn } from '../judge';
import { failedToLoad, onlyLacksCoverage, ranNoTest } from '../read-output';
import { judgesInPlace, setupSettings, type Testbed } from '../testbed';
import { type Piece, type TaskChange, variantOf } from './change';

export interface Result extends Experiment {
  /** What the command that failed printed, cut to size. */
  evidence?: string;
}

const MOST_RUNS = 4;
const RAN_OUT = 'limits.experimentSeconds ran out';
/** Broken code may loop for ever. A command gets this many times what it took on the real code, and some seconds. */
const PATIENCE = { factor: 3, seconds: 10 };

/** Runs commands that have passed on the finished commit on variants of it, within the limits of runs and time. */
export class Lab {
  readonly results: Result[] = [];
  runsLeft = MOST_RUNS;
  private readonly deadline: number;
  /** Why an experiment could not be confined, if one could not. */
  unconfined?: string;
  private confinement?: Confinement | string;

  constructor(
    readonly change: TaskChange,
    private readonly handIn: HandIn,
    private readonly testbed: Testbed,
  ) {
    this.deadline = performance.now() + setupSettings(change.project).limits.experimentSeconds * 1000;
  }

  private get secondsLeft(): number {
    return (this.deadline - performance.now()) / 1000;
  }

  skip(kind: Experiment['kind'], change: string, reason: string): Result {
    const result: Result = { kind, change, outcome: 'skipped', reason };
    this.results.push(result);
    return result;
  }

  private obstacle(commands: readonly Execution[]): string | undefined {
    if (judgesInPlace(this.change.project)) return 'the project is judged in place';
    if (this.runsLeft === 0) return `a task gets ${MOST_RUNS} experiments`;
    const needed = sum(commands.map(({ seconds }) => seconds));
    return needed >= this.secondsLeft ? 'it would not fit into limits.experimentSeconds' : undefined;
  }

  private get logs(): string {
    return `${this.handIn.id}/experiment-${this.results.length + 1}`;
  }

  /** Returns the reason, if these commands cannot be run on broken code. */
  private async confine(commands: readonly Execution[]): Promise<Confinement | string> {
    this.confinement ??= await Confinement.of(this.testbed, this.handIn.terms.gates, this.handIn.id);
    const { confinement } = this;
    const obstacle =
      typeof confinement === 'string' ? confinement : await confinement.admit(commands, this.secondsLeft);
    if (obstacle && this.secondsLeft <= 0) return RAN_OUT;
    this.unconfined ??= obstacle;
    return obstacle ?? confinement;
  }

  private async runOne(confinement: Confinement, command: Execution, kind: string): Promise<Partial<Result>> {
    const usual = confinement.usual(command);
    const patience = usual.seconds * PATIENCE.factor + PATIENCE.seconds;
    const timeout = Math.ceil(Math.max(1, Math.min(patience, this.secondsLeft)));
    const execution = await confinement.run(command, this.logs, timeout);
    const { output, timedOut, isNotSetUp } = execution;
    const evidence = outputOf(this.change.project, execution);

    if (isNotSetUp) return { outcome: 'did-not-load', command: SETUP_SCRIPT, evidence };
    if (isAsUsual(execution, usual) || (!timedOut && onlyLacksCoverage(output))) return { outcome: 'passed' };
    if (timedOut && timeout < patience) return { outcome: 'skipped', reason: RAN_OUT };
    const doesNotLoad = failedToLoad(output, usual.output);
    // The old tests lack the one that a new check looks for.
    if (kind === 'old-tests' && ranNoTest(output, usual.output) && !doesNotLoad) return { outcome: 'passed' };
    return { outcome: doesNotLoad ? 'did-not-load' : 'failed', command: commandLabel(command), evidence };
  }

  private async runAll(
    confinement: Confinement,
    commands: readonly Execution[],
    kind: string,
  ): Promise<Partial<Result>> {
    const { failedBuild } = confinement;
    if (failedBuild)
      return { outcome: 'did-not-load', command: 'the build', evidence: outputOf(this.change.project, failedBuild) };
    let worst: Partial<Result> = { outcome: 'passed' };
    for (const command of commands) {
      const result = await this.runOne(confinement, command, kind);
      if (result.outcome === 'failed' || result.outcome === 'skipped') return result;
      if (result.outcome !== 'passed') worst = result;
    }
    return worst;
  }

  /** `commands` are as they ran on the finished commit. The first that fails ends the experiment. */
  async run(
    kind: Experiment['kind'],
    change: string,
    texts: ReadonlyMap<Piece, string | undefined>,
    commands: readonly Execution[],
  ): Promise<Result> {
    const confinement = this.obstacle(commands) ?? (await this.confine(commands));
    if (typeof confinement === 'string') return this.skip(kind, change, confinement);
    this.runsLeft--;
    const began = performance.now();
    await confinement.moveTo(variantOf(this.change, texts), this.logs);
    const found = await this.runAll(confinement, commands, kind);
    const seconds = Math.round((performance.now() - began) / 10) / 100;
    const result: Result = { kind, change, outcome: 'passed', ...found, seconds };
    this.results.push(result);
    return result;
  }
}
