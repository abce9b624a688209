// What a person has been shown in this clone, and what they have said yes to. Neither travels with the repository.

import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { unique } from '../system/collections';
import { append, inspect, isWithin, readBytes, readCache, realPath, relativePath } from '../system/files/files';
import { wordsOf } from '../system/shell/invocation';
import { digest } from '../system/text/hash';
import { indent, lines } from '../system/text/text';
import type { Project } from './project';

/** Something in the plan or the settings that runs, or that widens an agent's rights. */
export interface Approvable {
  label: string;
  text: string;
  /** It widens rights, or runs with no command typed. */
  needsYes?: boolean;
  /** The project's scripts that it starts, each with a hash. */
  scripts?: string[];
}

type Answer = 'shown' | 'yes';

const fileOf = ({ stateDir }: Project): string => join(stateDir, 'approvals');

function lineOf({ label, text, needsYes, scripts }: Approvable, answer: Answer): string {
  return `${answer} ${digest(JSON.stringify([needsYes && label, text, scripts]), 32)}`;
}

function lacking(project: Project, items: readonly Approvable[], answer: Answer): Approvable[] {
  const known = new Set(readBytes(fileOf(project))?.toString().split('\n'));
  return items.filter((item) => !known.has(lineOf(item, answer)));
}

function note(project: Project, items: readonly Approvable[], answer: Answer): void {
  const added = lacking(project, items, answer).map((item) => lineOf(item, answer));
  if (added.length > 0) append(fileOf(project), `\n${added.join('\n')}\n`);
}

export const unseen = (project: Project, items: readonly Approvable[]): Approvable[] =>
  lacking(project, items, 'shown');

export function awaitingYes(project: Project, items: readonly Approvable[]): Approvable[] {
  return lacking(
    project,
    items.filter(({ needsYes }) => needsYes),
    'yes',
  );
}

export const noteShown = (project: Project, items: readonly Approvable[]): void => note(project, items, 'shown');

export function noteYes(project: Project, items: readonly Approvable[]): void {
  noteShown(project, items);
  note(project, awaitingYes(project, items), 'yes');
}

/** The project was set up in another clone, and nobody has read any of it in this one. */
export function isNewClone(project: Project): boolean {
  return !existsSync(fileOf(project));
}

const SCRIPT = /\.(sh|bash|[cm]?[jt]s|py|rb|pl)$/;

/** The files that a command may start: each program with its first operand, and any script that it names. */
function pathsIn(root: string, command: string): string[] {
  const bare = command.replace(/["']|\$\{?(PWD|CLAUDE_PROJECT_DIR)\}?\/|(?<=\))\//g, '');
  const simple = bare.split(/[;&|()\n]+/).map(wordsOf);
  const started = simple.flatMap((words) => words.filter((word) => !/^(-|\w+=)/.test(word)).slice(0, 2));
  const modules = [...bare.matchAll(/ -m ([\w.]+)/g)].map(([, name = '']) => `${name.replaceAll('.', '/')}.py`);
  const named = [...started, ...simple.flat().filter((word) => SCRIPT.test(word)), ...modules];
  const folders = ['.', ...simple.flatMap(([program, folder]) => (program === 'cd' && folder) || [])];
  const names = started.includes('make') ? [...named, 'Makefile'] : named;
  return unique(folders.flatMap((folder) => names.map((name) => realPath(resolve(root, folder, name)))));
}

/** A command that starts by itself. The yes is also for the project's scripts that it starts, as they are now. */
export function unpromptedCommand(root: string, label: string, command: string): Approvable {
  const scripts = pathsIn(root, command)
    .filter((path) => isWithin(path, root) && inspect(path)?.isFile() && !path.includes('node_modules'))
    .map((path) => `${relativePath(root, path)} ${digest(readBytes(path) ?? '')}`);
  const manifest = /\b(p?npm|yarn|bun)\b/.test(command) && readCache<{ scripts?: unknown }>(join(root, 'package.json'));
  if (manifest) scripts.push(`package.json ${digest(JSON.stringify(manifest.scripts ?? {}))}`);
  return { label, text: command, needsYes: true, scripts };
}

export function listItems(items: readonly Approvable[]): string {
  const describe = ({ label, text, scripts = [] }: Approvable): string => {
    const names = scripts.map((script) => script.replace(/ \w+$/, ''));
    const own = names.length > 0 ? ` (read ${names.join(', ')} too)` : '';
    return text.includes('\n') ? `${label}${own}:\n${indent(text)}` : `${label}: ${text}${own}`;
  };
  return lines(...items.map(describe));
}

export const YOUR_RIGHTS = "These commands run with your rights, outside Claude Code's permission prompts and sandbox.";
