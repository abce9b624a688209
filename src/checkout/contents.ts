import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Project } from '../plan/project';
import { readCache, remove, writeAtomic } from '../system/files/files';
import { git } from '../system/git/git';
import { asPattern, submodulesOf } from './clone';
import type { Kept } from './kept';

/** What setting up has put into a checkout, by paths from its top. A checkout without this record is not set up. */
export interface Contents {
  key: string;
  /** The commit for which it was last emptied. */
  commit: string;
  packages: Kept;
  /** The copies that `checkout.copy` asks for. */
  copies: Kept;
  /** The copies of the user's local settings. */
  localSettings: string[];
  /** What init.sh made besides packages, when it began with none. */
  made?: string[];
  /** What the build made. */
  built: string[];
  /** What was in the user's Python environment when it was copied. */
  python?: string;
}

const own = ({ gitDir }: Project, name: string): string => join(gitDir, 'harness', name);

export function readContents(checkout: Project): Contents | undefined {
  return readCache<Contents>(own(checkout, 'set-up.json'));
}

export function writeContents(checkout: Project, contents: Contents): void {
  writeAtomic(own(checkout, 'set-up.json'), JSON.stringify(contents));
}

/** Removes all that is not in the commit. */
export function wipe(checkout: Project): void {
  for (const name of ['set-up.json', 'venv', 'tools']) remove(own(checkout, name));
  git(checkout.top, ['clean', '--quiet', '-ffdx']);
}

/** Git's arguments for removing all that is neither in the commit nor kept. */
export function cleanArguments({ prefix }: Project, { packages, copies }: Contents, keep: readonly string[]): string[] {
  const declared = keep.map((glob) => (/\/./.test(glob) ? `/${prefix}${glob}` : glob));
  const patterns = [...[...packages.paths, ...copies.paths].map(asPattern), ...declared];
  return ['clean', '--quiet', '-ffdx', ...patterns.map((pattern) => `--exclude=${pattern}`)];
}

/** `git clean` does not enter them. */
export function cleanSubmodules(top: string): void {
  for (const folder of submodulesOf(top).map(({ path }) => join(top, path))) {
    if (!existsSync(join(folder, '.git'))) continue;
    git(folder, ['clean', '--quiet', '-ffdx']);
    cleanSubmodules(folder);
  }
}
