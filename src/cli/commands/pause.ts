import type { Command } from 'commander';
import { requireProject } from '../../plan/project';
import { pauseRun } from '../../run/controls';
import { print } from '../../system/process/stdio';

export function define(command: Command): void {
  command.description('end the run once the agents at work have finished').action(() => {
    const ended = pauseRun(requireProject());
    print(
      ended === undefined
        ? 'No run is on.'
        : ended
          ? 'The run is paused.'
          : 'The run will pause when the agents at work have finished.',
    );
  });
}
