// One evaluator's turn: the checkout that it gets, and what becomes of its answer.

import { mkdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Checkout } from '../checkout/checkout';
import { readContents } from '../checkout/contents';
import { copyLimits } from '../checkout/limits';
import { holdsPackages, isManifest } from '../checkout/packages';
import { lease } from '../checkout/pool';
import { recipeFor } from '../checkout/recipe';
import { evidenceFolder, isPicture, keepFile, readEvidence, SCRATCH_FOLDER } from '../plan/evidence';
import { type Project, VERDICTS_FILE } from '../plan/project';
import { formatVerdicts, isGap, type Standing, type Verdict } from '../plan/verdicts';
import type { Evaluation } from '../store/state';
import type { Transaction } from '../store/transaction';
import type { View } from '../store/view';
import { unique } from '../system/collections';
import { Halt } from '../system/errors';
import { isWithin, listFolder } from '../system/files/files';
import { headCommit, splitOutput, tryGit } from '../system/git/git';
import { RECORD_SUBJECT } from '../system/git/message';
import { untrackedIn, untrackedPaths } from '../system/git/read';
import { digest, randomToken } from '../system/text/hash';
import { fold, headline, indent, lines, listSome } from '../system/text/text';
import { explainStep } from '../verify/explain';
import { inOneLine } from './describe';
import type { Observation } from './read-reply';
import { standingsOf, tasksBehind } from './standing';

const MOST_REQUIREMENTS = 8;
const MOST_GAPS = 5;
/** Above those of workers and judges. */
const SLOT = 99;
const CODE = /\.([cm]?[jt]sx?|vue|svelte|py|go|rs|java|kt|cs|c|cc|cpp|h|rb|php|sh|swift|ex|dart|sql|graphql)$/;
const PAGE = /\.(html?|s?css|ejs|hbs|pug|njk|jinja2?|j2|erb|mustache|liquid|twig|tmpl|astro)$/;
const CONFIGURATION = /\.(ya?ml|toml|ini|conf)$|(^|\/)[^/]*(config|settings)[^/]*(\/[^/]+)?\.json$/;

async function withCheckout<T>(home: Project, use: (checkout: Checkout) => Promise<T>): Promise<T> {
  const taken = lease(home, 'evaluator-1', { HARNESS_SLOT: String(SLOT) });
  if (!taken) throw new Halt("Another harness process is using the evaluator's checkout.");
  return use(taken.checkout).finally(() => taken.release());
}

function editedFiles({ project }: Checkout, commit: string): string[] {
  const edited = splitOutput(tryGit(project.top, ['diff', '-z', '--name-only', commit, '--']), '\0');
  return [...edited, ...untrackedPaths(project.top)];
}

/** The packages that are installed there. Tools keep their caches beside them, under names with a dot or `__`. */
function installedIn({ project }: Checkout): string {
  const isScratch = (path: string): boolean => isWithin(join(project.top, path), join(project.root, SCRATCH_FOLDER));
  const found = untrackedIn(project.top).filter((path) => holdsPackages(project.top, path) && !isScratch(path));
  const folders = unique([...(readContents(project)?.packages.paths ?? []), ...found]).flatMap((path) => {
    const folder = join(project.top, path);
    return [folder, ...listFolder(join(folder, 'lib')).map((version) => join(folder, 'lib', version, 'site-packages'))];
  });
  return digest(
    folders
      .flatMap(listFolder)
      .filter((name) => !/^(\.|__)/.test(name))
      .join(),
  );
}

/** Sets a fresh checkout up for the next evaluator, which gets an even share of what is due. */
export function prepareEvaluation({ home, settings }: View, due: readonly Standing[]): Promise<Evaluation> {
  const share = Math.ceil(due.length / Math.ceil(due.length / MOST_REQUIREMENTS));
  const target = { commit: headCommit(home.top) };
  return withCheckout(home, async (checkout) => {
    const { project } = checkout;
    const recipe = recipeFor(home, settings(), target.commit);
    await checkout.stop();
    checkout.moveTo(target);
    const failed = await checkout.prepare(recipe, target, () => copyLimits(home, project));

    if (failed?.step === 'script')
      throw new Halt(`The evaluator's checkout cannot be set up: ${explainStep(home, failed)}`);
    mkdirSync(join(project.root, SCRATCH_FOLDER), { recursive: true });
    const { VIRTUAL_ENV: python } = checkout.env;
    const rewritten = editedFiles(checkout, target.commit);
    const differing = `Setting it up wrote ${listSome(rewritten)}. Users get what is committed, which git diff shows.`;
    return {
      role: 'evaluator',
      items: due.slice(0, share).map(({ id }) => id),
      ...target,
      top: project.top,
      env: checkout.env,
      // A server that an earlier evaluator left running has older code.
      port: 20_000 + Math.floor(Math.random() * 10_000),
      evidence: `${new Date().toISOString().replace(/\D/g, '').slice(0, 14)}-${randomToken(4)}`,
      rewritten,
      packages: installedIn(checkout),
      notes: [
        ...(failed ? [`Setting it up went wrong: ${explainStep(home, failed)}`] : []),
        ...(rewritten.length > 0 ? [differing] : []),
        ...(python ? [`Its Python environment is ${python}.`] : []),
      ],
    };
  });
}

/** Stops what runs in the checkout and keeps the evidence. Returns why its answer does not count, if it does not. */
export function closeEvaluation(
  home: Project,
  { commit, evidence, rewritten, packages }: Evaluation,
): Promise<string | undefined> {
  return withCheckout(home, async (checkout) => {
    await checkout.stop();
    const { top, root } = checkout.project;
    const scratch = join(root, SCRATCH_FOLDER);
    const strays = untrackedIn(top).filter(isPicture);
    const made = [...strays.map((path) => join(top, path)), ...listFolder(scratch).map((name) => join(scratch, name))];
    for (const path of made.filter((file) => !/^package(-lock)?\.json$/.test(basename(file))))
      keepFile(home, evidenceFolder(home, evidence), path);
    checkout.removeLocalSettings();
    // The product may write its data, and installing a lockfile.
    const matters = (path: string): boolean =>
      !/[.-]lock(\.json|\.yaml|b)?$/.test(path) &&
      (isManifest(path) || [CODE, PAGE, CONFIGURATION].some((kind) => kind.test(path))) &&
      !isWithin(join(top, path), scratch);
    const edited = editedFiles(checkout, commit).filter((path) => matters(path) && !rewritten.includes(path));
    if (edited.length > 0) return `the evaluator changed ${listSome(edited, 3)}, so it did not try the commit`;
    if (packages && packages !== installedIn(checkout))
      return 'the evaluator installed packages that setting up does not';
    return readEvidence(home, evidence).actions.length > 0 ? undefined : 'the evaluator ran nothing';
  });
}

/** Gives each new gap the next number. One that is on record already keeps its own. */
function numberGaps(observations: readonly Observation[], known: readonly Verdict[]): (Observation & { id: string })[] {
  const gaps = known.filter(isGap);
  let last = Math.max(0, ...gaps.map(({ id }) => Number(id.slice(1))));
  const found = observations.filter(({ id }) => !id).slice(0, MOST_GAPS);
  return found.map((gap) => ({
    ...gap,
    id: gaps.find(({ text }) => fold(text) === fold(gapText(gap)))?.id ?? `G${++last}`,
  }));
}

function gapText({ saw }: Observation): string {
  return headline(saw.split('\n')[0] ?? '', 300);
}

/** Returns the items that go to one more evaluator, before a flaw or a silence is taken for the answer. */
function askAgain({ run }: View, unanswered: readonly string[], reason: string): string[] {
  const again = unanswered.filter((id) => !run?.askAgain?.[id]);
  if (!run || again.length === 0) return [];
  run.askAgain = { ...run.askAgain, ...Object.fromEntries(again.map((id) => [id, reason])) };
  run.news.push(`No verdict on ${listSome(again)} counts: ${reason}. Another evaluator will try.`);
  return again;
}

/** `flaw` is why the answer does not count, and `silence` what is said of a requirement with no line. */
export function recordEvaluation(
  transaction: Transaction,
  { items, commit, evidence }: Evaluation,
  observations: readonly Observation[],
  { flaw, silence }: { flaw?: string; silence: string },
): void {
  const { view } = transaction;
  const { tasks, spec, verdicts: known = [] } = view.plan();
  const standings = standingsOf(view);
  const gaps = flaw ? [] : numberGaps(observations, known);
  const said = flaw ? [] : [...gaps, ...observations];
  const unanswered = items.filter((id) => !said.some((one) => one.id === id));
  const again = askAgain(view, unanswered, flaw ?? 'the answer had no line such as "R1: met - what you saw"');
  const unverified = {
    state: 'unverified',
    saw: flaw && observations.length > 0 ? `The answer does not count: ${flaw}.` : silence,
  } as const;
  const verdictOn = (id: string, text: string): Verdict => {
    const { state, saw } = said.find((one) => one.id === id) ?? unverified;
    const done = tasksBehind(tasks, id).filter(({ status }) => status === 'done');
    return { id, text, state, saw, at: new Date().toISOString(), commit, tasks: done.map((task) => task.id), evidence };
  };
  // Trying features together may show that one outside this evaluator's share is broken.
  const isJudged = ({ id, isOpen }: Standing): boolean =>
    (items.includes(id) && !again.includes(id)) ||
    (!isOpen && said.some((one) => one.id === id && one.state === 'unmet'));
  const fresh = [
    ...standings.filter(isJudged).map(({ id, text }) => verdictOn(id, text)),
    ...gaps.filter(({ id }) => !known.some((old) => old.id === id)).map((gap) => verdictOn(gap.id, gapText(gap))),
  ];
  if (fresh.length === 0) return;
  for (const { id } of fresh) delete view.run?.askAgain?.[id];
  const isKept = (old: Verdict): boolean =>
    !fresh.some(({ id }) => id === old.id) &&
    (isGap(old) || spec?.requirements.some(({ id }) => id === old.id) === true);
  const inShort = fresh.map(({ id, state }) => `${id} ${state}`).join(', ');
  transaction.commit(`${RECORD_SUBJECT}record what the evaluator saw`);
  transaction.write(VERDICTS_FILE, formatVerdicts([...known.filter(isKept), ...fresh]));
  transaction.log(`evaluated: ${inShort}`);
  const details = fresh.filter(({ state }) => state !== 'met').map(({ id, saw }) => `${id}: ${inOneLine(saw, 300)}`);
  view.run?.news.push(lines(`The evaluator says: ${inShort}.`, indent(lines(...details))));
}
