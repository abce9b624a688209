// Takes back what `harness plan --grant` added.

import { join } from 'node:path';
import { allowedIn, LOCAL_SETTINGS, localSettingsText, withoutRules } from '../../plan/granted';
import type { Project } from '../../plan/project';
import { BadInput } from '../../system/errors';
import { editBytes, textIn } from '../../system/files/edit-bytes';
import { plural } from '../../system/text/text';
import { EXCLUSION, excludeFile } from '../grant';
import { editOf, type Found, findFiles } from './edits';
import { combine, type Findings } from './findings';
import type { Past } from './past';

/** Every grant has this rule, and a person has no use for it. */
const GRANT_SIGN = 'Bash(harness block *)';

function inSettings(past: Past, found: Found): Findings {
  const { granted: rules = [], bytes: original } = past.noted(found.file) ?? {};
  try {
    const what = `${LOCAL_SETTINGS}: our ${plural(rules.length, 'permission rule')}`;
    const edits = editOf(found, what, (bytes) => withoutRules(bytes, rules, original));
    const isUnnoted =
      !rules.includes(GRANT_SIGN) && allowedIn(localSettingsText(found.before.disk)).includes(GRANT_SIGN);
    const stay = `${LOCAL_SETTINGS}: nothing records which of its rules are ours. Remove those that you do not want`;
    return { edits, stays: isUnnoted ? [stay] : [] };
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
  const settings = combine(...files.map((found) => inSettings(past, found)));
  const isOurs = !isShared && past.noted(excludeFile(project));
  const exclusions = findFiles(project, isOurs ? [excludeFile(project)] : []);
  return combine(...exclusions.map((found) => inExclusions(past, found)), settings);
}
