import { homedir, tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import type { Project } from '../plan/project';
import type { Settings } from '../plan/settings';
import { inspect, isFolder, isWithin, realPath, relativePath } from '../system/files/files';
import { pathMatcher } from '../system/files/glob';
import { looksSecret } from '../system/files/secret-names';
import { splitOutput, tryGit } from '../system/git/git';
import { findRepository } from '../system/git/repository';
import { isKnown, UNKNOWN } from '../system/shell/invocation';
import { listSome } from '../system/text/text';
import { foldersOf } from './own-checkout';

export type HazardClass = Exclude<keyof Settings['guard'], 'writable' | 'secretFiles' | 'publicFiles'>;

export interface Hazard {
  class: HazardClass;
  /** What would happen, completing "This would …". */
  loss: string;
  /** A way that the guard lets through. */
  safer: string;
}

/** What the guard knows of the world in which a command would run. */
export interface GuardContext {
  project: Project;
  settings: Settings['guard'];
  /** Of these uncommitted files, those whose changes the agent itself made. */
  ownAmong(paths: readonly string[]): string[];
  /** Whether the agent itself made this file, where there was none. */
  created?(path: string): boolean;
  /** The setting `checkout.keep`. */
  keep?: readonly string[];
  isWorker: boolean;
  /** What earlier commands of the same line have put away, and for which `&&` chain that is certain. */
  saved?: { untracked: boolean; ignored?: boolean; chain?: number };
  /** Whether the line has read this file by now, and will put its content back. */
  comesBack?(path: string): boolean;
  /** What earlier commands of the line have moved, and where to. */
  moved?: { sources: string[]; to: string }[];
  /** An earlier command of the line has staged everything. */
  addedAll?: boolean;
  /** An earlier command of the line has made a stash. */
  stashed?: boolean;
  /** By repository: how often git was asked about some of its files, and its answer for all of them. */
  statuses?: Map<string, { asked: number; whole?: Uncommitted[] }>;
}

export interface Uncommitted {
  path: string;
  staged: boolean;
  modified: boolean;
  untracked: boolean;
  /** It may be a folder, and larger than what was asked about. */
  ignored: boolean;
}

/** The uncommitted files that git sees from a folder, by absolute path. Deletions hold nothing to lose. */
export function uncommittedIn(cwd: string, pathspecs: readonly string[] = [], withIgnored = false): Uncommitted[] {
  const isTop = isKnown(cwd) && findRepository(cwd)?.top === realPath(cwd);
  const top = isTop ? realPath(cwd) : isKnown(cwd) && tryGit(cwd, ['rev-parse', '--show-toplevel']);
  if (!top) return [];
  const options = ['--untracked-files=all', `--ignored=${withIgnored ? 'matching' : 'no'}`, '--no-renames'];
  const status = (specs: readonly string[]): string | undefined =>
    tryGit(cwd, ['status', '--porcelain', '-z', ...options, '--', ...specs]);
  const output =
    status(pathspecs.length > 500 ? [] : pathspecs.map((spec) => spec.replaceAll(UNKNOWN, '*'))) ?? status([]);
  if (output === undefined) throw new Error(`git status failed in ${cwd}`);
  return splitOutput(output, '\0').map((entry) => ({
    path: resolve(top, entry.slice(3)),
    staged: /^[AMTU]/.test(entry),
    modified: /^.[AMTU]/.test(entry),
    untracked: entry.startsWith('??'),
    ignored: entry.startsWith('!!'),
  }));
}

const MANY_QUESTIONS = 20;

/** All the uncommitted files of a repository, once a line has asked about so many that one answer is cheaper. */
export function wholeStatus(context: GuardContext, root: string, paths: number): Uncommitted[] | undefined {
  context.statuses ??= new Map();
  const status = context.statuses.get(root) ?? { asked: 0 };
  context.statuses.set(root, status);
  if (++status.asked > MANY_QUESTIONS || paths > 500) status.whole ??= uncommittedIn(root, [], true);
  return status.whole;
}

export function shown({ project }: GuardContext, path: string): string {
  const name = isKnown(path) && isWithin(path, project.top) ? relativePath(project.root, path) || '.' : path;
  return name.replaceAll(UNKNOWN, '…');
}

export function isSaved({ saved }: GuardContext, chain: number, file: Uncommitted): boolean {
  if (!saved || (saved.chain ?? chain) !== chain) return false;
  return file.ignored ? saved.ignored === true : saved.untracked || !file.untracked;
}

/** The hazard of losing these files. `routine` acts, such as removing one scratch file, are fine for the agent's own. */
export function discarding(
  context: GuardContext,
  chain: number,
  files: readonly Uncommitted[],
  routine = false,
): Hazard[] {
  const unsaved = files
    .filter((file) => (file.staged || file.modified || file.untracked) && !isSaved(context, chain, file))
    .map(({ path }) => path);
  const own = new Set(unsaved.length > 0 && (context.isWorker || routine) ? context.ownAmong(unsaved) : []);
  const lost = unsaved.filter((path) => !own.has(path) && !context.comesBack?.(path));
  if (lost.length === 0) return [];
  const safer = context.isWorker
    ? "Those changes are not yours. Name only your own files in the command, and leave the user's alone."
    : 'Keep a copy first, with a commit or with: git stash push --include-untracked';
  return [
    {
      class: 'uncommitted',
      loss: `discard uncommitted work in ${listSome(lost.map((path) => shown(context, path)))}`,
      safer,
    },
  ];
}

/** Whether a path may be overwritten freely. The home folder and the project never are, wherever they lie. */
export function isTemporary({ project, settings }: GuardContext, path: string): boolean {
  const home = realPath(homedir());
  // Seen from a linked worktree or a worker's checkout, the user's tree is the project too.
  const projects = [project.top, ...foldersOf(project.source ?? project)];
  if (isWithin(home, path) || projects.some((folder) => isWithin(folder, path) || isWithin(path, folder))) return false;
  const chosen = settings.writable.map((folder) => realPath(resolve(project.root, folder.replace(/^~(?=\/|$)/, home))));
  const temporary = [tmpdir(), '/tmp', '/var/tmp']
    .map(realPath)
    .filter((folder) => !isWithin(path, home) || (isWithin(folder, home) && folder !== home));
  return (
    chosen.some((folder) => isWithin(path, folder)) ||
    temporary.some((folder) => path !== folder && isWithin(path, folder))
  );
}

/** What a pattern such as `.env.*` finds at any depth, when it goes to git or a search tool unexpanded. */
function envFilesMatching(path: string): string[] | undefined {
  const [folder, pattern] = [dirname(path).replace(/[\\/]\*\*$/, ''), basename(path)];
  if (!/^\.env[.-].*[*?]/.test(pattern) || inspect(path) || !isFolder(folder)) return undefined;
  const listed = tryGit(folder, ['ls-files', '-zco', '-x', 'node_modules', '--', `:(glob)**/${pattern}`]);
  return listed === undefined ? undefined : splitOutput(listed, '\0').map((file) => join(folder, file));
}

function isSecret(context: GuardContext, path: string): boolean {
  const { secretFiles, publicFiles } = context.settings;
  if (!isKnown(path)) return looksSecret(path.replaceAll(UNKNOWN, 'x')) && /\/[^\0]*$/.test(path);
  const matched = envFilesMatching(path);
  if (matched) return matched.some((file) => isSecret(context, file));
  const names = [path, realPath(path)].map((candidate) => shown(context, candidate));
  if (names.some(pathMatcher(publicFiles))) return false;
  // A folder called .env is a Python environment.
  return names.some(pathMatcher(secretFiles)) || (names.some(looksSecret) && !(path.endsWith('env') && isFolder(path)));
}

export function touchingSecrets(context: GuardContext, paths: readonly string[], verb = 'read or write'): Hazard[] {
  const secret = paths.filter((path) => isSecret(context, path)).map((path) => shown(context, path));
  const safer =
    'Use an example file such as .env.example for the names, and leave the values to the user. A missing file may be copied from its example.';
  return secret.length > 0 ? [{ class: 'secrets', loss: `${verb} the secret file ${listSome(secret, 3)}`, safer }] : [];
}
