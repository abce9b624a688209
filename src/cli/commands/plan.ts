import type { Command } from 'commander';
import { listRules } from '../../knowledge/permissions';
import { awaitingYes, noteYes } from '../../plan/approvals';
import { LOCAL_SETTINGS } from '../../plan/granted';
import { requireProject } from '../../plan/project';
import { isOpen } from '../../plan/task';
import { describePlan, showPlan } from '../../planning/describe-plan';
import { grantRules, isGranted, lastingRules } from '../../planning/grant';
import { itemsOf, tasksOfRun } from '../../run/approval';
import { refuseAgent } from '../../run/caller';
import { describeTried, isFaulty, tryChecks } from '../../run/try-checks';
import { readSession } from '../../store/session';
import { type View, viewOf } from '../../store/view';
import { print } from '../../system/process/stdio';
import { indent, paragraphs, plural } from '../../system/text/text';
import { showCommands } from '../approve';
import { answer, fail, JSON_OPTION, type Reading, warnOf } from '../options';

async function tryPlan(view: View, options: Reading): Promise<void> {
  refuseAgent(view, "try the plan's checks");
  showCommands(view.home, isOpen);
  const tried = await tryChecks(view.home);
  answer(options, tried, () => describeTried(tried));
  if (tried.some(isFaulty)) fail();
}

function offerRules(view: View, rules: readonly string[]): string | false {
  if (isGranted(view, rules)) return 'The permissions that it needs are granted.';
  const session = process.env.CLAUDE_CODE_SESSION_ID;
  const wouldPrompt = !session || !readSession(view.home, session).neverPrompts;
  return wouldPrompt && `To spare most prompts, allow these (harness plan --grant):\n${indent(listRules(rules))}`;
}

async function plan(options: Reading & { grant?: boolean; try?: boolean; yes?: boolean }): Promise<void> {
  const view = viewOf(requireProject());
  const items = itemsOf(view, tasksOfRun(view));
  if (options.yes) {
    refuseAgent(view, 'approve commands');
    noteYes(view.home, items);
  }
  if (options.try) await tryPlan(view, options);
  if (options.try && !options.grant) return;
  const permissions = lastingRules(view);
  if (options.grant) {
    grantRules(view, permissions);
    const granted = `${LOCAL_SETTINGS} now allows these ${plural(permissions.length, 'rule')}`;
    return print(
      `${granted}. They are taken out when a run ends, and put back for the next:\n${indent(listRules(permissions))}`,
    );
  }

  const tasks = view
    .plan()
    .tasks.filter(isOpen)
    .map(({ id, title, after, checks }) => ({ id, title, after, checks }));
  warnOf(view.plan().problems);
  const { gates, notify = null } = view.settings();
  const waiting = awaitingYes(view.home, items);
  const commands = items.map((item) => ({ label: item.label, text: item.text, awaitsYes: waiting.includes(item) }));
  answer(options, { tasks, gates, notify, permissions, commands }, () =>
    paragraphs(
      // In Claude Code it is the model that reads this.
      (process.env.CLAUDECODE ? describePlan : showPlan)(view),
      waiting.length > 0 && 'To give your yes: harness plan --yes',
      options.yes && 'All of it is approved in this clone.',
      offerRules(view, permissions),
    ),
  );
}

export function define(command: Command): void {
  command
    .description('show the open tasks, everything that runs or widens rights, and the permissions a run needs')
    .option('--yes', 'approve all of it in this clone')
    .option('--grant', `add those permission rules to ${LOCAL_SETTINGS}, for the length of a run`)
    .option('--try', 'run each check once, and name those that already pass or cannot be parsed')
    .option(...JSON_OPTION)
    .action(plan);
}
