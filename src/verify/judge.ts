import { existsSync } from 'node:fs';
import { scriptAt } from '../checkout/script';
import { acceptedFolder, fromTop, isTheWork, type Project, SETUP_SCRIPT } from '../plan/project';
import type { CommandRecord } from '../plan/task';
import type { Baseline, Terms } from './baseline';
import { gatesFor } from './execute';
import { type LabReport, runExperiments } from './experiments/experiments';
import { runCommands } from './judge-commands';
import { changesBetween, strayPointers } from './pointers';
import { risksOf } from './risk';
import type { Testbed } from './testbed';
import { atCommit, type Caller, type Ground, ScriptFailed } from './testbed';
import type { Finding } from './weakening/finding';
import { inspectChange } from './weakening/inspect-change';
import { blindGates, doubtsAbout } from './weigh';

export interface HandIn extends Caller {
  id: string;
  terms: Terms;
  baseline: Baseline;
  start: string;
  commit: string;
  /** Hashes of the plan files that harness itself wrote since `start`, by path. */
  ownWrites: Record<string, string>;
  /** A person has said that they accept the change as it is. */
  isAccepted?: boolean;
}

export interface Judgement {
  commit: string;
  /** What must be fixed, each with its evidence. */
  failures: string[];
  /** Weakened proof, which must be undone or accepted. */
  findings: Finding[];
  risks: string[];
  /** Worth saying, and no obstacle. */
  remarks: string[];
  commands: CommandRecord[];
  ground?: Ground;
  /** Absent when there are failures, and in what an earlier release stored. */
  lab?: LabReport;
}

/** Outside a run, nothing else keeps a script that no person has seen from being run. */
function unapprovedScript(
  project: Project,
  { id, start, commit, isAccepted }: HandIn,
  changed: readonly string[],
): string[] {
  const isOurConcern = changed.includes(SETUP_SCRIPT) && !isAccepted && !existsSync(acceptedFolder(project));
  if (!isOurConcern || scriptAt(project, start) === scriptAt(project, commit)) return [];
  return [
    `it changes ${SETUP_SCRIPT}, which sets up the judge's checkout, and the new version needs a person's approval: harness done ${id} --accept "REASON"`,
  ];
}

/** The one judge: holds a commit against the terms and the baseline of a task. It records nothing. */
export async function judge(project: Project, handIn: HandIn): Promise<Judgement> {
  const { terms, baseline, start, commit } = handIn;
  const changes = changesBetween(project.top, start, commit);
  const paths = changes.map(({ path }) => path);
  const changed = paths.map((path) => fromTop(project, path)).filter(isTheWork);
  const { findings, survivingTests } = await inspectChange(project, handIn, paths);
  const failures = [...strayPointers(project, commit, changes), ...unapprovedScript(project, handIn, changed)];
  const risks = risksOf(terms, baseline, changed);
  const judgement: Judgement = { commit, failures, findings, risks, remarks: [], commands: [] };
  if (failures.length > 0) return judgement;
  const gates = gatesFor(terms.gates, changed);
  const own = changes.filter(({ path }) => isTheWork(fromTop(project, path)));
  const test = async (testbed: Testbed): Promise<void> => {
    const ran = await runCommands(testbed, handIn, gates, survivingTests, judgement);
    if (failures.length > 0) return;
    risks.push(...blindGates(ran));
    const lab = await runExperiments(testbed, handIn, own, ran);
    const doubts = [...lab.doubts, ...doubtsAbout(ran, baseline)];
    if (!lab.couldFail && risks.length + doubts.length === 0)
      risks.push('its checks failed only for want of a test to run');
    judgement.lab = { ...lab, doubts };
  };
  try {
    await atCommit(project, commit, test, handIn);
  } catch (error) {
    if (!(error instanceof ScriptFailed)) throw error;
    // The work is to blame only if the commit that it started from can still be set up.
    await atCommit(project, start, (testbed) => testbed.open(), { env: handIn.env });
    failures.push(`in a fresh checkout of the commit, ${error.explanation}`);
  }
  return judgement;
}
