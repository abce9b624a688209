import type { Command } from 'commander';
import { requireProject } from '../../plan/project';
import { addSteering } from '../../store/steering';
import { viewOf } from '../../store/view';
import { Refusal } from '../../system/errors';
import { print } from '../../system/process/stdio';
import { headline } from '../../system/text/text';
import { nonEmpty } from '../options';

export function define(command: Command): void {
  command
    .description('tell the workers something, now and for the rest of the run')
    .argument('<text>', 'what they should know', nonEmpty)
    .action((text: string) => {
      const project = requireProject();
      if (process.env.HARNESS_RUN) throw new Refusal('Steering is for a person, not for a worker.');
      addSteering(project, headline(text, 1000));
      print(
        viewOf(project).run
          ? 'Workers get this after their next tool call, and in every brief.'
          : 'No run is on. The next one gets this in every brief.',
      );
    });
}
