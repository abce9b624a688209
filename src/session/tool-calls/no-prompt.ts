// Lets harness's own commands run without a permission prompt, except those that add a command or a permission.
// A command's allowed-tools cannot do this: they lapse after its first turn, and never reach a subagent.

import { resolve } from 'node:path';
import type { Project } from '../../plan/project';
import { importTasks } from '../../planning/import-tasks';
import { isWithin, realPath } from '../../system/files/files';
import { launcher, shadowingProgram } from '../../system/process/programs';
import type { HookEvent } from '../event';
import { changesChecks } from './controls';

const HARMLESS =
  /^(--help|--version|help|detect|status|list|show|next|plan|spec|context|audit|doctor|add|edit|steer|pause|log|lesson|docs|rules (list|test))( |$)/;
const ADDS_POWER = /^--(grant|fix|try|gates|yes|waive)/;
/** Models put these beside our commands. They only read, and are held to the project's own files. */
const READERS = /^(echo|pwd|ls|cat|head|tail|wc)$/;
const GIT_READER = /^git (status|log|ls-files)( (-\d+|\d+|-n|-s|-sb|--short|--oneline))*$/;

/** One word that the shell takes literally, a separator, or a redirection that writes no file. */
const TOKEN =
  /\s*(?:(2>&1|2>\/dev\/null)(?![^\s;&|])|(&&|\|\||[;|\n])|((?:[\w@%+=:,./-]|'[^']*'|"(?:[^"$`\\!]|\\")*")+)(?![^\s;&|]))/y;

function unquoted(word: string): string {
  const content = (_: string, single?: string, double = ''): string => single ?? double.replaceAll('\\"', '"');
  return word.replace(/'([^']*)'|"((?:[^"\\]|\\")*)"/g, content);
}

/**
 * The commands of a line, if it is so plain that nothing can hide in it. The guard's parser will not do here, since
 * it sees through wrappers such as sudo and npx, which must not be allowed.
 */
function plainCommands(line: string): string[][] | undefined {
  const commands: string[][] = [[]];
  const text = line.trim().replaceAll('\r', '\0');
  for (let at = 0; at < text.length; at = TOKEN.lastIndex) {
    TOKEN.lastIndex = at;
    const [token, , separator, word] = TOKEN.exec(text) ?? [];
    if (!token) return undefined;
    if (separator || /^\s*\n/.test(token)) commands.push([]);
    if (word) commands.at(-1)?.push(unquoted(word));
  }
  return commands.filter((words) => words.length > 0);
}

function ownArguments([program, ...args]: readonly string[]): string[] | undefined {
  if (program === 'harness') return shadowingProgram() ? undefined : args;
  return program === 'node' && args[0] === launcher() ? args.slice(1) : undefined;
}

function importsNoCheck(project: Project, file: string): boolean {
  try {
    return importTasks(project, file, { dryRun: true }).found.every(({ checks }) => checks.length === 0);
  } catch {
    return false;
  }
}

export function needsNoPrompt(project: Project, { command = '', cwd, tool, planMode }: HookEvent): boolean {
  const commands = tool === 'Bash' && !planMode ? (plainCommands(command) ?? []) : [];
  const isInside = (word: string): boolean => isWithin(realPath(resolve(cwd, word)), project.top);
  const isHarmless = (words: readonly string[]): boolean => {
    const args = ownArguments(words);
    const [program = '', ...operands] = words;
    if (program === 'cd' && !args)
      return operands.length === 1 && realPath(resolve(cwd, operands[0] ?? '')) === realPath(cwd);
    if (!args) {
      const staysInside = operands.every((word) => (word.startsWith('-') ? /^-\w+$/.test(word) : isInside(word)));
      return GIT_READER.test(words.join(' ')) || (READERS.test(program) && (program === 'echo' || staysInside));
    }
    const [name = '', first = '', ...more] = args;
    if (more.length === 0 && /^(--help|-h)$/.test(first)) return true;
    if (name === 'init') return first === '--dry-run';
    if (name === 'import') {
      const isOwnFile = !first.startsWith('-') && isInside(first);
      const isPlain = more.length === 0 && commands.length === 1;
      return isOwnFile && (more[0] === '--dry-run' || (isPlain && importsNoCheck(project, resolve(cwd, first))));
    }
    return HARMLESS.test(args.join(' ')) && !changesChecks(args) && !args.some((word) => ADDS_POWER.test(word));
  };
  return commands.some(ownArguments) && commands.every(isHarmless);
}
