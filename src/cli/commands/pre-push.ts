import type { Command } from 'commander';
import { findProject } from '../../plan/project';
import { viewOf } from '../../store/view';
import { Refusal } from '../../system/errors';
import { resolveCommit } from '../../system/git/git';
import { printError, readStandardInput } from '../../system/process/stdio';
import { gatePush } from '../../verify/push-gates';
import { showCommands } from '../approve';

export function define(command: Command): void {
  command
    .description("what git's pre-push hook calls")
    .argument('<folder>')
    .action(async (folder: string) => {
      const project = findProject(folder);
      if (!project) return;
      const updates = readStandardInput()
        .toString()
        .split('\n')
        .map((line) => line.split(' '));
      const commits = updates.flatMap(
        ([, local, target]) =>
          (local && target && !target.startsWith('refs/harness/') && resolveCommit(project.top, local)) || [],
      );
      showCommands(project);
      const view = viewOf(project);
      const { refusal, remarks } = await gatePush(project, view.settings(), commits, view.run !== undefined);
      for (const remark of remarks) printError(remark);
      if (refusal) throw new Refusal(refusal);
    });
}
