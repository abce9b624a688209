import type { Command } from 'commander';
import { requireProject } from '../../plan/project';
import { steer } from '../../run/controls';
import { print } from '../../system/process/stdio';
import { nonEmpty } from '../options';

export function define(command: Command): void {
  command
    .description('tell the workers something, now and for the rest of the run')
    .argument('<text>', 'what they should know', nonEmpty)
    .action((text: string) => {
      print(
        steer(requireProject(), text)
          ? 'Workers and reviewers get this after their next tool call, and in every brief.'
          : 'No run is on. The next one gets this in every brief.',
      );
    });
}
