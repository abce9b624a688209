import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { type Command, Option } from 'commander';
import { EXPORTERS } from '../../plan/export';
import { requireProject } from '../../plan/project';
import { viewOf } from '../../store/view';
import { BadInput, Refusal } from '../../system/errors';
import { writeAtomic } from '../../system/files/files';
import { print, writeAll } from '../../system/process/stdio';
import { firstFew, lines, plural, printable } from '../../system/text/text';

export function define(command: Command): void {
  command
    .description('write the plan as feature_list.json, Markdown or CSV')
    .argument('[file]', 'by default standard output')
    .addOption(
      new Option('--format <format>', "by default from the file's ending, else json").choices([
        ...Object.keys(EXPORTERS),
        'md',
      ]),
    )
    .option('--json', 'the same as --format json')
    .option('--force', 'overwrite the file')
    .action(
      (
        file: string | undefined,
        {
          format = /\.(md|csv)$/i.exec(file ?? '')?.[1]?.toLowerCase() ?? 'json',
          force,
        }: { format?: string; force?: boolean },
      ) => {
        const { tasks, problems } = viewOf(requireProject()).plan();
        if (problems.length > 0)
          throw new BadInput(lines('An export would leave these out:', ...firstFew(problems, 5)));
        const text = EXPORTERS[(format === 'md' ? 'markdown' : format) as keyof typeof EXPORTERS](tasks);
        if (!file || file === '-') return writeAll(1, text.split('\r\n').map(printable).join('\r\n'));
        if (existsSync(file) && !force) throw new Refusal(`${file} exists. Add --force to overwrite it.`);
        writeAtomic(resolve(file), text);
        print(`Wrote ${plural(tasks.length, 'task')} to ${file}.`);
      },
    );
}
