import { randomToken } from '../system/text/hash';
import { slug } from '../system/text/text';

const RESERVED_ON_WINDOWS = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;

/** An id is a file name on every system, part of a branch name, and a word that needs no quoting. */
export function idProblem(id: string): string | undefined {
  if (!/^[A-Za-z0-9][\w.-]{0,79}$/.test(id) || /\.\.|\.$|\.lock$/.test(id)) {
    return 'an id is up to 80 letters, digits, "-", "_" and single dots, and starts with a letter or digit';
  }
  if (id === 'README') return 'README.md is never read as a task';
  return RESERVED_ON_WINDOWS.test(id) ? 'Windows reserves this name' : undefined;
}

/** The random end keeps two clones that add the same title from choosing the same id. */
export function generateId(title: string): string {
  return `${slug(title, 24) || 'task'}-${randomToken(6)}`;
}
