import type { Command } from 'commander';
import { requireProject } from '../../plan/project';
import { recordLesson } from '../../run/handover';
import { answer, JSON_OPTION, nonEmpty, type Reading, repeatable } from '../options';

type Options = Reading & Record<'symptom' | 'cause' | 'prevention', string> & { path?: string[]; keyword?: string[] };

export function define(command: Command): void {
  command
    .description('record what went wrong, so that later workers avoid it')
    .requiredOption('--symptom <text>', 'what was seen', nonEmpty)
    .requiredOption('--cause <text>', 'why it happened', nonEmpty)
    .requiredOption('--prevention <text>', 'what to do instead', nonEmpty)
    .option('--path <glob>', 'files that it concerns, from the project root', repeatable)
    .option('--keyword <word>', 'a word that makes it relevant to a task', repeatable)
    .option(...JSON_OPTION)
    .action((options: Options) => {
      const { file, count } = recordLesson(requireProject(), {
        ...options,
        paths: options.path ?? [],
        keywords: options.keyword ?? [],
      });
      answer(options, { file, count }, () =>
        count > 1 ? `This is a repeat: ${file} now has a count of ${count}.` : `Recorded and committed ${file}`,
      );
    });
}
