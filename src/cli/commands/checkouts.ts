import type { Command } from 'commander';
import { checkoutsIn, foldersInUse, removeCheckouts } from '../../checkout/location';
import { requireProject } from '../../plan/project';
import { lines, plural } from '../../system/text/text';
import { answer, fail, JSON_OPTION, type Reading } from '../options';

type Options = Reading & { remove?: boolean; all?: boolean };

function checkouts(options: Options): void {
  const folders = foldersInUse(options.all ? undefined : requireProject());
  if (!options.remove) {
    const paths = folders.flatMap(checkoutsIn);
    answer(options, { checkouts: paths }, () => lines(...paths) || 'There are no checkouts.');
    return;
  }
  const removals = folders.map(removeCheckouts);
  const [removed, left] = [removals.flatMap((one) => one.removed), removals.flatMap((one) => one.left)];
  answer(options, { removed, left }, () =>
    lines(
      `Removed ${plural(removed.length, 'checkout')}.`,
      ...left.map(({ path, reason }) => `Left ${path}: ${reason}.`),
    ),
  );
  if (left.length > 0) fail();
}

export function define(command: Command): void {
  command
    .description('list the checkouts of the judge and the workers, or remove them')
    .option('--remove', 'remove those that are not in use; the next task sets them up again')
    .option('--all', 'those of every project')
    .option(...JSON_OPTION)
    .action(checkouts);
}
