// An agent in one of our checkouts may read the user's tree, and do nothing else there.

import type { Project } from '../plan/project';
import { isWithin, realPath } from '../system/files/files';
import { readFlags } from '../system/shell/flags';
import { type Invocation, resolveFrom, UNKNOWN } from '../system/shell/invocation';
import { effectsOf } from './file-commands';
import { translateOneLiner } from './other-languages';
import { foldersOf } from './own-checkout';

/** These change no file but those that `effectsOf` and their redirections name. */
const READERS =
  /^(|export|echo|printf|pwd|test|\[|ls|stat|file|du|find|cat|head|tail|less|wc|[ef]?grep|rg|jq|sed|awk|sort|uniq|cut|tr|diff|cmp)$/;

/** The path in `--prefix=PATH`, `-CPATH` or `file://PATH`. */
const pathIn = (word: string): string => word.replace(/^([\w.-]+=|-\w)?(file:\/\/)?/, '');

export function isInUsersTree({ source }: Project, path: string): boolean {
  if (!source || path.startsWith(UNKNOWN)) return false;
  const real = realPath(path.replaceAll(UNKNOWN, 'x'));
  return foldersOf(source).some((folder) => isWithin(real, folder));
}

export function worksInUsersTree(project: Project, call: Invocation): boolean {
  if (!project.source) return false;
  const { name, program, args, cwd, env } = call;
  const isUsers = (word: string): boolean => isInUsersTree(project, resolveFrom(cwd, word));
  const written = [...effectsOf(call).flatMap(([, paths]) => paths), ...call.writes.map(({ path }) => path)];
  if (written.some(isUsers)) return true;
  if (READERS.test(name)) return false;
  // The logs are there for any program to read, but git would find the user's repository around them.
  const isOffLimits = (word: string): boolean =>
    isUsers(word) && (name === 'git' || !isWithin(resolveFrom(cwd, word), project.stateDir));
  if (name === 'cp') {
    const { value, operands } = readFlags(args, '-t --target-directory');
    return isUsers(value('-t', '--target-directory') ?? operands.at(-1) ?? '');
  }
  if (name === 'cd' || name === 'pushd') return args.filter((word) => !word.startsWith('-')).some(isOffLimits);
  const gitPaths = Object.entries(env).flatMap(([variable, value]) => (variable.startsWith('GIT_') ? value : []));
  const code = translateOneLiner(call) === undefined ? [] : [...args, call.input.text ?? ''];
  const literals = code.flatMap((text) => text.split(/["'`]/));
  return ['.', program, ...gitPaths, ...literals, ...[...args, ...call.config].map(pathIn)].some(isOffLimits);
}
