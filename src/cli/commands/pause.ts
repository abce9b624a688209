import type { Command } from 'commander';
import { pauseRun } from '../../loop/steering';
import { requireProject } from '../../plan/project';
import { print } from '../../system/stdio';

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
