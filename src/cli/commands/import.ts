import type { Command } from 'commander';
import { assembleImport, type Import } from '../../plan/import/assemble';
import { readSource } from '../../plan/import/read-source';
import { requireProject } from '../../plan/project';
import { isOpen, STATUSES } from '../../plan/task';
import { addTasks, assertFit } from '../../planning/add-tasks';
import { requirePerson } from '../../run/controls';
import { transact } from '../../store/transaction';
import { viewOf } from '../../store/view';
import { unique } from '../../system/collections';
import { firstFew, headline, lines, plural } from '../../system/text/text';
import { answer, JSON_OPTION, type Reading } from '../options';
import { taskJson } from '../present';

function describe({ format, found, added, updated, remarks }: Import, dryRun: boolean): string {
  const counts = STATUSES.map(
    (status) => [found.filter((task) => task.status === status).length, status] as const,
  ).filter(([count]) => count > 0);
  const commands = unique([...added, ...updated.map(({ changes }) => changes)].flatMap(({ checks = [] }) => checks));
  const unchecked = added.filter((task) => isOpen(task) && task.checks.length === 0).length;
  return lines(
    `Found ${plural(found.length, 'task')} in ${format}: ${counts.map((pair) => pair.join(' ')).join(', ')}.`,
    `${dryRun ? 'Would add' : 'Added'} ${added.length}; ${found.length - added.length} already in the plan, ${updated.length} of them brought up to date.`,
    ...remarks,
    commands.length > 0 &&
      lines(
        'Checks that a run will execute:',
        ...firstFew(
          commands.map((run) => `  $ ${headline(run, 160)}`),
          10,
        ),
      ),
    unchecked > 0 && `Open tasks with no executable check: ${unchecked}. /harness:init adds checks.`,
    dryRun && 'Nothing was written.',
  );
}

export function define(command: Command): void {
  command
    .description("add many tasks, from our JSON or another tool's list; all or nothing")
    .argument('<file>', 'a file, a folder of task files, or - for standard input')
    .option('--dry-run', 'show what would be imported and write nothing')
    .option('--encoding <name>', 'the code page of a file that is not Unicode')
    .option(...JSON_OPTION)
    .action((file: string, options: Reading & { dryRun?: boolean; encoding?: string }) => {
      const project = requireProject();
      const guesses: string[] = [];
      const source = readSource(file, { encoding: options.encoding, onGuess: (guess) => guesses.push(guess) });
      const name = file === '-' ? 'standard input' : file;
      const preview = (view = viewOf(project)): Import => {
        const planned = assembleImport(source, view.plan().tasks, name);
        if (options.dryRun) assertFit(view, planned.added);
        return { ...planned, remarks: [...guesses, ...planned.remarks] };
      };
      const result = options.dryRun
        ? preview()
        : transact(project, (transaction, view) => {
            const planned = preview(view);
            if (planned.updated.length > 0) requirePerson(view, 'change a task that is in the plan');
            addTasks(transaction, planned.added);
            for (const { id, changes } of planned.updated) transaction.editTask(id, changes);
            return planned;
          });
      const { format, found, added, updated, remarks } = result;
      const data = {
        format,
        found: found.length,
        added: added.map(({ id }) => id),
        updated: updated.map(({ id }) => id),
        remarks,
        tasks: found.map(taskJson),
      };
      answer(options, data, () => describe(result, options.dryRun === true));
    });
}
