import { join } from 'node:path';
import { abandonedWorktrees, addWorktree, lendIgnoredFiles, removeWorktree } from '../checkout/worktrees';
import { fromTop, isPlanFile, isRecordFile, type Project } from '../plan/project';
import { once } from '../system/collections';
import { git, resolveCommit, splitOutput } from '../system/git/git';
import { dirtyPaths } from '../system/git/read';
import { digest } from '../system/text/hash';

/** A place to run commands. */
export interface Testbed {
  project: Project;
  /** The project's root there. A checkout is made only once this is called. */
  folder(): string;
  /** Identifies the content under test; absent for a working tree, which has no fixed content. */
  content?: () => string;
}

/** A hash of a commit's files without our records, so that recording a result does not void what was tested. */
export function contentOf(project: Project, commit: string): string {
  const steps = `${project.prefix}.harness`.split('/');
  const folders = steps.map((_, at) => steps.slice(0, at + 1).join('/'));
  const listing = git(project.top, [
    '--literal-pathspecs',
    'ls-tree',
    '-z',
    commit,
    '--',
    '.',
    ...folders.map((folder) => `${folder}/`),
  ]);
  const ours = [...folders, `${project.prefix}.harness/tasks`];
  const entries = splitOutput(listing, '\0').filter((entry) => {
    const path = entry.slice(entry.indexOf('\t') + 1);
    return !ours.includes(path) && !isRecordFile(fromTop(project, path));
  });
  return digest(entries.join('\0'));
}

export function workingTree(project: Project): Testbed {
  return { project, folder: () => project.root };
}

/** Whether the working tree holds exactly this commit, the plan and the log aside. */
export function holdsCommit(project: Project, commit: string, dirty = dirtyPaths(project.top)): boolean {
  const foreign = dirty.map((path) => fromTop(project, path)).some((path) => !isRecordFile(path) && !isPlanFile(path));
  return !foreign && resolveCommit(project.top, 'HEAD') === commit;
}

/** Tests a commit: in place if the working tree holds nothing else, otherwise in a temporary checkout. */
export async function atCommit<T>(
  project: Project,
  commit: string,
  use: (testbed: Testbed) => Promise<T>,
  dirty?: string[],
): Promise<T> {
  let checkout: string | undefined;
  const folder = once(() => {
    if (holdsCommit(project, commit, dirty)) return project.root;
    for (const path of abandonedWorktrees(project, 'check')) removeWorktree(project, path);
    checkout = addWorktree(project, 'check', commit);
    lendIgnoredFiles(project.top, checkout);
    return join(checkout, project.prefix);
  });
  try {
    return await use({ project, folder, content: once(() => contentOf(project, commit)) });
  } finally {
    if (checkout) removeWorktree(project, checkout);
  }
}
