import type { Command } from 'commander';
import { clientVersionText } from '../../hosts/process/client-program';
import { findProject } from '../../plan/project';
import type { Diagnosis } from '../../planning/doctor/diagnosis';
import { doctor } from '../../planning/doctor/doctor';
import { printError } from '../../system/process/stdio';
import { lines } from '../../system/text/text';
import { showCommands } from '../approve';
import { answer, fail, JSON_OPTION, type Reading } from '../options';

function row({ name, level, detail }: Diagnosis): string {
  const label = `${(level === 'fail' ? 'FAIL' : level).padEnd(5)} ${name.padEnd(9)}`;
  return label + detail.replaceAll('\n', `\n${' '.repeat(label.length)}`);
}

export function define(command: Command): void {
  command
    .description("check the machine, the project and the project's own hooks")
    .option('--fix', 'mend what is certain')
    .option('--gates', "run the gates in the judge's checkout, and see whether each can fail")
    .option(...JSON_OPTION)
    .action(async (options: Reading & { fix?: boolean; gates?: boolean }) => {
      const say = options.json ? () => {} : printError;
      const project = options.gates && findProject('.');
      if (project) showCommands(project);
      const report = await doctor({ ...options, clientVersionText, say });
      answer(options, report, () => lines(...report.checks.map(row)));
      if (!report.ok) fail();
    });
}
