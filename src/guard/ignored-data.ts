// Git has no copy of an ignored file. It counts as data unless it is known that an install or a build brings it back.

import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { groupBy } from '../system/collections';
import { inspect, listFolder, relativePath, upwardsFrom } from '../system/files/files';
import { pathMatcher } from '../system/files/glob';
import { splitOutput, tryGit } from '../system/git/git';
import { isKnown, UNKNOWN } from '../system/shell/invocation';
import { listSome } from '../system/text/text';
import { type GuardContext, type Hazard, isSaved, shown, type Uncommitted } from './context';

const oneOf = (...names: string[]): RegExp => new RegExp(`^(${names.join('|')})$`);

/** Names that only tools give. */
const MADE_BY_TOOL = oneOf(
  'node_modules|\\.pnpm-store|\\.pnp\\..+|\\.?venv|.+\\.egg-info|Pods|\\.dart_tool|.+(\\.lockb?|-lock\\.(json|yaml))',
  '__pycache__|\\.[\\w-]*cache|\\.(turbo|gradle|tox|nox|vite|nyc_output|hypothesis|DS_Store)',
  '\\.(next|nuxt|output|svelte-kit|astro|angular|coverage)|htmlcov|test-results|playwright-report',
  '.+\\.(pyc|class|o|tsbuildinfo|pid)|nohup\\.out',
);
/** A folder of data may have these in it too, so they count only as the outermost ignored path. */
const OUTPUT = oneOf('dist|_?build|out|target|bin|obj|coverage|_site|cache|logs?|.+\\.log(\\.\\d+)?');
/** Tools mark their folders with these, whatever the folder is called. */
const MARKERS = [
  'pyvenv.cfg',
  'conda-meta',
  'CACHEDIR.TAG',
  'CMakeCache.txt',

  'composer/installed.json',
];

function isToolFolder(folder: string): boolean {
  return MADE_BY_TOOL.test(basename(folder)) || MARKERS.some((marker) => existsSync(join(folder, marker)));
}

/** A pattern such as `dist/*` leaves the folder itself unignored, with at most a placeholder committed. */
function holdsOnlyOutput(folder: string): boolean {
  const isPlaceholder = (file: string): boolean => /^\.(git)?(keep|ignore)$/.test(file);
  const isNamedSo = OUTPUT.test(basename(folder)) || isToolFolder(folder);
  return isNamedSo && splitOutput(tryGit(folder, ['ls-files', '-z']), '\0').every(isPlaceholder);
}

/** Matches the files that a path with unknown parts could name. */
function patternOf(path: string): RegExp {
  const pieces = path.split(UNKNOWN).map((piece) => piece.replace(/\W/g, '\\$&'));
  return new RegExp(`^${pieces.join('.*')}($|[\\\\/])`, 's');
}

/** The ignored entries that would lose data, if these paths went. */
function withData(context: GuardContext, entries: readonly string[], targets: readonly string[]): string[] {
  const { project, keep = [] } = context;
  const isKept = pathMatcher(keep);
  const named = new Set(targets.filter(isKnown));
  const patterns = targets.filter((path) => !isKnown(path)).map(patternOf);
  const starts = targets.map((path) => (isKnown(path) ? path : dirname(`${path.split(UNKNOWN)[0]}x`)));
  const [whole, onTheWay] = [new Set(starts), new Set(starts.flatMap((path) => [...upwardsFrom(path)]))];
  const liesIn = (paths: Set<string>, path: string): boolean => [...upwardsFrom(path)].some((it) => paths.has(it));

  const losesData = (path: string): boolean => {
    if (MADE_BY_TOOL.test(basename(path)) || isKept(relativePath(project.root, path))) return false;
    if (!onTheWay.has(path) && !liesIn(whole, path)) return false;
    const found = inspect(path);
    if (found?.isDirectory())
      return !isToolFolder(path) && listFolder(path).some((name) => losesData(join(path, name)));
    const isHit = liesIn(named, path) || patterns.some((pattern) => pattern.test(path));
    return isHit && found?.isFile() === true && !context.created?.(path) && !context.comesBack?.(path);
  };
  const suspects = entries.filter((entry) => !OUTPUT.test(basename(entry)) && losesData(entry));
  return [...groupBy(suspects, dirname)].flatMap(([folder, paths]) => (holdsOnlyOutput(folder) ? [] : paths));
}

/** The hazard of losing what is ignored at or below these paths. `files` is git's status of them. */
export function losingIgnored(
  context: GuardContext,
  chain: number,
  files: readonly Uncommitted[],
  targets: readonly string[],
): Hazard[] {
  const entries = files.filter((file) => file.ignored && !isSaved(context, chain, file)).map(({ path }) => path);
  // What is ignored in a checkout of ours is a copy.
  if (entries.length === 0 || context.project.source) return [];
  const lost = withData(context, entries, targets).map((path) => shown(context, path));
  const hazard: Hazard = {
    class: 'uncommitted',
    loss: `discard ignored data in ${listSome(lost)}, of which git has no copy`,
    safer:
      'Leave it, or move it aside with mv. If an install or a build makes it, the user can list it in checkout.keep.',
  };
  return lost.length > 0 ? [hazard] : [];
}
