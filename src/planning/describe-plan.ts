import { awaitingYes, listItems, noteShown, YOUR_RIGHTS } from '../plan/approvals';
import { SPEC_FILE } from '../plan/project';
import { isOpen, type Task } from '../plan/task';
import { itemsOf, tasksOfRun } from '../run/approval';
import { notifyFailure } from '../store/notify';
import type { View } from '../store/view';
import { unique } from '../system/collections';
import { firstFew, headline, indent, lines, listSome, paragraphs, plural } from '../system/text/text';

const checkLine = (check: string): string => indent(`$ ${check}`);

function describe({ id, title, after, checks, steps, body, paths, covers }: Task): string {
  const needsPerson = [title, body, ...steps].some((text) => text.includes('NEEDS_HUMAN_INPUT'));
  const heading = [
    `${id}: ${headline(title)}`,
    covers.length > 0 && `[${covers.join(', ')}]`,
    after.length > 0 && `(after ${after.join(', ')})`,
    needsPerson && '[NEEDS_HUMAN_INPUT]',
  ];
  return lines(
    heading.filter(Boolean).join(' '),
    paths.length > 0 && `  in ${headline(listSome(paths, 5), 140)}`,
    ...checks.map(checkLine),
    checks.length === 0 && '  no check: a reviewer decides',
  );
}

/** What a run executes, and what it lets agents do, whatever its tasks are. */
export function describeCommands(view: View): string {
  const items = itemsOf(view, []);
  const waiting = awaitingYes(view.home, items);
  const marked = items.map((item) =>
    waiting.includes(item) ? { ...item, label: `[needs your yes] ${item.label}` } : item,
  );
  return lines(
    listItems(marked),
    view.settings().gates.length === 0 && 'no gates',
    waiting.length === 0 && notifyFailure(view),
  );
}

/** The open tasks and every command that a run would execute, for a person to approve. */
export function describePlan(view: View, most = Number.POSITIVE_INFINITY): string {
  const { tasks, spec } = view.plan();
  const requirements = spec?.requirements.map(({ id, text }) => `${id}: ${headline(text, 200)}`) ?? [];
  const open = tasks.filter(isOpen);
  const finalChecks = unique(tasks.filter(({ status }) => status === 'done').flatMap(({ checks }) => checks));
  return paragraphs(
    requirements.length > 0 &&
      lines(`Requirements, which you can edit in ${SPEC_FILE}:`, ...firstFew(requirements, most)),
    spec && requirements.length === 0 && `${SPEC_FILE} lists no requirements, so no evaluator will try the product.`,
    lines(`Plan: ${plural(open.length, 'open task')}`, ...firstFew(open.map(describe), most)),
    describeCommands(view),
    finalChecks.length > 0 &&
      lines('Checks of finished tasks, rerun at the end:', ...firstFew(finalChecks.map(checkLine), most)),
    Math.max(open.length, finalChecks.length) > most && 'All of it: harness plan',
    open.length > 0 && "A task's details and steps: harness show ID",
    YOUR_RIGHTS,
  );
}

/** The same, for a person who is then taken to have seen what it holds. */
export function showPlan(view: View, most = Number.POSITIVE_INFINITY): string {
  const tasks = tasksOfRun(view);
  const isWhole = tasks.length <= most;
  noteShown(view.home, itemsOf(view, isWhole ? tasks : tasks.filter(isOpen).slice(0, most)));
  return describePlan(view, most);
}
