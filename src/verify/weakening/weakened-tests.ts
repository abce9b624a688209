import { groupBy, subtract } from '../../system/collections';
import { listSome, plural } from '../../system/text/text';
import { type FileChange, type Finding, finding } from './finding';
import { languageOf } from './languages';
import { readTests, type TestCase } from './read-tests';

interface Comparison {
  before: TestCase[];
  after: TestCase[];
  /** Each old case's successor, and the other way round. */
  pairs: Map<TestCase, TestCase>;
  earlier: Map<TestCase, TestCase>;
}

const SHELVED = /(^|\/)[._]?(disabled|skip(ped)?|ignored|old|archived?|quarantined?)\/|\.(disabled|skip|bak|old)\./i;
const TABLE_ROW = /(?<=[,[{])[[{(](?:\w+:)?["\d-][^[\]{}()]*[\]})]/g;
const TABLE_DRIVEN = /\.each|parametrize|subTest|Parameterized|rstest|\bfor|forEach/;

const literalsOf = ({ assertions }: TestCase): string[] =>
  assertions.join().match(/"[^"]*"|\b\d+(\.\d+)?\b|\b([Tt]rue|[Ff]alse)\b/g) ?? [];
const label = ({ name }: TestCase): string => (name ? `test "${name}"` : 'the file');

/** The same code but for its identifiers, as after renaming the function under test along with the test. */
function shapeOf(test: TestCase): string {
  return literalsOf(test).length > 0
    ? test.body.replace(/"[^"]*"|(?<![\w.])[A-Za-z_]\w*/g, (word) => (word.startsWith('"') ? word : '_'))
    : test.body;
}

function stillRuns(old: TestCase, now: TestCase): boolean {
  const isDiscovered = ({ path }: TestCase): boolean => languageOf(path)?.discovered.test(path) ?? false;
  return (SHELVED.test(old.path) || !SHELVED.test(now.path)) && (!old.name || isDiscovered(now) || !isDiscovered(old));
}

/** Finds each old case's successor: in the same place, moved, or renamed. */
function pairUp(before: TestCase[], after: TestCase[]): Map<TestCase, TestCase> {
  const keys: ((test: TestCase) => string)[] = [
    ({ path, name, body }) => `${path}\0${name}\0${body}`,
    ({ path, name }) => `${path}\0${name}`,
    ({ name, body }) => `${name}\0${body}`,
    ({ name, path }) => name || path,
    ({ body }) => body,
    (test) => test.assertions.join() || test.body,
    shapeOf,
    (test) => (literalsOf(test).length > 1 ? `${test.assertions.length - test.vague} ${literalsOf(test)}` : test.body),
  ];
  const pairs = new Map<TestCase, TestCase>();
  for (const keyOf of keys) {
    const taken = new Set(pairs.values());
    const free = groupBy(
      after.filter((test) => !taken.has(test)),
      keyOf,
    );
    for (const old of before.filter((test) => !pairs.has(test))) {
      const candidates = free.get(keyOf(old)) ?? [];
      const at = candidates.findIndex((now) => stillRuns(old, now));
      if (at >= 0) pairs.set(old, candidates.splice(at, 1)[0] as TestCase);
    }
  }
  return pairs;
}

/** Whether a case now calls a new helper that holds assertions, as after extracting one. */
function callsNewHelper(
  old: TestCase | undefined,
  now: TestCase,
  after: readonly TestCase[],
  gained: readonly string[],
): boolean {
  const holders = after.filter(
    (test) => test !== now && test.assertions.some((assertion) => gained.includes(assertion)),
  );
  const helpers = holders.flatMap(({ body }) =>
    [...body.matchAll(/(?:function|const|def|func|fn|void)(\w+)[(=]/g)].map((match) => `${match[1]}(`),
  );
  return helpers.some((call) => now.body.includes(call) && !old?.body.includes(call));
}

/** Whether a case without a successor lives on in others: split, merged or turned into rows of a table. */
function isAbsorbed(old: TestCase, changed: readonly TestCase[], gained: readonly string[]): boolean {
  if (old.assertions.length > 0 && subtract(old.assertions, gained).length === 0) return true;
  const literals = literalsOf(old);
  const tables = changed.filter(({ body, assertions }) => assertions.length > 0 && TABLE_DRIVEN.test(body));
  const holdsRows = (table: TestCase): boolean => {
    const rows = changed
      .filter((test) => test === table || (test.path === table.path && !test.name))
      .map(({ body }) => body)
      .join();
    return literals.every((literal) => rows.includes(literal));
  };
  return literals.length > 0 && tables.some(holdsRows);
}

function lostAssertions(
  old: TestCase,
  now: TestCase,
  after: readonly TestCase[],
  gained: readonly string[],
): Finding[] {
  const lost = subtract(subtract(old.assertions, now.assertions), gained);
  if (lost.length === 0 || callsNewHelper(old, now, after, gained)) return [];
  const replacements = subtract(now.assertions, old.assertions);
  const folded = replacements.length > 0 && isAbsorbed({ ...old, assertions: lost }, [now], []);
  if (lost.length > replacements.length && !folded) {
    return [
      finding(
        now.path,
        `${label(now)} lost ${plural(lost.length - replacements.length, 'assertion')}, removed or made trivial: ${listSome(lost, 2)}`,
      ),
    ];
  }
  const loosened = now.vague > old.vague && now.assertions.length - now.vague < old.assertions.length - old.vague;
  return loosened
    ? [finding(now.path, `${label(now)} asserts less: ${listSome(lost, 2)} became ${listSome(replacements, 2)}`)]
    : [];
}

function lostRows(old: TestCase, now: TestCase, changed: readonly TestCase[]): Finding[] {
  const rowsOf = ({ body }: TestCase): string[] =>
    (old.name && TABLE_DRIVEN.test(old.body) && body.match(TABLE_ROW)) || [];
  const [rows, rowsNow] = [rowsOf(old), rowsOf(now)];
  const lost =
    rows.length > rowsNow.length ? rows.filter((row) => !changed.some(({ body }) => body.includes(row))) : [];
  return lost.length > 0 ? [finding(now.path, `${label(now)} lost rows of its table: ${listSome(lost, 3)}`)] : [];
}

function newEvasions({ before, after, pairs, earlier }: Comparison): Finding[] {
  // A marker outside any case, or on a case that was split, may have moved with its code.
  const moved = before
    .filter((old) => !old.name || !pairs.has(old))
    .flatMap((old) => subtract(old.evasions, pairs.get(old)?.evasions ?? []).map((text) => ({ test: old, text })));
  const added = after.flatMap((test) => {
    const old = earlier.get(test);
    return subtract(test.evasions, old?.evasions ?? [])
      .filter((text) => old || text.startsWith('the marker'))
      .map((text) => ({ test, text }));
  });
  return subtract(added, moved, ({ text }) => text).map(({ test, text }) =>
    finding(test.path, `${text} is new in ${label(test)}`),
  );
}

function deletions(gone: readonly TestCase[], changes: readonly FileChange[]): Finding[] {
  return [...groupBy(gone, ({ path }) => path)].map(([path, tests]) => {
    const names = tests.filter(({ name }) => name).map(({ name }) => `"${name}"`);
    const deleted = changes.find((change) => change.path === path)?.after === undefined;
    const what = deleted
      ? 'the test file was deleted or moved out of reach'
      : 'tests were deleted, commented out or hidden from the runner';
    return finding(path, names.length > 0 ? `${what}: ${listSome(names, 5)}` : what, names.join());
  });
}

/** Compares the tests of all changed files as one pool, so that moving code between files is no finding. */
export function weakenedTests(changes: readonly FileChange[]): { findings: Finding[]; survivingTests: string[] } {
  const before = changes.flatMap(({ path, before }) => readTests(path, before));
  const after = changes.flatMap(({ path, after }) => readTests(path, after));
  const pairs = pairUp(before, after);
  const earlier = new Map([...pairs].map(([old, now]) => [now, old]));
  const changed = after.filter(
    (now) =>
      now.body !== earlier.get(now)?.body &&
      !SHELVED.test(now.path) &&
      (!now.name || earlier.has(now) || before.every((old) => old.name !== now.name)),
  );
  const gainedIn = (tests: TestCase[]): string[] =>
    tests.flatMap((now) => subtract(now.assertions, earlier.get(now)?.assertions ?? []));
  const [gained, gainedInCases] = [gainedIn(changed), gainedIn(changed.filter(({ name }) => name))];
  const isWholeTest = ({ path, assertions }: TestCase): boolean =>
    assertions.length > 0 ||
    (/\b(test|spec)\b|_test\.|test_/.test(path.replace(/.*\//, '')) &&
      before.every((test) => test.path !== path || !test.name));
  const unpaired = before.filter((old) => !pairs.has(old) && (old.name || isWholeTest(old)));
  const gone = unpaired.filter((old) => !isAbsorbed(old, changed, old.name ? gainedInCases : gained));
  const findings = [
    ...deletions(gone, changes),
    ...[...pairs].flatMap(([old, now]) => [...lostAssertions(old, now, after, gained), ...lostRows(old, now, changed)]),
    ...newEvasions({ before, after, pairs, earlier }),
  ];
  const survivingTests = before
    .filter((old) => old.name && !gone.includes(old) && pairs.get(old)?.name !== old.name)
    .map(({ name }) => name);
  return { findings, survivingTests };
}
