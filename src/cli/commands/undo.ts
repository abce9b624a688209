import { isatty } from 'node:tty';
import type { Command } from 'commander';
import { catchUpAdvice } from '../../checkout/advice';
import { comingAfter } from '../../plan/graph';
import { requireProject } from '../../plan/project';
import { isOpen, type Task } from '../../plan/task';
import type { GateResults } from '../../planning/undo/gates';
import type { Scope } from '../../planning/undo/scope';
import { type Undone, undoTask } from '../../planning/undo/undo';
import { type View, viewOf } from '../../store/view';
import { Refusal } from '../../system/errors';
import { short } from '../../system/git/git';
import { commitLine } from '../../system/git/read';
import { print, printError } from '../../system/process/stdio';
import { lines, listSome, plural, titledList } from '../../system/text/text';
import { showCommands } from '../approve';
import { saysYes } from '../ask';
import { nonEmpty } from '../options';

interface Options {
  drop?: boolean;
  yes?: boolean;
  reason?: string;
  revert: boolean;
}

async function confirm({ id }: Task, { dependants }: Scope, { yes }: Options): Promise<void> {
  const rows = [...dependants].map(([other, how]) => `${other}  ${how}`);
  const list = lines(titledList(`These finished tasks build on ${id}:`, rows, rows.length));
  if (!yes && !isatty(0)) throw new Refusal(lines(list, 'Nothing was changed. To undo them too, add --yes.'));
  printError(list);
  if (!yes && !(await saysYes('Undo and reopen them too?'))) throw new Refusal('Nothing was changed.');
}

function describeGates({ green, alreadyRed }: GateResults): string {
  return (
    lines(
      green.length > 0 && `Gates that pass: ${listSome(green)}.`,
      alreadyRed.length > 0 && `Gates that fail, and were already red before: ${listSome(alreadyRed)}.`,
    ) || 'There was no gate to run.'
  );
}

function describeCode(view: View, { scope, landed }: Undone, { revert }: Options): string {
  const { pieces, spared, revertedBy } = scope;
  if (revertedBy) return `It was reverted already, by ${listSome(revertedBy.map(short))}, so no code has changed.`;
  if (!landed) return revert ? 'It has no change left to revert.' : 'No code has changed.';
  const rows = pieces.map(({ commit }) => commitLine(commit));
  return lines(
    titledList(`${short(landed.commit)} reverts ${plural(pieces.length, 'commit')}:`, rows, 20),
    pieces.some(({ position }) => position === undefined) &&
      'Some were squashed or rewritten since, so their changes were reverted as they were first made.',
    titledList("Other people's commits from that time stay:", spared.map(commitLine), 10),
    describeGates(landed.gates),
    catchUpAdvice(view.home, landed.before, view.settings().checkout.build, 'This'),
  );
}

function describePlan({ plan }: View, { task: { id }, scope }: Undone, { drop }: Options): string {
  const following = comingAfter(plan().tasks, [id]);
  const later = plan().tasks.filter((task) => following.has(task.id));
  const names = (tasks: readonly Task[]): string => listSome(tasks.map((task) => task.id));
  const [finished, open] = [names(later.filter(({ status }) => status === 'done')), names(later.filter(isOpen))];
  return lines(
    drop ? `Task ${id} is dropped.` : `Task ${id} is open again, and the next run builds it.`,
    scope.dependants.size > 0 && `Reopened with it: ${listSome([...scope.dependants.keys()])}.`,
    drop && open && `These came after it, and will be built without it unless you edit or drop them: ${open}.`,
    finished && `These come after it and stay done: ${finished}. To see whether they still work: harness check --all`,
  );
}

async function undo(id: string, options: Options): Promise<void> {
  const project = requireProject();
  showCommands(project);
  const undone = await undoTask(project, id, {
    ...options,
    confirm: (task, scope) => confirm(task, scope, options),
    say: printError,
  });
  const view = viewOf(project);
  print(lines(describeCode(view, undone, options), describePlan(view, undone, options)));
}

export function define(command: Command): void {
  command
    .description("revert a finished task's commits with a new commit, and reopen it")
    .argument('<id>')
    .option('--drop', 'give the task up instead of reopening it')
    .option('--reason <text>', 'why; its next worker is told', nonEmpty)
    .option('--yes', 'also undo the finished tasks that build on it, without asking')
    .option('--no-revert', 'leave the code as it is, and only reopen or drop the task')
    .action(undo);
}
