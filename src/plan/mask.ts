// The one door for text from a command or an agent. It is masked as it comes in, before anything cuts or stores it.

import { existsSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { isFields, memoised, unique } from '../system/collections';
import { Refusal } from '../system/errors';
import { MEGABYTE, readText } from '../system/files/decode';
import { inspect, readBytes } from '../system/files/files';
import { isExample, looksSecret } from '../system/files/secret-names';
import { runGit } from '../system/git/git';
import { ignoredIn, untrackedPaths } from '../system/git/read';
import type { Mask, Secret } from '../system/text/secrets';
import { assignmentsIn, occursIn, secretsIn, withoutSecrets } from '../system/text/secrets';
import { localSettingsAmong } from './local-settings';
import type { Project } from './project';
import { usersProject } from './project';

/** Variables that describe the machine or the session. */
const DESCRIBES =
  /^(TERM.*|LANG.*|LC_.*|LS_COLORS|HOSTNAME|TZ|(OLD)?PWD|_|BASH_FUNC_.*|HARNESS_.*|npm_(package|lifecycle|config_user)_.*|.*(PATH|_MODEL|_VERSION|_SESSION_ID)|GITHUB_(SHA|REF.*|REPOSITORY.*|.*_REF))$/;
/** Listing the ignored files takes a process, and a run masks every line of an agent's stream. */
const FRESH_MS = 2000;

/** By the user's tree. A value that has left its file stays, as a checkout may still have it. */
const known = new Map<string, { at: number; secrets: Map<string, Secret> }>();

const isPath = (value: string): boolean => isAbsolute(value) && inspect(value) !== undefined;

function isSecretFile(top: string, path: string): boolean {
  const stats = looksSecret(path) ? inspect(join(top, path)) : undefined;
  return stats?.isFile() === true && stats.size < MEGABYTE;
}

function textOf(path: string): string {
  try {
    return readText(path) ?? '';
  } catch {
    // A program may still read a file that we would refuse.
    return readBytes(path)?.toString() ?? '';
  }
}

function readSecrets(top: string, ignored: readonly string[]): Secret[] {
  const variables = Object.entries(process.env).filter(([name]) => !DESCRIBES.test(name));
  const files = unique([...localSettingsAmong(top, ignored), ...ignored.filter((path) => isSecretFile(top, path))]);
  const settings = files.flatMap((path) => assignmentsIn(textOf(join(top, path))));
  return [
    ...variables.flatMap(([name, value = '']) => (isPath(value) ? [] : secretsIn(name, value, false))),
    ...settings.flatMap(([name, value]) => (isPath(value) ? [] : secretsIn(name, value, true))),
  ];
}

function secretsOf(top: string): Secret[] {
  const entry = known.get(top) ?? { at: 0, secrets: new Map() };
  known.set(top, entry);
  if (Date.now() - entry.at > FRESH_MS && existsSync(join(top, '.git'))) {
    // A .env is as secret when git does not ignore it.
    const uncommitted = [...ignoredIn(top), ...untrackedPaths(top).filter((path) => !isExample(path))];
    for (const secret of readSecrets(top, uncommitted)) entry.secrets.set(secret.value, secret);
    entry.at = Date.now();
  }
  return [...entry.secrets.values()];
}

/** What a commit holds is no secret: "postgres" may be both a password and a word. */
const isCommitted = memoised(
  (top: string, commit: string, value: string) => `${top} ${commit} ${value}`,
  (top, commit, value): boolean => runGit(top, ['grep', '-qF', '-f', '-', commit, '--'], { input: `${value}\n` }).ok,
);

function secretsAmong(project: Project, text: string): Secret[] {
  if (!text) return [];
  const { top } = usersProject(project);
  const present = secretsOf(top).filter((secret) => occursIn(text, secret));
  return present.filter(({ value, isRandom }) => isRandom || !isCommitted(top, 'HEAD', value));
}

/** Takes the values of the environment and of the user's local settings out of a text. */
export function mask(project: Project, text: string): string {
  return withoutSecrets(text, secretsAmong(project, text));
}

/** For a file of settings that must go on working: a time zone stays, and an address loses only its password. */
export function maskSettings(project: Project, text: string): string {
  return withoutSecrets(
    text,
    secretsAmong(project, text).filter(({ isSure }) => isSure),
    'masked',
  );
}

export function maskOf(project: Project): Mask {
  return (text) => mask(project, text);
}

/** The same for every text in some data. */
export function maskEach<T>(project: Project, data: T): T {
  if (typeof data === 'string') return mask(project, data) as T;
  if (Array.isArray(data)) return data.map((item) => maskEach(project, item)) as T;
  if (!isFields(data)) return data;
  return Object.fromEntries(Object.entries(data).map(([key, value]) => [key, maskEach(project, value)])) as T;
}

/** The names of the secrets that some commits add to `start`. `ignored` is from when their task began. */
export function secretsAdded(
  project: Project,
  start: string,
  commits: readonly string[],
  ignored?: readonly string[],
): string[] {
  const { top } = usersProject(project);
  const secrets = readSecrets(top, ignored ?? ignoredIn(top)).filter(({ isRandom }) => isRandom);
  if (secrets.length === 0 || commits.length === 0) return [];
  const log = [
    'log',
    '--no-walk',
    '--patch',
    '--text',
    '--unified=0',
    '--no-ext-diff',
    '--format=%B',
    ...commits,
    '--',
  ];
  const { ok, stdout: text, stderr } = runGit(project.top, log);
  if (!ok) throw new Refusal(`git log failed: ${stderr.trim()}`);
  const added = secrets.filter((secret) => occursIn(text, secret) && !isCommitted(project.top, start, secret.value));
  return unique(added.map(({ name }) => name));
}
