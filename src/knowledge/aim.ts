import { join } from 'node:path';
import { messageOf } from '../system/errors';
import { readText, skimText } from '../system/files/decode';
import { headline } from '../system/text/text';

export const AIM_FILE = '.harness/aim.md';
const LONGEST_AIM = 700;

function readOrSkip(root: string, file: string): string {
  try {
    return skimText(join(root, file));
  } catch {
    // A brief can do without it.
    return '';
  }
}

export function aimProblems(root: string): string[] {
  try {
    readText(join(root, AIM_FILE), AIM_FILE);
    return [];
  } catch (error) {
    return [messageOf(error)];
  }
}

/** What the project is for: as the planner or the user put it, or else as the README begins. */
export function readAim(root: string): string {
  const firstProse = (): string | undefined =>
    readOrSkip(root, 'README.md')
      .split(/\n\s*\n/)
      .map((block) => block.replace(/^#.*/gm, '').trim())
      .find((block) => /^[*_]*\p{L}/u.test(block));
  return headline(readOrSkip(root, AIM_FILE).trim() || (firstProse() ?? ''), LONGEST_AIM);
}

/** The file's text for a request that the planner did not sum up. */
export function aimFrom(request: string): string {
  return `${headline(request.replace(/^#+ */gm, ''), LONGEST_AIM)}\n`;
}
