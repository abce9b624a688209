import { readAim } from '../knowledge/aim';
import type { Note } from '../knowledge/notes';
import { describeRules } from '../knowledge/permissions/describe';
import { notesForTask } from '../knowledge/select';
import { indexById } from '../plan/graph';
import { recentLog } from '../plan/progress-log';
import { fromTop, type Project, SETUP_SCRIPT } from '../plan/project';
import type { Task } from '../plan/task';
import type { Work } from '../store/state';
import { readSteering } from '../store/steering';
import type { View } from '../store/view';
import { headCommit, short } from '../system/git/git';
import { launcher, shadowingProgram } from '../system/process/programs';
import {
  bullets,
  clip,
  duration,
  firstFew,
  headline,
  listSome,
  paragraphs,
  printable,
  shellQuote,
} from '../system/text/text';
import { explainHollow } from './stages';

/** Room kept for naming what did not fit. */
const NAMES_CHARACTERS = 400;

export function section(title: string, content: string | false | undefined): string {
  return content ? `## ${title}\n${content}` : '';
}

export function describeTask(task: Task): string {
  return printable(
    paragraphs(
      section('Checks, which must exit 0', bullets(task.checks)),
      section('Steps that a person would verify', bullets(task.steps)),
      section('Scope', task.paths.join(', ')),
      section('Documentation', bullets(task.docs)),
      section('Details', task.body),
    ),
  );
}

export function quoteRequirements({ plan }: View, { covers }: Task): string {
  const covered = plan().spec?.requirements.filter(({ id }) => covers.includes(id)) ?? [];
  return section(
    'Requirements that it serves',
    bullets(covered.map(({ id, text }) => `${id}: ${headline(text, 600)}`)),
  );
}

export const LESSON_REQUEST =
  'record what a later worker should know, if anything: harness lesson --symptom "..." --cause "..." --prevention "..." --path FILE';

export function shadowNotice(): string | undefined {
  return (
    shadowingProgram() &&
    `Another program is called harness here. Wherever you are told to run harness, run: node ${shellQuote(launcher())}`
  );
}

/** What only a host knows. */
export interface Surroundings {
  /** The permission rules that the worker has. */
  rules?: readonly string[];
  slot?: number;
}

/** The Bash tool moves a command to the background after two minutes, and waits ten at most. */
function howLong(seconds = 0): string {
  if (seconds < 30) return '';
  const advice =
    seconds < 450 ? 'give the Bash tool a timeout of 600000' : 'run it in the background, or only its checks';
  return ` That takes about ${duration(seconds)}, so ${advice}.`;
}

function standing(checkout: Project, view: View, work: Work, { rules, slot }: Surroundings): string {
  const { terms, baseline, parked, userFiles, setUpFiles, conflicts } = work;
  const gates = terms.gates.map(
    ({ name, run }) => `${name} (${run})${baseline?.redGates.includes(name) ? ', red before this task' : ''}`,
  );
  const { build } = view.settings().checkout;
  const named = (paths: readonly string[]): string => listSome(paths.map((path) => fromTop(checkout, path)));
  const notes = [
    gates.length > 0 && `Gates: ${gates.join('; ')}`,
    Boolean(baseline?.redGates.length) &&
      'A gate that was red before need not pass. Add no failure to it, and mend it only if that is your task.',
    terms.checks.length === 0 &&
      'The task has no check of its own. If you change code, add a test that the gates run and that fails without your change.',
    `harness check ${work.task} runs the gates and the checks.${howLong(baseline?.seconds)}`,
    build && `It does not build, though the judge does. If they read the build's output, first run: ${build}`,
    view.settings().checkout.judge !== 'in-place' &&
      `Only your commits are judged, in a fresh checkout that ${SETUP_SCRIPT} sets up. Changing that script needs a person.`,
    !view.run && `Commit the work, then run: harness done ${work.task}`,
    headCommit(checkout.top) !== work.start &&
      `Earlier work on this task is already here: git log ${short(work.start)}..HEAD`,
    parked &&
      `Earlier work is on the branch ${parked.branch} and does not apply cleanly. Take what is still right from it: git show ${parked.commits.map(short).slice(-10).join(' ')}`,
    parked &&
      conflicts.length > 0 &&
      `That work was finished, but has a merge conflict with what landed since, in ${conflicts.at(-1)}. Make it again on top of what is here, keeping both.`,
    userFiles.length > 0 &&
      `The user's own uncommitted files, to be left unstaged and as they are: ${named(userFiles)}`,
    setUpFiles &&
      `Setting this checkout up changed these files. Commit of them only what your task causes: ${named(setUpFiles)}`,
    shadowNotice(),
    slot !== undefined &&
      `You are in slot ${slot} ($HARNESS_SLOT). Other workers may be running, so derive any port from that number.`,
    work.failures.length > work.rejections && `Once it passes, ${LESSON_REQUEST}`,
    rules && describeRules(rules),
  ];
  return bullets(notes.filter((note) => typeof note === 'string'));
}

function failedAttempts(task: Task, work: Work, room: number): string {
  const all = [...task.failures, ...work.failures].slice(-4);
  const reason = task.reason ? [`Before it was reopened: ${headline(task.reason, 300)}`] : [];
  const listed = all.map((failure, at) => (at === all.length - 1 ? clip(failure, room) : headline(failure, 160)));
  return bullets([...reason, ...listed, ...(work.hollow ? [`Sent back, as ${explainHollow(work.hollow)}`] : [])]);
}

function delivered(task: Task, view: View): string {
  const byId = indexById(view.plan().tasks);
  const finished = task.after.flatMap((id) => byId.get(id) ?? []).filter(({ status }) => status === 'done');
  const describe = ({ id, title, proof }: Task): string =>
    `${id}: ${headline(title)}${proof ? ` (${proof.commits.slice(-3).map(short).join(', ')})` : ''}${proof?.summary ? `. ${proof.summary}` : ''}`;
  return bullets(firstFew(finished.map(describe), 6));
}

function fillWithNotes(brief: string, notes: readonly Note[], budget: number): string {
  const left: string[] = [];
  let text = brief;
  for (const note of notes) {
    const longer = paragraphs(
      text,
      section(`${note.isLesson ? 'Lesson' : 'Note'}: ${note.name}`, printable(note.body)),
    );
    if (longer.length <= budget - NAMES_CHARACTERS) text = longer;
    else left.push(note.name);
  }
  const more = section('Also relevant; read with harness context get NAME', listSome(left, 12));
  return paragraphs(text, clip(more, NAMES_CHARACTERS - 2));
}

/** All that a fresh worker is told, within the budget: the task first, then whatever helps most. */
export function compileBrief(
  checkout: Project,
  view: View,
  task: Task,
  work: Work,
  surroundings: Surroundings = {},
): string {
  const { limits, prompts } = view.settings();
  const budget = limits.briefCharacters;
  const circumstances = paragraphs(
    section('From the person who runs this', bullets(readSteering(checkout).slice(-5))),
    section('How things stand', standing(checkout, view, work, surroundings)),
    section('What failed before', failedAttempts(task, work, budget / 4)),
    section('From the project', prompts.worker),
    section('What the project is for', readAim(view.home.root)),
  );
  const title = `# Task ${task.id}: ${headline(task.title, 300)}`;
  const rest = `\n(Cut short. The whole task: harness show ${task.id})`;
  const description = paragraphs(
    task.title.length > 300 && task.title,
    quoteRequirements(view, task),
    describeTask(task),
  );
  const shared = budget - NAMES_CHARACTERS - title.length - 4;
  const fitted = clip(circumstances, Math.max(shared / 2, shared - description.length));
  const room = shared - fitted.length;
  let brief = paragraphs(
    title,
    description.length <= room ? description : clip(description, room - rest.length) + rest,
    fitted,
  );
  const log = bullets(recentLog(view.home.root, 4).map((entry) => clip(entry, 160)));
  for (const part of [section('What its dependencies delivered', delivered(task, view)), section('Recent log', log)]) {
    if (brief.length + part.length + 2 <= budget - NAMES_CHARACTERS) brief = paragraphs(brief, part);
  }
  return clip(fillWithNotes(brief, notesForTask(checkout, task), budget), budget);
}
