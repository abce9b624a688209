// The hook's fast path loads this, so it must stay clear of the shell parser.

import { basename, dirname, join, resolve } from 'node:path';
import { type Project, projectAt } from '../plan/project';
import { isWithin, listFolder, readBytes, realPath } from '../system/files/files';
import type { Repository } from '../system/git/repository';

/** A parent folder, a variable, a drive or an absolute path. */
const LEADS_OUT = /\.\.|[~$:]|(^|[^\w.]|-\w)\//;

/** A client that was started in one of our checkouts works for that one, wherever its shell has gone since. */
export function ownProject(project: Project): Project {
  const folder = process.env.CLAUDE_PROJECT_DIR;
  const started = folder && folder !== project.root ? projectAt(realPath(folder)) : undefined;
  return started?.source ? started : project;
}

/** All worktrees of a repository, and the main one with its data. */
export function foldersOf({ top, commonDir }: Repository): string[] {
  const records = join(commonDir, 'worktrees');
  const linked = listFolder(records).flatMap((name) => {
    const pointer = readBytes(join(records, name, 'gitdir'))
      ?.toString()
      .trim();
    return pointer ? dirname(resolve(records, name, pointer)) : [];
  });
  return [top, commonDir.replace(/[\\/]\.git$/, ''), ...linked];
}

/** Whether a command could lead from a checkout to the user's tree. Any path there has that folder's name in it. */
export function mayLeaveCheckout(project: Project, command: string, cwd: string): boolean {
  if (!project.source) return false;
  const bare = (text: string): string => text.replace(/["'\\]/g, '').toLowerCase();
  const rest = bare(command).replaceAll(bare(project.top), '');
  const hasName = foldersOf(project.source).some((folder) => rest.includes(bare(basename(folder))));
  if (hasName && LEADS_OUT.test(rest)) return true;
  return /HARNESS_HOME|CLAUDE_PROJECT_DIR/.test(command) || !isWithin(realPath(cwd), project.top);
}
