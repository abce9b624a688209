// Everything in the plan and the settings that runs or widens rights, and the one approval that each clone gives it.

import type { Approvable } from '../plan/approvals';
import { awaitingYes, listItems, noteShown, unpromptedCommand, unseen, YOUR_RIGHTS } from '../plan/approvals';
import { guardItems } from '../plan/guard-approval';
import type { Project } from '../plan/project';
import type { Settings } from '../plan/settings';
import type { Task } from '../plan/task';
import { loadRules } from '../rules/load-rules';
import { failsClosed } from '../rules/rule';
import { ruleItem } from '../rules/run-rule';
import { notifyItem } from '../store/notify';
import type { View } from '../store/view';
import { isFields } from '../system/collections';
import { Refusal } from '../system/errors';
import { resolveCommit } from '../system/git/git';
import { indent, lines, paragraphs } from '../system/text/text';
import { judgeItems } from '../verify/judge-items';

function serverItem(root: string, name: string, server: unknown): Approvable {
  const { command, args } = isFields(server) ? server : {};
  const item = unpromptedCommand(root, `MCP server ${name}`, [command ?? [], args ?? []].flat().join(' '));
  return { ...item, text: JSON.stringify(server) };
}

function widenings({ runner }: Settings): Approvable[] {
  const { permissionMode, allow, sandbox } = runner;

  const texts = {
    'permission mode': permissionMode === 'auto' || permissionMode === 'bypassPermissions' ? permissionMode : '',
    'agents may also use': allow.join(', '),
    sandbox: sandbox ? JSON.stringify(sandbox) : '',
  };
  return Object.entries(texts).flatMap(([label, text]) => (text ? { label, text, needsYes: true } : []));
}

export function checkItems(tasks: readonly Task[]): Approvable[] {
  return tasks.flatMap(({ id, checks }) => checks.map((text) => ({ label: `check of ${id}`, text })));
}

/** All of it, with the checks of these tasks. */
export function itemsOf({ home, settings }: View, tasks: readonly Task[]): Approvable[] {
  const { root, top } = home;
  const { smoke, notify, runner } = settings();
  const rules = loadRules(root).filter(({ enabled, action, run }) => enabled && action === 'run' && run);
  return [
    ...judgeItems(home, settings(), resolveCommit(top, 'HEAD')),
    ...(smoke ? [{ label: 'smoke', text: smoke }] : []),
    ...checkItems(tasks),
    ...(notify ? [notifyItem(root, notify)] : []),
    ...rules.map((rule) => ruleItem(root, rule)),
    ...Object.entries(runner.mcpServers ?? {}).map(([name, server]) => serverItem(root, name, server)),
    ...widenings(settings()),
    ...guardItems(settings()),
  ];
}

/** The tasks whose checks a run may execute: the one of a small job, or all. */
export function tasksOfRun({ plan }: View, only?: string): Task[] {
  return plan().tasks.filter(({ id, status }) => id === (only ?? id) && status !== 'dropped');
}

/** What is new in this clone, as words for a person who is then taken to have seen it. Empty if nothing is. */
export function takeUnseen(home: Project, items: readonly Approvable[]): string {
  const waiting = awaitingYes(home, items);
  const fresh = unseen(home, items).filter(({ needsYes }) => !needsYes);
  noteShown(home, items);
  return paragraphs(
    fresh.length > 0 && lines('New in this clone:', indent(listItems(fresh)), YOUR_RIGHTS),
    waiting.length > 0 &&
      lines('These widen what agents may do, or run by themselves, and need your yes:', indent(listItems(waiting))),
  );
}

/** No host can start a run without the yes, nor with a rule that would stop every call. */
export function assertApproved(view: View): void {
  const waiting = awaitingYes(view.home, itemsOf(view, []));
  if (waiting.length > 0)
    throw new Refusal(lines('These need your yes:', indent(listItems(waiting)), 'To give it: harness plan --yes'));
  const broken = loadRules(view.home.root).find(failsClosed);
  if (broken) throw new Refusal(`${broken.file} is there to stop something, and cannot be read: ${broken.problems[0]}`);
}
