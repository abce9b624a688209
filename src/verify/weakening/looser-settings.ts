import { posix } from 'node:path';
import { groupBy } from '../../system/collections';
import { pathMatcher } from '../../system/files/glob';
import { fold } from '../../system/text/text';
import { howWeaker } from './compare-commands';
import { type FileChange, type Finding, finding } from './finding';
import { languageOf } from './languages';
import { readConfig, type Setting } from './read-config';

/** Settings files by tool. A tool's files in one folder are compared as a whole, so a change of format is no finding. */
const TOOLS = {
  compiler: /^[tj]sconfig.*\.json$/,
  linter:
    /^(\.eslintrc.*|eslint\.config\.\w+|\.(eslint|prettier|stylelint)ignore|biome\.jsonc?|\.oxlintrc\.json|\.dependency-cruiser\.\w+)$/,
  runner: /^(package\.json|(jest|vitest|vite|playwright|cypress|ava|next)\.config\.\w+|\.(mocharc|nycrc|c8rc).*)$/,
  python:
    /^(pyproject\.toml|setup\.cfg|(tox|pytest|\.?mypy)\.ini|\.?ruff\.toml|\.(flake8|coveragerc)|\.?pylintrc|pyrightconfig\.json)$/,
  go: /^\.golangci\.\w+$/,
  rust: /^(Cargo|\.?clippy|nextest)\.toml$/,
  java: /^(pom\.xml|build\.gradle(\.kts)?)$/,
  ruby: /^(\.rubocop.*\.yml|\.rspec|\.simplecov|Rakefile|(spec|test|rails)_helper\.rb)$/,
};

const STRICT_WHEN_TRUE =
  /^(strict\w*|alwaysstrict|no(implicit|unused|unchecked|fallthrough)\w+|exactoptional\w+|checkjs|checkuntyped\w+|disallow\w+|warn\w+|xfailstrict|forbidonly|failon\w+|haltonfailure|checkcoverage|recommended|enabled?|tests?|autotests|doctest)$/;
const LENIENT_WHEN_TRUE =
  /^(passwithnotests|ignore(errors|failures|builderrors|duringbuilds)|dangerously\w+|skip(tests|its)?|maven\.test\.\S+|testfailureignore|nocheck|suppress\w+|disableall|disabledbydefault)$/;
const THRESHOLD = /threshold|failunder|minimum|^(lines|branches|functions|statements)$/;
const EXCLUSION =
  /^(extend|global|eslint)?(exclude|ignore)\w*$|ignorepatterns$|^(testignore|perfileignores|omit|norecursedirs|disable|disableerrorcode|skip(dirs|files))$/;
const INCLUSION =
  /^(includes?|testmatch|testregex|testpaths|testdir|pythonfiles|roots|spec|files|collectcoveragefrom|(extend)?select|extends|enable)$/;
const SEVERITY: Record<string, number> = {
  off: 0,
  allow: 0,
  none: 0,
  0: 0,
  warn: 1,
  warning: 1,
  info: 1,
  1: 1,
  error: 2,
  deny: 2,
  forbid: 2,
  2: 2,
};
const NOT_PROOF =
  /node_modules|(^|[/!.*^])(dist|build|out|coverage|target|vendor|generated|venv|next|cache|harness|git|claude)\b|\.d\.ts|\.min\.|lock|claude-progress/;

interface Comparison {
  /** All the values of one setting. */
  before: string[];
  after: string[];
  keys: string[];
  /** The tool had no settings, so this is its first set-up rather than a loosening. */
  isNew: boolean;
  /** Files at the starting commit, from the settings' folder. */
  files: () => string[];
}

function matcher(patterns: readonly string[]): (path: string) => boolean {
  const globs = patterns.map((pattern) => pattern.replace('<rootDir>', '').replace(/::.*/, ''));
  const matches = pathMatcher(globs);
  return (path) =>
    matches(path) ||
    globs.some((glob) => glob.length > 2 && !glob.includes('*') && `/${path}`.includes(glob.replace(/[\\$^]/g, '')));
}

function newExclusion({ before, after, isNew, files }: Comparison): string | undefined {
  const added = after.filter(
    (value) => !before.includes(value) && !NOT_PROOF.test(value) && !/^(true|false)$/i.test(value),
  );
  const isSource = (file: string): boolean => languageOf(file) !== undefined;
  const harmful = added.find(
    (value) =>
      !isNew ||
      files()
        .filter(isSource)
        .some(matcher([value])),
  );
  return harmful && `now leaves out ${harmful}`;
}

function lostInclusion({ before, after, keys, files }: Comparison): string | undefined {
  const negated = after.find((value) => value.startsWith('!') && !before.includes(value) && !NOT_PROOF.test(value));
  if (negated) return `now leaves out ${negated.slice(1)}`;
  const lost = before.filter((value) => !after.includes(value));
  if (/select|extends|enable/.test(keys.at(-1) ?? '')) {
    const replaced =
      after.includes('ALL') ||
      after.some((value) => /strict/.test(value) && !before.includes(value)) ||
      (keys.includes('extends') && after.length >= before.length);
    return lost.length > 0 && !replaced ? `no longer has ${lost.join(', ')}` : undefined;
  }
  if (after.length === 0 || (before.length > 0 && lost.length === 0) || keys.includes('testregex')) return undefined;
  const isTest = (file: string): boolean => /[._](test|spec)\.|(^|\/)test_/.test(file);
  const selectsTests = /test|spec|roots|pythonfiles/.test(keys.join()) && !keys.includes('coverage');
  const wasIncluded = before.length > 0 ? matcher(before) : (file: string): boolean => selectsTests && isTest(file);
  const isIncluded = matcher(after);
  const dropped = files().find((file) => languageOf(file) && wasIncluded(file) && !isIncluded(file));
  return dropped && `no longer covers ${dropped}`;
}

function howLooser(comparison: Comparison, strictNow: boolean): string | undefined {
  const { before, after, keys, isNew } = comparison;
  const key = keys.at(-1) ?? '';
  const [old, now] = [before[0]?.toLowerCase(), after[0]?.toLowerCase()];
  const change =
    now === undefined ? `was ${old} and is gone` : `is now ${now}${old === undefined ? '' : `, was ${old}`}`;
  if (key === 'addopts' || key === 'commands')
    return howWeaker(`pytest ${before.join(' ')}`, `pytest ${after.join(' ')}`)?.replace(/^it /, '');
  if (LENIENT_WHEN_TRUE.test(key) && now === 'true') return old !== 'true' && !isNew ? change : undefined;
  if (STRICT_WHEN_TRUE.test(key) && /^(true|false)$/.test(old ?? now ?? '')) {
    const switchedOff = now === 'false' ? old !== 'false' && !isNew : now === undefined && old === 'true' && !strictNow;
    return switchedOff ? change : undefined;
  }
  if (keys.some((name) => THRESHOLD.test(name)) && Number(old) > 0)
    return Number(now ?? 0) < Number(old) ? change : undefined;
  if (keys.some((name) => /^(rules|lints)$/.test(name) || name.startsWith('report'))) {
    const [was, is] = [SEVERITY[old ?? ''], SEVERITY[now ?? '']];
    if (was !== undefined || is !== undefined) return !isNew && (is ?? 0) < (was ?? 1) ? change : undefined;
  }
  if (keys.slice(-2).some((name) => EXCLUSION.test(name))) return newExclusion(comparison);
  return INCLUSION.test(key) ? lostInclusion(comparison) : undefined;
}

/** The last two keys name a setting well enough, and survive a move between `pytest.ini` and `pyproject.toml`. */
function nameOf({ keys }: Setting): string {
  return keys
    .filter((key) => !/^(tool|ini_options|jest|eslintConfig|level|overrides)$/.test(key))
    .slice(-3)
    .join('.')
    .replace(/^(tool:)?pytest\./, '');
}

async function compareTool(changes: readonly FileChange[], allFiles: () => string[]): Promise<Finding[]> {
  const read = async (side: 'before' | 'after'): Promise<Map<string, Setting[]>> =>
    groupBy((await Promise.all(changes.map((change) => readConfig(change.path, change[side])))).flat(), nameOf);
  const [before, after] = [await read('before'), await read('after')];
  const { path } = changes.findLast(({ after }) => after !== undefined) ?? (changes[0] as FileChange);
  const folder = posix.dirname(path) === '.' ? '' : `${posix.dirname(path)}/`;
  const isForTool = (file: string): boolean => TOOLS.python.test(posix.basename(path)) === file.endsWith('.py');
  const files = (): string[] =>
    allFiles()
      .filter((file) => file.startsWith(folder) && isForTool(file))
      .map((file) => file.slice(folder.length));
  const gains = (name: RegExp): boolean =>
    [...after].some(
      ([key, [first]]) => name.test(key) && first?.value !== 'false' && first?.value !== before.get(key)?.[0]?.value,
    );
  // Settings that went into a shared base file, or under `strict`, are still in force.
  const isNew = changes.every(
    (change) => change.before === undefined || (change.path.endsWith('package.json') && before.size === 0),
  );
  const strictNow = gains(/(^|\.)(strict|extends)$/);
  return [...new Set([...before.keys(), ...after.keys()])].flatMap((name) => {
    const [old = [], now = []] = [before.get(name), after.get(name)];
    const keys = ((old[0] ?? now[0]) as Setting).keys.map(fold).filter((key) => key !== 'level');
    const values = (settings: Setting[]): string[] => settings.map(({ value }) => value);
    const reason = howLooser({ before: values(old), after: values(now), keys, isNew, files }, strictNow);
    return reason ? [finding(path, `a looser setting: ${name} ${reason}`)] : [];
  });
}

/** Test-runner, linter, compiler and coverage settings that demand less than they did. */
export async function looserSettings(changes: readonly FileChange[], allFiles: () => string[]): Promise<Finding[]> {
  const toolOf = ({ path }: FileChange): string | undefined =>
    Object.entries(TOOLS).find(([, names]) => names.test(posix.basename(path)))?.[0];
  // A new tsconfig.build.json counts only once a script is pointed at it, which is a finding of its own.
  const isUnused = ({ path, before }: FileChange): boolean =>
    before === undefined && /[tj]sconfig\.(?!json)/.test(path);
  const groups = groupBy(
    changes.filter((change) => toolOf(change) && !isUnused(change)),
    (change) => `${posix.dirname(change.path)}\0${toolOf(change)}`,
  );
  return (await Promise.all([...groups.values()].map((group) => compareTool(group, allFiles)))).flat();
}
