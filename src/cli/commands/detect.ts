import type { Command } from 'commander';
import { detect, hotSpots, ownFiles } from '../../knowledge/detect/detect';
import { findSettingsFolder } from '../../plan/project';
import { realPath } from '../../system/files/files';
import { lines, listSome } from '../../system/text/text';
import { answer, JSON_OPTION, type Reading } from '../options';

export function define(command: Command): void {
  command
    .description("report the project's stack, commands and layout, running none of its code")
    .option(...JSON_OPTION)
    .action(async (options: Reading) => {
      const root = findSettingsFolder('.') ?? realPath('.');
      const files = ownFiles(root);
      const { setup, ...found } = detect(root, files);
      const busiest = hotSpots(root, files);
      const candidates = files
        .filter((file) =>
          /(^|\/)(@?(feature_list|features|prd|tasks|todo|fix_plan|backlog|issues)\.(json|jsonl|md|csv))$/i.test(file),
        )
        .slice(0, 20);
      const taskLists =
        candidates.length > 0 ? (await import('../../plan/import/read-source')).readableLists(root, candidates) : [];
      const row = (label: string, values: readonly (string | undefined)[]): string | false =>
        values[0] !== undefined && `${label}: ${listSome(values.map(String), 12)}`;
      answer(
        options,
        { ...found, hotSpots: busiest, taskLists },
        () =>
          lines(
            row('Languages', found.languages),
            row('Package manager', [found.packageManager]),
            row('Frameworks', found.frameworks),
            row('Workspaces', found.workspaces),
            ...Object.entries(found.commands).map(([purpose, run]) => `Command to ${purpose}: ${run}`),
            row('CI', found.ci),
            row('Agent files', found.agentFiles),
            row('Task lists to import', taskLists),
            row(
              'Folders',
              found.folders.map(({ path, files: count }) => `${path}/ (${count})`),
            ),
            row(
              'Hot spots',
              busiest.map(({ path, commits }) => `${path} (${commits} commits)`),
            ),
          ) || 'Nothing was recognised here.',
      );
    });
}
