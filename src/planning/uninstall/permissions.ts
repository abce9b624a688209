// Takes back what `harness plan --grant` added.

import { join } from 'node:path';
import { evaluatorRules, workerRules } from '../../knowledge/permissions';
import { allowedIn, LOCAL_SETTINGS, localSettingsText, withoutRules } from '../../plan/granted';
import type { Project } from '../../plan/project';
import { parseSettings, readSettings, type Settings } from '../../plan/settings';
import { viewOf } from '../../store/view';
import { BadInput } from '../../system/errors';
import { editBytes, textIn } from '../../system/files/edit-bytes';
import { plural } from '../../system/text/text';
import { EXCLUSION, excludeFile, grantSignIn } from '../grant';
import { editOf, type Found, findFiles } from './edits';
import { combine, type Findings } from './findings';
import type { Past } from './past';

/** What a grant starts with, in its order. */
const OPENING = [/^Edit\(\.\/\*\*\)$/, /^(Read|Edit)\(\/\//, /^Bash\(git /, /^Bash\(harness /];

function settingsOrDefaults(root: string): Settings {
  try {
    return readSettings(root);
  } catch {
    return parseSettings('{}');
  }
}

/**
 * Earlier releases noted nothing. A grant appends its rules in a known order, so those that the user had before stand
 * in front of it. Of the rest, it takes those that harness would grant today.
 */
function grantedEarlier(project: Project, allowed: readonly unknown[]): string[] {
  const rules = allowed.map(String);
  let start = grantSignIn(rules);
  if (start < 0) return [];
  const settings = settingsOrDefaults(project.root);
  const checks = viewOf(project)
    .plan()
    .tasks.flatMap((task) => task.checks);
  const known = new Set([...workerRules(project.root, settings, checks), ...evaluatorRules(project, settings)]);
  const rank = (at: number): number => OPENING.findIndex((pattern) => pattern.test(rules[at] ?? ''));
  while (known.has(rules[start - 1] ?? '') && rank(start - 1) >= 0 && rank(start - 1) <= rank(start)) start--;
  return rules.slice(start).filter((rule) => known.has(rule) || /^Read\(.*\/evaluator-1\/\*\*\)$/.test(rule));
}

function inSettings(project: Project, past: Past, found: Found): Findings {
  const { disk, committed } = found.before;
  try {
    const isMarked = (bytes: Buffer): boolean => grantSignIn(allowedIn(localSettingsText(bytes))) >= 0;
    const original = past.originalOf(found, isMarked);
    const newest = [disk, committed].find((bytes) => bytes && isMarked(bytes));
    const rules = original.granted ?? grantedEarlier(project, allowedIn(localSettingsText(newest)));
    const what = `${LOCAL_SETTINGS}: our ${plural(rules.length, 'permission rule')}`;
    const edits = editOf(found, what, (bytes) => withoutRules(bytes, rules, original.bytes));
    const isUnsure =
      !original.granted && edits.some(({ after }) => allowedIn(localSettingsText(after.disk)).length > 0);
    return { edits, stays: isUnsure ? [`${LOCAL_SETTINGS}: the other rules are not known to be ours`] : [] };
  } catch (error) {
    if (!(error instanceof BadInput)) throw error;
    return { stays: [`${error.message} Any rules of ours are still in it.`] };
  }
}

function inExclusions(past: Past, found: Found): Findings {
  const noted = past.noted(found.file);
  const edits = editOf(found, `${found.path}: our line`, (bytes) => {
    const count = (text: string): number => text.split(EXCLUSION).length;
    if (count(textIn(bytes)) <= count(textIn(noted?.bytes))) return bytes;
    const rest = editBytes(bytes, (text) => {
      const [head = '', ...parts] = text.split(EXCLUSION);
      // Our first line break may have ended a line of the user's, which must not run into their next.
      return parts.reduce((kept, part) => kept + (/[^\n]$/.test(kept) && part ? '\n' : '') + part, head);
    });
    return rest.length === 0 && noted && !noted.bytes ? undefined : rest;
  });
  return { edits };
}

/** `isShared` leaves the line that keeps the settings of other projects and worktrees out of git. */
export function inPermissions(project: Project, past: Past, isShared: boolean): Findings {
  const files = findFiles(project, [join(project.root, LOCAL_SETTINGS)]);
  const settings = combine(...files.map((found) => inSettings(project, past, found)));
  // An earlier release added its line unnoted. Where a grant was noted and the line was not, it is the user's.
  const wasGrantedEarlier = settings.edits.some(({ file }) => !past.noted(file));
  const isOurs = !isShared && (wasGrantedEarlier || past.noted(excludeFile(project)));
  const exclusions = findFiles(project, isOurs ? [excludeFile(project)] : []);
  return combine(...exclusions.map((found) => inExclusions(past, found)), settings);
}
