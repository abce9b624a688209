// A file has up to three versions: on disk, staged and committed. What is ours is taken out of each by itself, so that
// the user's own changes stay just as unstaged, staged or committed as they were.

import { chmodSync } from 'node:fs';
import type { Project } from '../../plan/project';
import { inspect, isWithin, readBytes, realPath, relativePath, remove, writeAtomic } from '../../system/files/files';
import { git, headCommit, runGit } from '../../system/git/git';
import { readVersions } from '../../system/git/read';
import { commitTree, editedTree, moveHead } from '../../system/git/write';

const LAYERS = ['disk', 'staged', 'committed'] as const;
type Layer = (typeof LAYERS)[number];
export type Versions = Partial<Record<Layer, Buffer>>;

export interface Found {
  /** As the project names it. */
  file: string;
  /** From the repository's top, with links followed. */
  path: string;
  before: Versions;
}

export interface Edit extends Found {
  /** Its line in the list. Edits with the same line are counted. */
  what: string;
  after: Versions;
  /** The mode to go back to. */
  mode?: number;
  /** Git could not bring it back, so a copy is kept. */
  isSaved?: boolean;
}

/** Leaves out a link that leaves the repository, as it leads to a file that other projects share. */
export function findFiles({ top, commonDir }: Project, files: readonly string[]): Found[] {
  const inside = files.filter((file) => [top, commonDir].some((folder) => isWithin(realPath(file), folder)));
  const paths = inside.map((file) => relativePath(top, realPath(file)));
  const inTree = paths.filter((path) => !path.startsWith('../'));
  const [staged, committed] = readVersions(top, [':0', 'HEAD'], inTree);
  return inside.map((file, at) => {
    const path = paths[at] ?? '';
    const disk = inspect(realPath(file))?.isFile() ? readBytes(file) : undefined;
    return { file, path, before: { disk, staged: staged?.get(path), committed: committed?.get(path) } };
  });
}

export function changes({ before, after }: Pick<Edit, 'before' | 'after'>, layer: Layer): boolean {
  const [old, next] = [before[layer], after[layer]];
  return old !== undefined && !next?.equals(old);
}

export function changesGit(edit: Edit): boolean {
  return changes(edit, 'staged') || changes(edit, 'committed');
}

/** `without` returns nothing for a version that goes whole. There is no edit if no version changes. */
export function editOf(found: Found, what: string, without: (bytes: Buffer) => Buffer | undefined): Edit[] {
  const after = Object.fromEntries(LAYERS.map((layer) => [layer, found.before[layer] && without(found.before[layer])]));
  const edit = { ...found, what, after };
  return LAYERS.some((layer) => changes(edit, layer)) ? [edit] : [];
}

/** Git may convert line ends on the way to the disk. */
export function isSameText(one: Buffer, other: Buffer | undefined): boolean {
  const text = (bytes: Buffer): string => bytes.toString('latin1').replaceAll('\r\n', '\n');
  return other !== undefined && text(one) === text(other);
}

/** The versions that no commit holds. */
export function unsaved({ disk, staged, committed }: Versions): Versions {
  const isOnlyStaged = staged && !isSameText(staged, committed) && !isSameText(staged, disk);
  return { disk: disk && !isSameText(disk, committed) ? disk : undefined, staged: isOnlyStaged ? staged : undefined };
}

export function isCommitted({ before }: Found): boolean {
  return !Object.values(unsaved(before)).some(Boolean);
}

export function editOnDisk(edit: Edit): void {
  const { file, after, mode } = edit;
  if (!changes(edit, 'disk')) return;
  if (after.disk && mode) chmodSync(file, mode);
  if (after.disk) writeAtomic(file, after.disk, { locked: true });
  else remove(realPath(file));
}

function editIndex(top: string, edits: readonly Edit[], layer: Layer, env?: Record<string, string>): void {
  const changed = edits.filter((edit) => changes(edit, layer));
  const input = changed.map(({ path, after }) => (after[layer] ? '' : `${path}\0`)).join('');
  if (input) git(top, ['update-index', '--force-remove', '-z', '--stdin'], { env, input });
  for (const { path, after, mode } of changed.filter((edit) => edit.after[layer])) {
    const blob = git(top, ['hash-object', '-w', '--no-filters', '--stdin'], { input: after[layer] });
    const present = git(top, ['--literal-pathspecs', 'ls-files', '--stage', '--', path], { env }).slice(0, 6);
    const wanted = mode && !(mode & 0o100) ? '100644' : present;
    git(top, ['update-index', '--cacheinfo', wanted, blob, path], { env });
  }
}

/** Edits the index, and commits the edits of what is committed. Returns that commit, if there are any. */
export function editInGit(project: Project, edits: readonly Edit[], message: string): string | undefined {
  const { top } = project;
  editIndex(top, edits, 'staged');
  // Until git has looked at them again, its plumbing takes the edited files for changed.
  if (edits.some(changesGit)) runGit(top, ['update-index', '-q', '--refresh']);
  if (!edits.some((edit) => changes(edit, 'committed'))) return undefined;
  const head = headCommit(top);
  const tree = editedTree(project, head, (env) => editIndex(top, edits, 'committed', env));
  const commit = commitTree(top, tree, head, message);
  moveHead(top, commit, head, message);
  return commit;
}
