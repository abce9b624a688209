// Keeps what the user asked for, in their own words.

import { join, resolve } from 'node:path';
import { isLocalSetting } from '../plan/local-settings';
import { maskEach } from '../plan/mask';
import { type Project, SPEC_FILE } from '../plan/project';
import { ANSWERS, readSpecText, withRequest } from '../plan/spec';
import type { Request } from '../store/session';
import { BadInput } from '../system/errors';
import { readText } from '../system/files/decode';
import { inspect, realPath, writeAtomic } from '../system/files/files';
import { looksSecret } from '../system/files/secret-names';

/** A request is committed, so it cannot come from such a file. */
export function holdsSecrets(path: string): boolean {
  return [path, realPath(path)].some((name) => looksSecret(name) || (isLocalSetting(name) && !name.endsWith('.md')));
}

/** What was typed after /harness:init, or the text of the file that it names. */
export function readRequest(project: Project, typed: string, cwd: string, warn: (problem: string) => void): string {
  const path = resolve(cwd, typed.trim().replace(/^@?(["']?)(.*)\1$/, '$2'));
  try {
    if (realPath(path) === realPath(join(project.root, SPEC_FILE))) return '';
    return (inspect(path)?.isFile() && !holdsSecrets(path) && readText(path)) || typed;
  } catch (error) {
    // It is no path, or no text file. The planner is given it either way.
    if (error instanceof BadInput && /\.(md|txt)$/i.test(path)) warn(error.message);
    return typed;
  }
}

/** The spec with the request in it. Nothing if it is there already. */
export function specWith(project: Project, request: Request): string | undefined {
  const { words, answers } = maskEach(project, request);
  const before = readSpecText(project.root);
  const asked = words.trim() ? withRequest(before, words) : before;
  const after = answers.length > 0 ? withRequest(asked, answers.join('\n\n'), ANSWERS) : asked;
  return after === before ? undefined : after;
}

/** It is committed with the plan. */
export function keepRequest(project: Project, request: Request): void {
  const text = specWith(project, request);
  if (text) writeAtomic(join(project.root, SPEC_FILE), text);
}
