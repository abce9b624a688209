import { basename, dirname, join, sep } from 'node:path';
import { groupBy } from '../system/collections';
import { inspect, isWithin, realPath, relativePath } from '../system/files/files';
import { tryGit } from '../system/git/git';
import { findRepository } from '../system/git/repository';
import { type Invocation, isKnown, resolveFrom, UNKNOWN } from '../system/shell/invocation';
import { listSome } from '../system/text/text';
import {
  discarding,
  type GuardContext,
  type Hazard,
  isTemporary,
  shown,
  touchingSecrets,
  uncommittedIn,
  wholeStatus,
} from './context';
import { losingIgnored } from './ignored-data';

/** `move` and `edit` keep the content, so they matter only outside the project. */
export type Act = 'delete' | 'overwrite' | 'revert' | 'move' | 'edit';

const HARMLESS_DEVICE = /^\/dev\/(null|zero|u?random|tty|std(in|out|err)|(fd|pts|shm|tcp|udp)\/.*)$/;

const REPLACEABLE_IN_GIT = /\.lock$|\/\.git\/(hooks(\/|$)|info\/)|\/node_modules\//;

/** Where an act lands. Deleting or moving a link affects the link; anything else goes through it. */
function landing(path: string, word: string, act: Act): string {
  if (!isKnown(path)) {
    const known = path.slice(0, path.indexOf(UNKNOWN));
    return join(realPath(dirname(`${known}x`)), path.slice(dirname(`${known}x`).length));
  }
  const followsLink = (act !== 'delete' && act !== 'move') || /\/\.?$/.test(word);
  return followsLink ? realPath(path) : join(realPath(dirname(path)), basename(path));
}

function inRepository(context: GuardContext, call: Invocation, paths: readonly string[], act: Act): Hazard[] {
  const { top, commonDir } = context.project;
  const present = paths.filter((path) => !isKnown(path) || inspect(path));
  const isGitData = (path: string): boolean =>
    /(^|\/)\.git(\/|$)/.test(relativePath(top, path)) && !REPLACEABLE_IN_GIT.test(path.replaceAll(sep, '/'));
  if (
    act !== 'edit' &&
    present.some((path) => isKnown(path) && (path === top || isWithin(commonDir, path) || isGitData(path)))
  ) {
    return [
      {
        class: 'history',
        loss: "destroy the repository's own data in .git, with every unpushed commit",
        safer: 'Name the files to remove, and leave .git in place.',
      },
    ];
  }
  if (act === 'move' || act === 'edit' || present.length === 0) return [];
  const repositoryOf = (path: string): string =>
    (isKnown(path) ? findRepository(dirname(path))?.top : undefined) ?? top;
  const specOf = (root: string, path: string): string =>
    isKnown(path) ? `:(literal)${relativePath(root, path)}` : path.slice(root.length + 1).replace(/\0.+/s, '$&*');
  return [...groupBy(present, repositoryOf)].flatMap(([root, targets]) => {
    const specs = targets.map((path) => specOf(root, path));
    const whole = targets.every(isKnown) ? wholeStatus(context, root, targets.length) : undefined;
    const named = new Set(targets);
    const isTargeted = (path: string): boolean =>
      named.has(path) || (path !== dirname(path) && isTargeted(dirname(path)));
    const status =
      whole?.filter(({ path, ignored }) => ignored || isTargeted(path)) ?? uncommittedIn(root, specs, true);
    const files = status.filter(({ ignored }) => !ignored);
    const ignored = status.filter((file) => file.ignored && isTargeted(dirname(file.path))).map(({ path }) => path);
    const isScratch = (): boolean =>
      files.every(({ untracked }) => untracked) &&
      targets.length <= 500 &&
      !tryGit(root, ['ls-files', '--', ...specs.map((spec) => spec.replaceAll(UNKNOWN, '*'))]);
    return [
      ...discarding(
        context,
        call.chain,
        files,
        act === 'overwrite' || (act === 'delete' && files.length > 0 && isScratch()),
      ),
      ...touchingSecrets(context, ignored, 'delete'),
      ...losingIgnored(context, call.chain, status, targets),
    ];
  });
}

/** What would be lost by an act on the paths that these words name. */
export function hazardsAt(context: GuardContext, call: Invocation, words: readonly string[], act: Act): Hazard[] {
  const hazards: Hazard[] = [];
  const inside: string[] = [];
  const outside: string[] = [];
  for (const word of words.filter(Boolean)) {
    // A lone unknown is most likely a file that a listing found here.
    const path = resolveFrom(call.cwd, word.startsWith(UNKNOWN) && !word.includes('/') ? `./${word}` : word);
    // The worst is assumed of a path that cannot be told, except in a script, or for a write with no known folder.
    const hasNoFolder = word.startsWith(UNKNOWN) || path.startsWith(UNKNOWN);
    if (!isKnown(path) && (call.indirect || (act !== 'delete' && hasNoFolder))) continue;
    if (path.startsWith(UNKNOWN)) {
      hazards.push({
        class: 'outside',
        loss: `delete a path that cannot be told before the command runs (${shown(context, path)})`,
        safer: 'Write the path out.',
      });
    } else if (HARMLESS_DEVICE.test(path)) continue;
    else if (path.startsWith('/dev/'))
      hazards.push({
        class: 'devices',
        loss: `wipe the device ${shown(context, path)}`,
        safer: 'Write to an image file in the temp folder.',
      });
    else {
      const target = landing(path, word, act);
      if (isWithin(target, context.project.top)) inside.push(target);
      else if (!isTemporary(context, target)) outside.push(shown(context, target));
      hazards.push(...touchingSecrets(context, [path], act === 'delete' ? 'delete' : 'write or move'));
    }
  }
  if (outside.length > 0) {
    const loss = `${act === 'delete' || act === 'move' ? act : 'overwrite'} ${listSome(outside, 4)}, outside the project`;
    hazards.push({
      class: 'outside',
      loss,
      safer: 'Work inside the project or the temp folder, and leave the rest to the user.',
    });
  }
  return [...hazards, ...inRepository(context, call, inside, act)];
}
