import { type Command, Option } from 'commander';
import type { Import } from '../../plan/import/assemble';
import { UNITS } from '../../plan/import/vocabulary';
import { requireProject } from '../../plan/project';
import { isOpen, STATUSES } from '../../plan/task';
import { type ImportOptions, importTasks } from '../../planning/import-tasks';
import { unique } from '../../system/collections';
import { firstFew, headline, lines, plural } from '../../system/text/text';
import { answer, JSON_OPTION, type Reading } from '../options';
import { taskJson } from '../present';

function describe({ format, own, found, added, updated, remarks }: Import, dryRun: boolean): string {
  const counts = STATUSES.map(
    (status) => [found.filter((task) => task.status === status).length, status] as const,
  ).filter(([count]) => count > 0);
  const commands = unique([...added, ...updated.map(({ changes }) => changes)].flatMap(({ checks = [] }) => checks));
  const unchecked = added.filter((task) => isOpen(task) && task.checks.length === 0).length;
  return lines(
    `Found ${plural(found.length, 'task')}${own ? '' : ` in ${format}`}: ${counts.map((pair) => pair.join(' ')).join(', ')}.`,
    `${dryRun ? 'Would add' : 'Added'} ${added.length}; ${found.length - added.length} already in the plan${updated.length > 0 ? `, ${updated.length} of them brought up to date` : ''}.`,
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
    .addOption(new Option('--unit <unit>', 'what is one task in a Markdown plan').choices(UNITS))
    .option('--encoding <name>', 'the encoding of a file that has no byte-order mark', 'utf-8')
    .option(...JSON_OPTION)
    .action((file: string, options: Reading & ImportOptions) => {
      const result = importTasks(requireProject(), file, options);
      const { format, unit, found, added, updated, remarks } = result;
      const data = {
        format,
        unit,
        found: found.length,
        added: added.map(({ id }) => id),
        updated: updated.map(({ id }) => id),
        remarks,
        tasks: found.map(taskJson),
      };
      answer(options, data, () => describe(result, options.dryRun === true));
    });
}
