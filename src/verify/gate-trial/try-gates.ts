// A green gate counts only if it could have been red. This runs each gate on the last commit, and then on broken
// variants of it until it goes red: two runs for a sound gate.

import { basename } from 'node:path';
import { fromTop, type Project } from '../../plan/project';
import type { Gate, Settings } from '../../plan/settings';
import { Refusal } from '../../system/errors';
import { headCommit } from '../../system/git/git';
import { lines } from '../../system/text/text';
import { Confinement } from '../confinement';
import { type Execution, gatesBefore, gatesFor, passed, runGate } from '../execute';
import { type TaskChange, variantOf } from '../experiments/change';
import { runsTests } from '../experiments/roles';
import { explainStep, howItFailed, outputOf } from '../explain';
import { assertRedOfItself } from '../shortfall';
import { atCommit, IN_PLACE, judgesInPlace, ScriptFailed } from '../testbed';
import { type Breakage, breakage, type Fault } from './breakages';
import { type Files, filesAt, pathsAt } from './files';

export interface TriedGate {
  name: string;
  run: string;
  advisory: boolean;
  /** On the commit as it is. */
  passed: boolean;
  seconds: number;
  /** Null where it could not be found out. */
  canFail: boolean | null;
  /** It can fail, but missed what a gate of its kind is there for. */
  isWeak: boolean;
  /** What was seen, as a sentence. */
  detail: string;
}

export interface GateTrial {
  commit: string;
  setupSeconds: number;
  gates: TriedGate[];
}

type Finding = Pick<TriedGate, 'canFail' | 'detail'> & { isWeak?: boolean };

/** A gate that has passed, until a variant shows what it is worth. */
interface Candidate {
  gate: Gate;
  usual: Execution;
  /** What a gate of its kind is there to notice, beyond a file that does not parse. */
  expected?: Fault;
  missed: Breakage[];
  /** What is to be said of a variant that gave no answer. */
  aside?: string;
  finding?: Finding;
}

/** A variant costs time for each file. Only a gate that misses a sample meets the whole. */
const SAMPLE = 150;
/** Broken code may loop for ever, and it is not in any cache. */
const PATIENCE = { factor: 3, seconds: 60 };
const CHECKS_TYPES = /\b(type-?check\w*|types|tsc|tsgo|mypy|(based)?pyright|pyre(fly)?|ty check)\b/i;
const CHECKS_SUPPLIES = /\b(audit|licen[cs]es?|secrets?|gitleaks|trufflehog|govulncheck|cargo.deny|commitlint)\b/i;

/** The variants, and which of the gates that are still green each is for. */
const ORDER: [Fault, (expected?: Fault) => boolean][] = [
  ['emptied', (expected) => expected === 'emptied'],
  ['mistyped', (expected) => expected === 'mistyped'],
  ['unparsable', () => true],
  // A formatter may pass over a file that it cannot parse.
  ['mistyped', (expected) => expected === undefined],
  ['other-files', () => true],
];

/** The name goes first, as a command may hold such a word by chance: `eslint src test`. */
function expectedOf({ name, run }: Gate): Fault | undefined {
  if (CHECKS_TYPES.test(name)) return 'mistyped';
  if (runsTests(name)) return 'emptied';
  if (/lint|format|fmt|style|build/i.test(name)) return undefined;
  return runsTests(run) ? 'emptied' : CHECKS_TYPES.test(run) ? 'mistyped' : undefined;
}

const unknown = (reason: string): Finding => ({
  canFail: null,
  detail: `Whether it can fail is not known: ${reason}.`,
});

function findingBeforehand(project: Project, gate: Gate, usual: Execution, paths: string[]): Finding | undefined {
  if (!passed(usual))
    return { canFail: null, detail: lines(`It ${howItFailed(usual, usual.timeout)}.`, outputOf(project, usual)) };
  if (usual.isEmpty) return { canFail: false, detail: 'No test ran under it, so it proves nothing.' };
  const inProject = paths.map((path) => fromTop(project, path));
  if (gatesFor([gate], inProject).length === 0)
    return { canFail: false, detail: 'It is never run, as its "paths" match no file. Correct them.' };
  if (judgesInPlace(project)) return unknown('the project is judged in place, and your files are never broken');
  const isAboutSupplies = CHECKS_SUPPLIES.test(`${gate.name} ${gate.run}`) && !expectedOf(gate);
  return isAboutSupplies ? unknown('it checks something other than source, which is all that is broken') : undefined;
}

function wentRed({ expected, missed }: Candidate, broken: Breakage, { output }: Execution, files: Files): Finding {
  const red = `with ${broken.description}`;
  const last = missed.findLast(({ fault }) => fault === (broken.fault === 'other-files' ? 'unparsable' : expected));
  const both = `It stays green with ${last?.description}, and goes red only ${red}.`;
  if (broken.fault === 'other-files' && last)
    return { canFail: true, isWeak: expected !== undefined, detail: `${both} It checks no source.` };
  // The first variant may have had no way to break the language that this gate reads.
  const touched = [...(last?.texts.keys() ?? [])];
  const wasFair =
    touched.length === files.source().length || touched.some(({ path }) => output.includes(basename(path)));
  if (broken.fault === expected || !wasFair) return { canFail: true, detail: `It goes red ${red}.` };
  const lack = expected === 'emptied' ? 'Its tests seem only to load the code.' : 'It checks no types.';
  return { canFail: true, isWeak: true, detail: `${both} ${lack}` };
}

function stayedGreen({ missed }: Candidate): Finding {
  const whole = missed.findLast(({ fault }) => fault === 'unparsable');
  if (!whole) return unknown('the commit has no source in a language that harness knows');
  const detail = `It cannot fail: it stays green with ${whole.description}. Give it a command that reads the source.`;
  return { canFail: false, detail };
}

function patienceWith(usual: Execution): number {
  return Math.min(usual.timeout, Math.ceil(usual.seconds * PATIENCE.factor + PATIENCE.seconds));
}

async function tryOn(confinement: Confinement, candidate: Candidate, broken: Breakage, files: Files): Promise<void> {
  const { usual, missed } = candidate;
  const timeout = patienceWith(confinement.usual(usual));
  const execution = await confinement.run(usual, `doctor/${broken.fault}`, timeout);
  if (execution.isNotSetUp) candidate.finding = unknown(`init.sh fails with ${broken.description}`);
  else if (passed(execution)) missed.push(broken);
  else if (!execution.timedOut) candidate.finding = wentRed(candidate, broken, execution, files);
  else if (broken.fault !== 'emptied')
    candidate.finding = unknown(`it ran for over ${timeout} s with ${broken.description}`);
  else {
    // Emptied functions often leave a test waiting, and the next variant gives a plain answer.
    candidate.expected = undefined;
    candidate.aside = `With ${broken.description} it did not end, and was stopped after ${timeout} s.`;
  }
}

async function tryVariants(
  confinement: Confinement,
  change: TaskChange,
  candidates: readonly Candidate[],
  files: Files,
  say: (step: string) => void,
): Promise<void> {
  for (const [fault, isFor] of ORDER) {
    for (const most of [SAMPLE, Number.POSITIVE_INFINITY]) {
      const open = candidates.filter(({ finding, expected }) => !finding && isFor(expected));
      const broken = open.length > 0 && breakage(files, fault, most);
      if (!broken) break;
      await confinement.moveTo(variantOf(change, broken.texts), `doctor/${fault}`);
      for (const candidate of open) {
        const seconds = patienceWith(confinement.usual(candidate.usual));
        say(`Running gate ${candidate.gate.name} with ${broken.description}, for at most ${seconds} s`);
        await tryOn(confinement, candidate, broken, files);
      }
      if (!broken.isSample) break;
    }
  }
}

/** Settles the gates that cannot be run on broken code. */
async function admitAll(
  confinement: Confinement | string,
  candidates: readonly Candidate[],
  say: (step: string) => void,
): Promise<void> {
  for (const candidate of candidates.filter(({ finding }) => !finding)) {
    if (typeof confinement !== 'string') say(`Running gate ${candidate.gate.name} confined`);
    const obstacle = typeof confinement === 'string' ? confinement : await confinement.admit([candidate.usual]);
    if (obstacle) candidate.finding = unknown(obstacle);
  }
}

/** `say` hears of each step before it is taken. It throws if the judge's checkout cannot be set up. */
export async function tryGates(project: Project, settings: Settings, say: (step: string) => void): Promise<GateTrial> {
  const commit = headCommit(project.top);
  const paths = pathsAt(project, commit);
  const candidates: Candidate[] = [];
  const began = performance.now();
  const setupSeconds = await atCommit(project, commit, async (testbed) => {
    if (!judgesInPlace(project)) say("Setting up the judge's checkout");
    const failedBuild = (await testbed.open().catch(withoutAdviceOnAttempts)).own?.failedBuild;
    if (failedBuild) throw new Refusal(explainStep(project, failedBuild));
    const seconds = Math.round(performance.now() - began) / 1000;
    for (const gate of settings.gates) {
      say(`Running gate ${gate.name}`);
      const options = {
        logs: 'doctor',
        timeout: settings.limits.commandTimeout,
        afresh: true,
        earlier: gatesBefore(settings.gates, gate),
      };
      const usual = await runGate(testbed, gate, options);
      if (!passed(usual) && !gate.advisory) await assertRedOfItself(testbed, usual, options);
      const finding = findingBeforehand(project, gate, usual, paths);
      candidates.push({ gate, usual, expected: expectedOf(gate), missed: [], finding });
    }
    const confinement = await Confinement.of(testbed, settings.gates, 'doctor');
    await admitAll(confinement, candidates, say);
    const noChange = { project, start: commit, commit, pieces: [], product: [], tests: [], paths: () => paths };
    const files = filesAt(project, commit, paths, settings.gates);
    if (typeof confinement !== 'string') await tryVariants(confinement, noChange, candidates, files, say);
    return seconds;
  });
  const gates = candidates.map((candidate): TriedGate => {
    const { gate, usual, aside, finding = stayedGreen(candidate) } = candidate;
    const { name, run, advisory = false } = gate;
    const detail = aside ? `${finding.detail} ${aside}` : finding.detail;
    return { name, run, advisory, passed: passed(usual), seconds: usual.seconds, isWeak: false, ...finding, detail };
  });
  return { commit, setupSeconds, gates };
}

function withoutAdviceOnAttempts(error: unknown): never {
  if (!(error instanceof ScriptFailed)) throw error;
  throw new Refusal(lines(error.explanation, `Mend init.sh and commit it, or ${IN_PLACE}`));
}
