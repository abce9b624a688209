import { join } from 'node:path';
import type { Project } from '../plan/project';
import { append, inspect, isWithin, relativePath } from '../system/files/files';
import { liesIn } from '../system/files/paths';
import { git, splitOutput } from '../system/git/git';
import { hooksFolder } from '../system/git/read';
import { asPattern } from './clone';
import { copy } from './copy';

const CLAUDE_FILES = ['.claude', '.mcp.json', 'CLAUDE.local.md'];

/**
 * Copies what limits an agent in the user's tree and is in no commit: Claude Code's settings and git's hooks, and a
 * plan that git ignores. Git does not show the copies as changes.
 */
export function copyLimits(home: Project, { top, gitDir }: Project): void {
  const hooks = hooksFolder(home);
  const isInTree = isWithin(hooks, home.top) && hooks !== home.top && !isWithin(hooks, home.commonDir);
  const places = [
    ...CLAUDE_FILES.flatMap((name) => [name, home.prefix + name]),
    ...(isInTree ? [relativePath(home.top, hooks).replace(/\/_$/, '')] : []),
  ];
  const plan = `${home.prefix}.harness`;
  const status = [
    'status',
    '--porcelain',
    '-z',
    '--no-renames',
    '--untracked-files=all',
    '--ignored',
    '--',
    ...places,
    plan,
  ];
  const others = ['', home.prefix].map((prefix) => `:(exclude)${prefix}.claude/worktrees`);
  const entries = splitOutput(git(home.top, [...status, ...others]), '\0');
  const paths = entries
    .filter((entry) => entry.startsWith('!!') || !liesIn(entry.slice(3), plan))
    .map((entry) => entry.slice(3))
    .filter((path) => !path.endsWith('/') && inspect(join(home.top, path)));
  if (paths.length === 0) return;
  const tracked = splitOutput(git(top, ['--literal-pathspecs', 'ls-files', '-z', '--', ...places]), '\0');
  for (const path of paths) copy(join(home.top, path), join(top, path), { moves: [[home.top, top]] });
  append(join(gitDir, 'info/exclude'), paths.map((path) => `${asPattern(path)}\n`).join(''));
  const edited = tracked.filter((path) => paths.includes(path));
  if (edited.length > 0) git(top, ['update-index', '--skip-worktree', '--', ...edited]);
}
