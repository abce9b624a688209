import type { Approvable } from '../plan/approvals';
import { listItems, unseen } from '../plan/approvals';
import { readBuilds } from '../plan/builds';
import { fromTop, type Project, SETTINGS_FILE } from '../plan/project';
import { type Gate, parseSettings, type Settings } from '../plan/settings';
import { unique } from '../system/collections';
import { Halt } from '../system/errors';
import { decodeText } from '../system/files/decode';
import { short, tryGit } from '../system/git/git';
import { readFilesAt, readLog } from '../system/git/read';
import { indent, lines } from '../system/text/text';
import { type Execution, gatesBefore, gatesFor, passed, runGate } from './execute';
import { explainFailure, failureHeadline } from './explain';
import { judgeItems } from './judge-items';
import { assertRedOfItself } from './shortfall';
import { atCommit, type Testbed } from './testbed';
import { withSetUp } from './with-set-up';

export interface PushVerdict {
  refusal?: string;
  remarks: string[];
}

/** An uncommitted edit must not switch off a gate that the pushed commit itself asks for. */
function withCommittedGates(project: Project, commit: string, gates: Gate[]): Gate[] {
  const path = project.prefix + SETTINGS_FILE;
  const bytes = readFilesAt(project.top, commit, [path]).get(path);
  try {
    const committed = bytes ? parseSettings(decodeText(bytes, SETTINGS_FILE)).gates : [];
    return [
      ...gates,
      ...committed.filter(
        (gate) => !gates.some(({ run, advisory }) => run === gate.run && (!advisory || gate.advisory)),
      ),
    ];
  } catch {
    return gates;
  }
}

function unpublishedPaths(project: Project, commit: string): string[] {
  const commits = readLog(project.top, ['--diff-merges=first-parent', commit, '--not', '--remotes', '--']);
  return unique(commits.flatMap(({ paths }) => paths)).map((path) => fromTop(project, path));
}

function notShown(items: readonly Approvable[]): string {
  return lines(
    'Push refused: the gates would run commands that the user has not seen in this clone.',
    indent(listItems(items)),
    'The user can approve them, with that commit checked out: harness plan --yes',
  );
}

export async function runPushGate(
  testbed: Testbed,
  gate: Gate,
  gates: readonly Gate[],
  { limits }: Settings,
): Promise<Execution> {
  const options = { logs: 'push', timeout: limits.commandTimeout, earlier: gatesBefore(gates, gate) };
  const execution = await runGate(testbed, gate, options);
  if (!passed(execution) && !gate.advisory) await assertRedOfItself(testbed, execution, options);
  return execution;
}

/**
 * Runs the gates on each commit that is about to be pushed. An old failure excuses nothing here.
 * In a run only the accepted gates count, as a commit may hold commands that no person has seen.
 */
export async function gatePush(
  project: Project,
  settings: Settings,
  commits: readonly string[],
  inRun: boolean,
): Promise<PushVerdict> {
  const remarks: string[] = [];
  for (const commit of unique(commits)) {
    // A branch without the project's folder, such as gh-pages, has nowhere to run them.
    if (project.prefix && !tryGit(project.top, ['rev-parse', '--verify', '--quiet', `${commit}:${project.prefix}`]))
      continue;
    const all = inRun ? settings.gates : withCommittedGates(project, commit, settings.gates);
    const gates = all.some(({ paths }) => paths) ? gatesFor(all, unpublishedPaths(project, commit)) : all;
    const fresh = inRun ? [] : unseen(project, judgeItems(project, { ...settings, gates }, commit));
    if (gates.length > 0 && fresh.length > 0) return { refusal: notShown(fresh), remarks };
    const test = async (testbed: Testbed): Promise<string | undefined> => {
      for (const gate of gates) {
        const execution = await runPushGate(testbed, gate, gates, settings);
        if (passed(execution)) continue;
        if (gate.advisory) remarks.push(`Advisory ${failureHeadline(execution)}.`);
        else
          return `Push refused: on commit ${short(commit)}, ${explainFailure(project, execution)}\nFix it, commit, and push again.`;
      }
      return undefined;
    };

    const isBuilt = readBuilds(project).some((build) => build.commit === commit);
    const refusal = await atCommit(project, isBuilt ? withSetUp(project, commit) : commit, test).catch((error) => {
      if (error instanceof Halt) return `Push refused, because the gates cannot run. ${error.message}`;
      throw error;
    });
    if (refusal) return { refusal, remarks };
  }
  return { remarks };
}
