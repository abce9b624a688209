import { join } from 'node:path';
import type { Command } from 'commander';
import { workerRules } from '../../knowledge/permissions';
import { requireProject } from '../../plan/project';
import { isOpen } from '../../plan/task';
import { describePlan } from '../../planning/describe-plan';
import { refuseAgent } from '../../run/controls';
import { viewOf } from '../../store/view';
import { isFields, unique } from '../../system/collections';
import { readText } from '../../system/files/decode';
import { append, writeAtomic } from '../../system/files/files';
import { setJsonValue } from '../../system/formats/edit-json';
import { parseJson } from '../../system/formats/json';
import { tryGit } from '../../system/git/git';
import { print } from '../../system/process/stdio';
import { indent, lines, paragraphs, plural } from '../../system/text/text';
import { answer, JSON_OPTION, type Reading, warnOf } from '../options';

const LOCAL_SETTINGS = '.claude/settings.local.json';

export function define(command: Command): void {
  command
    .description('show the open tasks, every command a run executes, and the permissions it needs')
    .option('--grant', `add those permission rules to ${LOCAL_SETTINGS}`)
    .option(...JSON_OPTION)
    .action((options: Reading & { grant?: boolean }) => {
      const view = viewOf(requireProject());
      const { root, commonDir } = view.home;
      const permissions = workerRules(view.home.root, view.settings());
      if (options.grant) {
        refuseAgent(view, 'grant permissions');
        const source = readText(join(root, LOCAL_SETTINGS), LOCAL_SETTINGS) ?? '{}\n';
        const data = parseJson(source, LOCAL_SETTINGS);
        const allowed =
          isFields(data) && isFields(data.permissions) && Array.isArray(data.permissions.allow)
            ? data.permissions.allow
            : [];
        writeAtomic(
          join(root, LOCAL_SETTINGS),
          setJsonValue(source, ['permissions', 'allow'], unique([...allowed, ...permissions])),
        );
        if (!tryGit(root, ['check-ignore', LOCAL_SETTINGS]))
          append(join(commonDir, 'info', 'exclude'), `\n**/${LOCAL_SETTINGS}\n`);
        return print(
          `${LOCAL_SETTINGS} now allows these ${plural(permissions.length, 'rule')}:\n${indent(lines(...permissions))}`,
        );
      }
      const tasks = view
        .plan()
        .tasks.filter(isOpen)
        .map(({ id, title, after, checks }) => ({ id, title, after, checks }));
      warnOf(view.plan().problems);
      answer(options, { tasks, gates: view.settings().gates, permissions }, () =>
        paragraphs(
          describePlan(view),
          `To run without prompts, allow these (harness plan --grant):\n${indent(permissions.join(', '))}`,
        ),
      );
    });
}
