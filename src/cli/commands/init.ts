import { type Command, InvalidArgumentError } from 'commander';
import { createPatch } from 'diff';
import { describeGates } from '../../knowledge/detect/gates/describe-gates';
import { noteShown } from '../../plan/approvals';
import { SETUP_SCRIPT } from '../../plan/project';
import { type Gate, readSettings } from '../../plan/settings';
import { isChange, plannedEdits, rootFor, setUp } from '../../planning/init-project';
import { realPath } from '../../system/files/files';
import { print } from '../../system/process/stdio';
import { lines } from '../../system/text/text';
import { installGitHook } from '../../verify/git-hook';
import { judgeItems } from '../../verify/judge-items';

function gate(value: string, earlier: Gate[] = []): Gate[] {
  const [, name, run] = /^\s*([^=\s]+)\s*=\s*(\S.*)$/s.exec(value) ?? [];
  if (!name || !run) throw new InvalidArgumentError('Write it as NAME=COMMAND, such as test="npm test".');
  return [...earlier.filter((other) => other.name !== name), { name, run: run.trim() }];
}

export function define(command: Command): void {
  command
    .description('set the project up and commit its own files; safe to repeat')
    .option('--gate <NAME=COMMAND>', 'a gate; without any, they are detected', gate)
    .option('--git-hook', "also run the gates in git's pre-push hook")
    .option('--dry-run', 'show the diff and write nothing')
    .action(({ gate: gates = [], gitHook, dryRun }: { gate?: Gate[]; gitHook?: boolean; dryRun?: boolean }) => {
      const root = rootFor(realPath(process.cwd()));
      if (dryRun) {
        const patches = plannedEdits(root, gates)
          .filter(isChange)
          .map(({ update, before, after }) => createPatch(update.path, before?.toString() ?? '', after.toString()));
        return print(patches.join('').trimEnd() || 'Nothing would change.');
      }
      const { project, written, uncommitted, leftOut, madeRepository } = setUp(root, gates);
      const { gates: all, checkout, notify } = readSettings(root);
      // It prints the gates. Of an init.sh that was there before, it says nothing.
      const items = judgeItems(project, { gates: all, checkout });
      noteShown(
        project,
        items.filter(({ label }) => written.includes(SETUP_SCRIPT) || !label.includes(SETUP_SCRIPT)),
      );
      print(
        lines(
          madeRepository,
          written.length > 0 ? `Wrote ${written.join(', ')}.` : 'Everything is up to date.',
          uncommitted.length > 0 &&
            `Not committed, being ignored or holding your own changes too: ${uncommitted.join(', ')}`,
          checkout.build && `Each commit is built with: ${checkout.build}`,
          ...describeGates(all, leftOut),
          all.length === 0 && 'No gate yet. Add one: harness init --gate test="COMMAND"',
          notify && `You are notified with: ${notify}`,
          gitHook && `The gates run in ${installGitHook(project)}`,
        ),
      );
    });
}
