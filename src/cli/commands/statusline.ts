import { isatty } from 'node:tty';
import type { Command } from 'commander';
import { findProject } from '../../plan/project';
import { progressOf } from '../../run/progress';
import { viewOf } from '../../store/view';
import { readStandardInput } from '../../system/process/stdio';
import { headline, progressBar } from '../../system/text/text';
import { answer, JSON_OPTION, type Reading } from '../options';

/** Claude Code sends the session's folder on standard input. */
function sessionFolder(): string {
  try {
    const { cwd, workspace } = JSON.parse(isatty(0) ? '{}' : readStandardInput().toString());
    return String(workspace?.current_dir ?? cwd ?? '.');
  } catch {
    return '.';
  }
}

export function define(command: Command): void {
  command
    .description("print one line for Claude Code's status line")
    .option(...JSON_OPTION)
    .action((options: Reading) => {
      const project = findProject('.') ?? findProject(sessionFolder());
      if (!project) return;
      const { total, counts, running, problems } = progressOf(viewOf(project));
      const parts = [
        `${progressBar(counts.done, total, 10)} ${counts.done}/${total}`,
        running.map(({ id }) => id).join(', '),
        counts.blocked && `${counts.blocked} blocked`,
        problems.length && `${problems.length} unreadable`,
      ];
      const line = headline(parts.filter(Boolean).join(' · '), 100);
      answer(options, { line }, () => line);
    });
}
