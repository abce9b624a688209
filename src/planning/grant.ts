import { join } from 'node:path';
import { checkoutsFolder } from '../checkout/location';
import { evaluatorRules, workerRules } from '../knowledge/permissions';
import { rulePath } from '../knowledge/permissions/everyday';
import { allowedIn, LOCAL_SETTINGS, lendGrant, restingRules, withRules } from '../plan/granted';
import { noteGranted, noteOriginals, readOriginals } from '../plan/originals';
import type { Project } from '../plan/project';
import { isOpen } from '../plan/task';
import { refuseAgent } from '../run/caller';
import type { View } from '../store/view';
import { unique } from '../system/collections';
import { readText } from '../system/files/decode';
import { append, writeAtomic } from '../system/files/files';
import { tryGit } from '../system/git/git';

export const EXCLUSION = `\n**/${LOCAL_SETTINGS}\n`;

export function excludeFile({ commonDir }: Project): string {
  return join(commonDir, 'info', 'exclude');
}

/** The permission rules that the workers of all open tasks need, and the evaluator. */
export function planRules(view: View): string[] {
  const open = view.plan().tasks.filter(isOpen);
  const rules = workerRules(view.home.root, view.settings(), unique(open.flatMap(({ checks }) => checks)));
  if (!view.plan().spec?.requirements.length) return rules;
  // Claude Code lets a command change to a folder that it may read.
  const checkout = `Read(${rulePath(join(checkoutsFolder(view.home), 'evaluator-1'))}/**)`;
  return unique([...rules, ...evaluatorRules(view.home, view.settings()), checkout]);
}

/** Those fit for a settings file. At every start the client warns of each wildcard before a subcommand. */
export function lastingRules(view: View): string[] {
  return planRules(view).filter((rule) => !/^Bash\((?!curl ).*\*.*\w/.test(rule));
}

/** Whether the user's own settings for this project hold these rules already. */
export function isGranted({ home }: View, rules: readonly string[]): boolean {
  try {
    const allowed = allowedIn(readText(join(home.root, LOCAL_SETTINGS), LOCAL_SETTINGS) ?? '{}');
    const granted = [...allowed, ...restingRules(home)];
    return rules.every((rule) => granted.includes(rule));
  } catch {
    // Granting says what is wrong with the file.
    return false;
  }
}

/** Notes which rules are ours. */
function noteGrant(project: Project, file: string, allowed: readonly unknown[], rules: readonly string[]): void {
  const earlier = readOriginals(project)(file)?.granted ?? [];
  const isFirst = !earlier.some((rule) => allowed.includes(rule));
  if (isFirst) noteOriginals(project, [file]);
  const added = rules.filter((rule) => !allowed.includes(rule));
  noteGranted(project, file, added);
}

/** Adds rules to the user's own settings for this project, and keeps that file out of git. */
export function grantRules(view: View, rules: readonly string[]): void {
  refuseAgent(view, 'grant permissions');
  const { home } = view;
  const { root } = home;
  lendGrant(home);
  const file = join(root, LOCAL_SETTINGS);
  const source = readText(file, LOCAL_SETTINGS) ?? '{}\n';
  noteGrant(home, file, allowedIn(source), rules);
  writeAtomic(file, withRules(source, rules));
  if (tryGit(root, ['check-ignore', '--no-index', LOCAL_SETTINGS])) return;
  noteOriginals(home, [excludeFile(home)]);
  append(excludeFile(home), EXCLUSION);
}
