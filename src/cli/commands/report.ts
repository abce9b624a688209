import { basename, join, resolve } from 'node:path';
import type { Command } from 'commander';
import { readHistory } from '../../plan/history';
import { requireProject } from '../../plan/project';
import { renderReport } from '../../report/report';
import { liveTasks, viewOf } from '../../store/view';
import { writeAtomic } from '../../system/files/files';
import { answer, JSON_OPTION, type Reading } from '../options';

export function define(command: Command): void {
  command
    .description('write one HTML page on what happened, and print its path')
    .option('-o, --out <file>', 'where; by default in the git folder, so that the tree stays clean')
    .option(...JSON_OPTION)
    .action((options: Reading & { out?: string }) => {
      const view = viewOf(requireProject());
      const { home, state, plan } = view;
      const file = resolve(options.out ?? join(home.stateDir, 'report.html'));
      writeAtomic(
        file,
        renderReport({
          name: basename(home.root),
          tasks: liveTasks(view),
          problems: plan().problems,
          history: readHistory(home),
          lastRun: state.lastRun?.summary,
        }),
      );
      answer(options, { file }, () => file);
    });
}
