import { isatty } from 'node:tty';
import { awaitingYes, isNewClone, noteYes } from '../plan/approvals';
import type { Project } from '../plan/project';
import type { Task } from '../plan/task';
import { checkItems, itemsOf, takeUnseen, tasksOfRun } from '../run/approval';
import { settingsFaults, viewOf } from '../store/view';
import { Refusal } from '../system/errors';
import { resolveCommit } from '../system/git/git';
import { print, printError } from '../system/process/stdio';
import { judgeItems } from '../verify/judge-items';
import { saysYes } from './ask';

/** For a typed command that runs the gates, and the checks of these tasks: prints first what is new in this clone. */
export function showCommands(project: Project, isWanted: (task: Task) => boolean = () => false, start?: string): void {
  const view = viewOf(project);
  // A run has shown them all. Spoilt settings are reported where they are needed.
  if (view.run || settingsFaults(view).length > 0) return;
  const ofJudge = judgeItems(project, view.settings(), resolveCommit(project.top, 'HEAD'), start);
  const news = takeUnseen(project, [...ofJudge, ...checkItems(view.plan().tasks.filter(isWanted))]);
  if (news) printError(news);
}

/** Before agents are started: prints what is new, and gets the yes for what needs one. */
export async function approveRun(project: Project, { yes, only }: { yes?: boolean; only?: string }): Promise<void> {
  const view = viewOf(project);
  // It will be refused, as one is at work.
  if (view.run) return;
  const items = itemsOf(view, tasksOfRun(view, only));
  const needsYes = awaitingYes(project, items).length > 0 || (isNewClone(project) && isatty(0));
  const news = takeUnseen(project, items);
  if (news) print(news);
  if (news && needsYes && !yes && !(await saysYes('Approve them and start?')))
    throw new Refusal('Nothing was started. To approve them, add --yes.');
  noteYes(project, items);
}
