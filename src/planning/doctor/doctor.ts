import { offerLearned } from '../../checkout/learned';
import { type Project, requireProject } from '../../plan/project';
import { viewOf } from '../../store/view';
import { messageOf } from '../../system/errors';
import { short } from '../../system/git/git';
import { duration } from '../../system/text/text';
import type { TriedGate } from '../../verify/gate-trial/try-gates';
import { holdsCommit, judgesInPlace, setupSettings } from '../../verify/testbed';
import type { Diagnosis } from './diagnosis';
import { diagnose } from './diagnosis';
import { diagnoseMachine } from './machine';
import { diagnoseProject } from './project';

export interface DoctorOptions {
  fix?: boolean;
  /** Run the gates, and see whether they can fail. */
  gates?: boolean;
  clientVersionText(program: string): string;
  /** Hears of each step that may take long. */
  say(step: string): void;
}

export interface DoctorReport {
  ok: boolean;
  checks: Diagnosis[];
  gates?: TriedGate[];
}

function gateRow({ name, advisory, passed, seconds, canFail, isWeak, detail }: TriedGate): Diagnosis {
  const isFaulty = !passed || canFail === false;
  const isSound = canFail === true && !isWeak;
  return {
    name: 'gate',
    level: isFaulty && !advisory ? 'fail' : isSound ? 'ok' : 'warn',
    detail: `${name}: ${passed ? `passed in ${duration(seconds)}. ` : ''}${detail}`,
  };
}

async function withGatesTried(
  project: Project,
  checks: Diagnosis[],
  say: DoctorOptions['say'],
): Promise<Omit<DoctorReport, 'ok'>> {
  const hasSettings = checks.some(({ name, level }) => name === 'settings' && level === 'ok');
  if (!hasSettings || viewOf(project).settings().gates.length === 0) return { checks, gates: [] };
  const { tryGates } = await import('../../verify/gate-trial/try-gates');
  try {
    const { commit, setupSeconds, gates } = await tryGates(project, viewOf(project).settings(), say);
    const leftOut = holdsCommit(project, commit) ? '' : ', without your uncommitted changes';
    const detail = judgesInPlace(project)
      ? 'none: the gates ran in your own tree'
      : `commit ${short(commit)} is set up in ${duration(setupSeconds)}${leftOut}`;
    // What the gates did says more than a search for their programs.
    const others = checks.filter(({ name }) => name !== 'gates');
    return { checks: [...others, { name: 'set-up', level: 'ok', detail }, ...gates.map(gateRow)], gates };
  } catch (error) {
    const detail = `No gate was tried. ${messageOf(error)}`;
    return { checks: [...checks, { name: 'set-up', level: 'fail', detail }], gates: [] };
  }
}

/** Checks the machine, and the project in the current folder. */
export async function doctor({ fix = false, gates, clientVersionText, say }: DoctorOptions): Promise<DoctorReport> {
  let found: Omit<DoctorReport, 'ok'> = { checks: diagnoseMachine(clientVersionText) };
  try {
    const project = requireProject();
    found.checks.push(...diagnoseProject(project, fix));
    found.checks.push(
      ...diagnose('set-up', 'warn', () => ({ faults: [offerLearned(project, setupSettings(project))] })),
    );
    if (gates) found = await withGatesTried(project, found.checks, say);
  } catch (error) {
    found.checks.push({ name: 'project', level: 'fail', detail: messageOf(error) });
  }
  return { ok: found.checks.every(({ level }) => level !== 'fail'), ...found };
}
