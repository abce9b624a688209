import type { Command } from 'commander';
import { addGuidance } from '../../loop/guidance';
import { viewOf } from '../../loop/view';
import { requireProject } from '../../plan/project';
import { Refusal } from '../../system/errors';
import { print } from '../../system/stdio';
import { headline } from '../../system/text';
import { nonEmpty } from '../options';

export function define(command: Command): void {
  command
    .description('tell the workers something, now and for the rest of the run')
    .argument('<text>', 'what they should know', nonEmpty)
    .action((text: string) => {
      const project = requireProject();
      if (process.env.HARNESS_RUN) throw new Refusal('Steering is for a person, not for a worker.');
      addGuidance(project, headline(text, 1000));
      print(
        viewOf(project).run
          ? 'Workers get this after their next tool call, and in every brief.'
          : 'No run is on. The next one gets this in every brief.',
      );
    });
}
