import type { Command } from 'commander';
import { listRules } from '../../knowledge/permissions';
import { requireProject } from '../../plan/project';
import { isOpen } from '../../plan/task';
import { describePlan } from '../../planning/describe-plan';
import { grantRules, LOCAL_SETTINGS, lastingRules } from '../../planning/grant';
import { viewOf } from '../../store/view';
import { print } from '../../system/process/stdio';
import { indent, paragraphs, plural } from '../../system/text/text';
import { answer, JSON_OPTION, type Reading, warnOf } from '../options';

export function define(command: Command): void {
  command
    .description('show the open tasks, every command a run executes, and the permissions it needs')
    .option('--grant', `add those permission rules to ${LOCAL_SETTINGS}`)
    .option(...JSON_OPTION)
    .action((options: Reading & { grant?: boolean }) => {
      const view = viewOf(requireProject());
      const permissions = lastingRules(view);
      const listed = indent(listRules(permissions));
      if (options.grant) {
        grantRules(view, permissions);
        return print(`${LOCAL_SETTINGS} now allows these ${plural(permissions.length, 'rule')}:\n${listed}`);
      }
      const tasks = view
        .plan()
        .tasks.filter(isOpen)
        .map(({ id, title, after, checks }) => ({ id, title, after, checks }));
      warnOf(view.plan().problems);
      answer(options, { tasks, gates: view.settings().gates, permissions }, () =>
        paragraphs(describePlan(view), `To spare most prompts, allow these (harness plan --grant):\n${listed}`),
      );
    });
}
