import { dirname, join } from 'node:path';
import { LOCAL_SETTINGS } from '../../plan/granted';
import { readOriginals } from '../../plan/originals';
import { LESSONS_FOLDER, type Project, RULES_FOLDER, SETTINGS_FILE, TASKS_FOLDER } from '../../plan/project';
import { unique } from '../../system/collections';
import { isWithin, removeIfEmpty, upwardsFrom } from '../../system/files/files';
import { hookFolders } from '../../verify/git-hook';
import { excludeFile } from '../grant';
import type { Edit } from './edits';

/** Removes the folders that were made for our files, also where an interrupted uninstall has emptied them. */
export function removeEmptyFolders(project: Project, edits: readonly Edit[]): void {
  const { root, commonDir } = project;
  const noted = readOriginals(project);
  const own = [TASKS_FOLDER, RULES_FOLDER, LESSONS_FOLDER].map((folder) => join(root, folder));
  const shared = [dirname(join(root, LOCAL_SETTINGS)), dirname(excludeFile(project)), ...hookFolders(project)];
  const isOurs = (folder: string): boolean => {
    const original = noted(folder);
    // Settings that were written by hand are older than the set-up, and so is their folder.
    if (folder === join(root, '.harness') && noted(join(root, SETTINGS_FILE))?.bytes) return true;
    return original ? original.mode === undefined : isWithin(folder, root) && !isWithin(folder, commonDir);
  };
  for (const start of unique([...edits.map(({ file }) => dirname(file)), ...own, ...shared.filter(noted)])) {
    for (const folder of upwardsFrom(start)) {
      if (folder === root || !isOurs(folder)) break;
      removeIfEmpty(folder);
    }
  }
}
