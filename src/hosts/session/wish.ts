import { parseArgs } from 'node:util';
import type { Approvable } from '../../plan/approvals';
import { isNewClone, noteYes, unseen } from '../../plan/approvals';
import { type Project, requireProject, SETUP_SCRIPT } from '../../plan/project';
import { planSmallJob } from '../../planning/small-job';
import { itemsOf, takeUnseen, tasksOfRun } from '../../run/approval';
import { viewOf } from '../../store/view';
import { BadInput, Refusal } from '../../system/errors';
import { realPath } from '../../system/files/files';
import { didYouMean } from '../../system/text/suggest';
import { headline, lines } from '../../system/text/text';

/** What a person asks for by typing /harness:continue, /harness:verify or /harness:do. */
export interface Wish {
  first?: string;
  only?: string;
  max?: number;
  jobs?: number;
  budget?: number;
  onlyVerify?: boolean;
}

interface Door {
  planMode: boolean;
  hasModule: boolean;
}

export const PLAN_MODE = 'A run edits and commits, which plan mode forbids. Leave plan mode first.';

const USAGE = 'Usage: /harness:continue [task] [--max N] [--jobs N] [--budget USD]';
const NUMBERS = {
  max: { form: /^[1-9]\d*$/, words: 'a whole number from 1' },
  jobs: { form: /^([1-9]|[1-5]\d|6[0-4])$/, words: 'a whole number from 1 to 64' },
  budget: { form: /^\$?(?=.*[1-9])\d*\.?\d+$/, words: 'an amount above 0, such as 20 or 2.50' },
};

function readWish(command: string, typed: string): Wish {
  if (command === 'harness:verify') return { onlyVerify: true };
  const args = typed
    .split(/\s+/)
    .filter(Boolean)
    .map((word) => word.replace(/^[—–]/, '--').replace(/^(["'])(.*)\1$/, '$2'));
  const names = Object.keys(NUMBERS);
  const options = Object.fromEntries(names.map((name) => [name, { type: 'string' } as const]));
  const { values, positionals } = parseArgs({ args, options, strict: false });
  const unknown = Object.keys(values).find((name) => !names.includes(name));
  const flags = names.map((name) => `--${name}`);
  if (unknown)
    throw new BadInput(`Unknown option --${headline(unknown)}.${didYouMean(`--${unknown}`, flags)} ${USAGE}`);
  const numberOf = (name: keyof typeof NUMBERS): number | undefined => {
    if (values[name] === undefined) return undefined;
    if (!NUMBERS[name].form.test(String(values[name])))
      throw new BadInput(`--${name} takes ${NUMBERS[name].words}. ${USAGE}`);
    return Number(String(values[name]).replace('$', ''));
  };
  if (positionals.length > 1) throw new BadInput(`Name at most one task, by its id. ${USAGE}`);
  return { first: positionals[0], max: numberOf('max'), jobs: numberOf('jobs'), budget: numberOf('budget') };
}

/**
 * Typing the command is the yes to what has been shown. It stops to show what needs a yes, and all in a new clone.
 * Returns what else is new, for the person to be told as the run begins.
 */
function approveByTyping(project: Project, only: string | undefined, again: string, hasModule: boolean): string {
  const view = viewOf(project);
  if (view.run) return '';
  const items = itemsOf(view, tasksOfRun(view, only));
  // init.sh and the smoke command start before a hook's answer can be shown.
  const startsAtOnce = ({ label }: Approvable): boolean => label === 'smoke' || label.includes(SETUP_SCRIPT);
  const stops =
    isNewClone(project) || unseen(project, items).some((item) => item.needsYes || (!hasModule && startsAtOnce(item)));
  const news = takeUnseen(project, items);
  if (news && stops) throw new Refusal(lines(news, again));
  noteYes(project, items);
  return news;
}

/** Reads a typed command that starts a run. For a small job, that makes its task, and its project if need be. */
export function takeWish(
  cwd: string,
  command: string,
  typed: string,
  { planMode, hasModule }: Door,
): [Project, Wish, news: string] {
  if (planMode) throw new Refusal(PLAN_MODE);
  const again = `To approve that and start, type the same /${command} again.`;
  const job = command === 'harness:do' ? planSmallJob(realPath(cwd), typed) : undefined;
  if (job?.toApprove || job?.toRead) throw new Refusal(lines(job.toRead, job.toApprove, again));
  const project = job?.project ?? requireProject(cwd);
  const wish = job ? { only: job.id } : readWish(command, typed);
  return [project, wish, approveByTyping(project, wish.only, again, hasModule)];
}
