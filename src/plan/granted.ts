// The permission rules of `harness plan --grant`. They are in the user's settings only until a run ends.

import { join } from 'node:path';
import { isFields, unique } from '../system/collections';
import { BadInput, badFile } from '../system/errors';
import { decodeText } from '../system/files/decode';
import { editBytes } from '../system/files/edit-bytes';
import { readBytes, readCache, relativePath, remove, writeAtomic } from '../system/files/files';
import { removeJsonValue, setJsonValue } from '../system/formats/edit-json';
import { parseJson } from '../system/formats/json';
import { digest } from '../system/text/hash';
import { readOriginals } from './originals';
import type { Project } from './project';

export const LOCAL_SETTINGS = '.claude/settings.local.json';

export function allowedIn(source: string): unknown[] {
  const data = parseJson(source, LOCAL_SETTINGS);
  const permissions = isFields(data) ? (data.permissions ?? {}) : undefined;
  const allowed = isFields(permissions) ? (permissions.allow ?? []) : undefined;
  if (Array.isArray(allowed)) return allowed;
  throw badFile(LOCAL_SETTINGS, 'expected an object in which permissions.allow is a list. Mend it first.');
}

export function withRules(source: string, rules: readonly string[]): string {
  return setJsonValue(source, ['permissions', 'allow'], unique([...allowedIn(source), ...rules]));
}

export const localSettingsText = (bytes: Buffer | undefined): string =>
  bytes ? decodeText(bytes, LOCAL_SETTINGS) : '{}\n';

function permissionsIn(text: string): object | undefined {
  const data = parseJson(text, LOCAL_SETTINGS);
  return isFields(data) && isFields(data.permissions) ? data.permissions : undefined;
}

export function withoutRules(
  bytes: Buffer,
  rules: readonly string[],
  original: Buffer | undefined,
): Buffer | undefined {
  const [now, before] = [localSettingsText(bytes), localSettingsText(original)];
  const allowed = allowedIn(now);
  if (!allowed.some((rule) => rules.includes(rule as string))) return bytes;
  // Granting lays the list out anew, and saves the file as UTF-8.
  if (withRules(before, rules) === now) return original;
  const places = allowed.flatMap((rule, at) => (rules.includes(rule as string) ? [at] : []));
  const isListOurs = places.length === allowed.length && !('allow' in (permissionsIn(before) ?? {}));
  const isAllOurs = isListOurs && !permissionsIn(before) && Object.keys(permissionsIn(now) ?? {}).length === 1;
  const list = ['permissions', 'allow'];
  const paths = isAllOurs ? [['permissions']] : isListOurs ? [list] : places.reverse().map((at) => [...list, at]);
  const rest = editBytes(bytes, (text) => paths.reduce(removeJsonValue, text));
  return !original && /^\s*\{\s*\}\s*$/.test(localSettingsText(rest)) ? undefined : rest;
}

function restingFile({ stateDir, root, commonDir }: Project): string {
  return join(stateDir, `granted-${digest(relativePath(commonDir, root), 8)}.json`);
}

/** The rules that wait for the next run. */
export function restingRules(project: Project): string[] {
  return readCache<string[]>(restingFile(project)) ?? [];
}

/** A file that the user has spoilt is theirs to mend, and must not keep a run from beginning or ending. */
function editSettings(project: Project, edit: (file: string, bytes: Buffer | undefined) => void): void {
  const file = join(project.root, LOCAL_SETTINGS);
  try {
    edit(file, readBytes(file));
  } catch (error) {
    if (!(error instanceof BadInput)) throw error;
  }
}

export function takeGrantBack(project: Project): void {
  editSettings(project, (file, bytes) => {
    const { granted = [], bytes: original } = (bytes && readOriginals(project)(file)) ?? {};
    const allowed = granted.length > 0 ? allowedIn(localSettingsText(bytes)) : [];
    const present = unique(granted).filter((rule) => allowed.includes(rule));
    if (!bytes || present.length === 0) return;
    writeAtomic(restingFile(project), JSON.stringify(present));
    const rest = withoutRules(bytes, present, original);
    if (rest) writeAtomic(file, rest);
    else remove(file);
  });
}

/** Returns whether there were rules to put back. */
export function lendGrant(project: Project): boolean {
  const rules = restingRules(project);
  if (rules.length === 0) return false;
  editSettings(project, (file, bytes) => {
    writeAtomic(file, withRules(localSettingsText(bytes), rules));
    remove(restingFile(project));
  });
  return true;
}
