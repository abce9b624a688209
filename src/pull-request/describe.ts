// The description of a pull request, in Markdown. Its reader has never heard of harness, so it uses none of our terms.

import { byUrgency, inOneLine, remarkOn } from '../acceptance/describe';
import { isProved, type Proof, type Task } from '../plan/task';
import { isGap, type Standing } from '../plan/verdicts';
import { unique } from '../system/collections';
import { short } from '../system/git/git';
import { bullets, firstFew, lines, listSome, paragraphs, plural } from '../system/text/text';
import { passed } from '../verify/execute';
import { NO_CHECK } from '../verify/risk';
import type { Contents } from './contents';
import { dependencyChanges, rewrittenLines } from './excerpts';
import { code, diffBlock, text } from './markdown';
import type { Result } from './try-branch';

/** GitHub takes 65,536 characters, and people add their own. */
const LONGEST = 50_000;

const STATE_WORDS: Record<Standing['state'], string> = {
  met: 'met',
  unmet: 'not met',
  unverified: 'not confirmed',
  waived: 'not confirmed, and waived by a person',
  built: 'built, not tried',
  planned: 'not built yet',
  uncovered: 'not planned',
};

export interface Subject {
  top: string;
  /** The base and the tip of the branch. */
  range: [string, string];
  contents: Contents;
  /** The commit that each piece became. */
  commits: string[];
  standings: Standing[];
  request?: string;
  results: Result[];
}

export function commitsOf({ id }: Task, { contents, commits }: Pick<Subject, 'contents' | 'commits'>): string[] {
  return commits.filter((_, at) => contents.pieces[at]?.task === id);
}

/** The tests from before the task that fail on its code, with the lines that it rewrote in them. */
function changedExpectations(task: Task, subject: Subject): string | undefined {
  const tried = task.proof?.experiments?.find(({ kind }) => kind === 'old-tests');
  if (!tried || ['passed', 'skipped'].includes(tried.outcome)) return undefined;
  const changes = subject.contents.pieces.flatMap((piece) => (piece.task === task.id ? piece.changes : []));
  const named = unique(changes.flatMap(({ paths }) => paths)).filter((path) => tried.change.includes(` ${path}`));
  const rows = commitsOf(task, subject).flatMap((commit) =>
    named.flatMap((path) => rewrittenLines(subject.top, commit, path)),
  );
  const where = named.length > 0 ? ` in ${listSome(named.map((path) => code(path)))}` : '';
  return lines(`changes what existing tests expect${where}. As they were, they fail on the new code.`, diffBlock(rows));
}

function wasSeenToWork({ covers }: Task, { standings }: Subject): boolean {
  const isMet = (id: string): boolean => standings.some((one) => one.id === id && one.state === 'met');
  return covers.length > 0 && covers.every(isMet);
}

function notTried({ proof }: Task): string[] {
  return proof?.untried?.map((words) => `its author did not try: ${text(words)}`) ?? [];
}

/** A list for each kind of concern, the most pressing kind first. */
function concernsOf(task: Task, subject: Subject): string[][] {
  const { accepted = [], doubts = [], risks = [], noticed = [], commands = [] } = task.proof ?? {};
  const expectations = changedExpectations(task, subject);
  const otherDoubts = doubts.filter((doubt) => !(expectations && doubt.includes('was redefined')));
  return [
    accepted.map(
      ({ file, detail, reason }) =>
        `weakens a test or check on purpose. ${code(file)}: ${text(detail)}. The reason given: ${text(reason)}`,
    ),
    expectations ? [expectations] : [],
    isProved(task) ? [] : ['not proved by a test or a review, so read it closely.'],
    [...otherDoubts, ...risks.filter((risk) => risk !== NO_CHECK)].map((words) => text(words)),
    commands.filter(({ outcome }) => outcome === 'flaky').map(({ run }) => `${code(run)} was flaky.`),
    noticed.map((words) => `its author noticed, and did not fix: ${text(words)}`),
    wasSeenToWork(task, subject) ? [] : notTried(task),
  ].map((kind) => kind.map((words) => `${code(task.id)}: ${words}`));
}

/** As a conventional commit declares them. */
function breakingChanges({ pieces }: Contents): string[] {
  const messages = pieces.flatMap(({ changes }) => changes.map(({ message }) => message));
  const said = messages.flatMap(
    (message) => (/^BREAKING[ -]CHANGE: (.+)/m.exec(message) ?? /^\w+(?:\(.*\))?!: (.+)/.exec(message))?.[1] ?? [],
  );
  return said.map((words) => `**Breaking:** ${text(words)}`);
}

/** The most pressing first. */
function lookFirst(subject: Subject): string[] {
  const { top, range, contents, standings, results } = subject;
  const { tasks, included, leftOut, resolutions } = contents;
  const concerns = tasks.map((task) => concernsOf(task, subject));
  const red = results.map(({ execution }) => execution).filter((execution) => !passed(execution));
  const inDoubt = standings.filter(({ state }) => ['unmet', 'unverified', 'waived'].includes(state));
  const items = [
    ...red.map(({ run }) => `${code(run)} **fails** on this branch.`),
    ...byUrgency(inDoubt).map(({ id, state }) => `${id} below is **${STATE_WORDS[state]}**.`),
    ...included.map(({ change }) => `The commit "${text(change.subject)}" belongs to none of the tasks below.`),
    ...breakingChanges(contents),
    ...firstFew(dependencyChanges(top, range), 5),
    ...(concerns[0] ?? []).flatMap((_, kind) => concerns.flatMap((ofTask) => ofTask[kind] ?? [])),
    ...resolutions.map(({ path }) => `A conflict in ${code(path)} was resolved after the tasks were tested.`),
  ];
  if (leftOut.length > 0)
    items.push(`The work was done beside ${plural(leftOut.length, 'other commit')}, which this branch leaves out.`);
  return items.length > 0 ? firstFew(unique(items), 20) : ['Nothing stands out.'];
}

function describeProof({ commands, experiments = [], verdict, couldFail, doubts = [] }: Proof): string {
  const checks = commands.filter(({ kind }) => kind === 'check').map(({ run }) => code(run, 100));
  const bugs = experiments.filter(({ kind, outcome }) => kind === 'mutant' && outcome !== 'skipped');
  const caught = bugs.filter(({ outcome }) => outcome === 'failed').length;
  // A check may be a probe that the branch does not hold.
  const byWhat = bugs.some(({ command }) => command?.startsWith('check')) ? 'its checks' : 'the tests';
  const which = bugs.length === 1 ? `${caught ? 'caught' : 'missed'} a bug` : `caught ${caught} of ${bugs.length} bugs`;
  return [
    checks.length > 0 && `${listSome(checks, 5)} passed`,
    couldFail && caught === 0 && 'it fails on wrong code, as it should',
    bugs.length > 0 && `${byWhat} ${which} planted on purpose`,
    verdict === 'approve' ? 'an AI reviewer approved' : doubts.length > 0 && 'no reviewer settled the doubts above',
    checks.length === 0 && 'it has no check of its own',
  ]
    .filter(Boolean)
    .join('; ');
}

function describeTask(task: Task, subject: Subject, isBrief: boolean): string {
  const { id, title, covers, proof } = task;
  const labels = [code(id), ...commitsOf(task, subject).map(short), ...covers.map((one) => text(one))];
  const head = `**${text(title, 200)}** (${labels.join(', ')})`;
  const standing = isProved(task) ? 'Proved' : 'Not proved';
  if (isBrief || !proof) return `${head}: ${standing.toLowerCase()}`;
  const said = proof.summary ? [`Its author says: ${text(proof.summary, 600)}`] : [];
  const untried = wasSeenToWork(task, subject)
    ? notTried(task).map((words) => `Before the agent's trial, ${words}`)
    : [];
  return lines(head, bullets([...said, `${standing}: ${describeProof(proof)}.`, ...untried]));
}

/** A request of several lines keeps them. */
function describeRequest(request: string): string {
  const rows = request.split('\n');
  if (rows.length === 1) return `The request was: ${text(request, 1000)}`;
  const quoted = firstFew(rows, 24).map((row) => `> ${text(row, 500)}`.trimEnd());
  return paragraphs('The request was:', lines(...quoted));
}

function whoTried(standings: readonly Standing[]): string | undefined {
  if (!standings.some(({ verdict }) => verdict)) return undefined;
  const requirements = standings.filter((standing) => !isGap(standing));
  const met = requirements.filter(({ state }) => state === 'met');
  const who = 'An AI agent that wrote none of the code tried the product, on the branch where the work was done.';
  return `Met: ${met.length} of ${requirements.length}. ${who}`;
}

function describeRequirement(standing: Standing, isBrief: boolean): string {
  const remark = !isBrief && remarkOn(standing);
  const head = `${standing.id} **${STATE_WORDS[standing.state]}**: ${text(standing.text)}`;
  return lines(head, remark && bullets([`The agent's notes: ${text(inOneLine(remark, 300))}`]));
}

function describeResults(results: readonly Result[]): string[] {
  const gates = results.filter(({ execution }) => execution.kind === 'gate');
  const checks = results.filter((result) => !gates.includes(result)).map(({ execution }) => execution);
  const outcome = ({ execution, refuses }: Result): string =>
    `${code(execution.run)} ${passed(execution) ? 'passes' : refuses ? '**fails**' : 'fails, and is only advisory'}.`;
  return [
    ...(gates.length > 0 ? gates.map(outcome) : ["None of the project's own test or lint commands was run."]),
    ...(checks.length > 0 ? [`The tasks' checks: ${checks.filter(passed).length} of ${checks.length} pass.`] : []),
  ];
}

export function describe(subject: Subject): string {
  const { contents, standings, request, results } = subject;
  const first = lookFirst(subject);
  const render = (most: number, isBrief: boolean): string => {
    const section = (title: string, items: string[], lead?: string): string | false =>
      items.length > 0 && paragraphs(`## ${title}`, lead, bullets(firstFew(items, most)));
    const requirements = byUrgency(standings).map((standing) => describeRequirement(standing, isBrief));
    const tasks = contents.tasks.map((task) => describeTask(task, subject, isBrief));
    return paragraphs(
      request && describeRequest(request),
      section('Look at first', first),
      section('Requirements', requirements, whoTried(standings)),
      section('Tasks', tasks),
      section('Run on this branch', describeResults(results)),
    );
  };
  let description = render(Number.POSITIVE_INFINITY, false);
  for (let most = 1024; description.length > LONGEST && most > 1; most /= 2) description = render(most, true);
  return description;
}
