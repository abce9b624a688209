// Which functions are worth breaking, and which tests speak of them.

import { posix } from 'node:path';
import { groupBy, once } from '../../system/collections';
import { codeOf } from '../languages/table';
import { addedLines, isWrittenByHand, type Piece, piecesAt, roleAt, stemOf, type TaskChange, wordsIn } from './change';
import { bareText, type Func, functionsIn, mayNotCompile, standsAlone } from './functions';
import { roleOf, runsTests } from './roles';

export interface Target extends Func {
  isNew: boolean;
  /** What the checks, or their tests, do with it: take its result, only call it, or only mention it. */
  use: 'result' | 'called' | 'mentioned' | undefined;
  /** It is new, and a check that notices a fault in other code says nothing of it. */
  needsOwnTest: boolean;
}

const MOST_FILES = 40;
const MOST_TARGETS = 200;
const USES = ['result', 'called', 'mentioned', undefined];
/** Tests call these to clean up, and need not look at what they do. */
const TIDIES = /^(close|dispose|destroy|stop|shutdown|clean_?up|tear_?down|reset|clear)/i;
/** What stands before a call whose result is thrown away. */
const DROPS_RESULT = /^\s*(await )?[\w$.]*$|\b(throws|rejects|doesNot\w+|toThrow\w*|assertRaises\w*)\b/;
const EXPORTS = /^[ \t]*(module\.exports\b.*|exports\.\w+ = \w+;?|export \{[^}]*\}.*|__all__.*)$/gm;

/** The test files that the checks name, or else those that the task wrote, if a check runs tests. */
function testsBehind(change: TaskChange, checks: readonly string[]): Piece[] {
  const { project, tests } = change;
  const words = new Set(
    checks.flatMap((check) => check.split(/[\s"'=;:()&|]+/).map((word) => word.replace(/^\.\//, ''))),
  );
  const paths = [...words]
    .filter((word) => !posix.isAbsolute(word) && roleOf(word, checks) === 'test')
    .map((word) => posix.join(project.prefix, word))
    .filter((path) => !path.startsWith('../'));
  const named = piecesAt(change, paths, 'test').filter(({ after }) => after !== undefined);
  if (named.length > 0) return named.slice(0, MOST_FILES);
  const filtered = tests.filter(({ path }) => words.has(stemOf(path).replace(/^test_|[._](test|spec)$/, '')));
  return checks.some(runsTests) ? (filtered.length > 0 ? filtered : tests) : [];
}

/** For each new line, the innermost function that holds it. A callback counts from three lines up. */
function changedFunctions(piece: Piece): Func[] {
  const funcs = functionsIn(piece).filter(({ name, bare, from, to }) => name || /\n.*\n/.test(bare.slice(from, to)));
  const added = new Set(addedLines(piece));
  const changed = new Set<Func>();
  for (const { 0: line, index } of funcs.length > 0 ? (piece.after ?? '').matchAll(/\S.*/g) : []) {
    const end = index + line.length;
    const holder = added.has(line.trim()) && funcs.findLast(({ header, to }) => header < end && index < to);
    if (holder && /\w/.test(holder.bare.slice(index, end))) changed.add(holder);
    if (changed.size === MOST_TARGETS) break;
  }
  return [...changed];
}

function productBehind(change: TaskChange, words: ReadonlySet<string>): Piece[] {
  if (change.product.length > 0) return change.product;
  const isUsed = (path: string): boolean =>
    [...wordsIn(stemOf(path))].every((word) => words.has(word)) || change.tests.some((test) => sharesName(test, path));
  const paths = change
    .paths()
    .filter((path) => codeOf(path) && isUsed(path) && roleAt(change.project, path) === 'product');
  return piecesAt(change, paths.slice(0, MOST_FILES), 'product');
}

function sharesName(test: Piece, path: string): boolean {
  return stemOf(test.path).replace(/_test$|Test$/, '') === stemOf(path);
}

/** How the checks and the lines that the task added to their tests use each name. */
function usesIn(checks: readonly string[], tests: readonly Piece[]): Map<string, Target['use']> {
  const withoutPaths = checks.map((check) => check.replace(/[\w.-]*\/[\w./-]*/g, ''));
  const written = tests.map((test) => bareText(test.path, addedLines(test).join('\n') || (test.after ?? '')));
  const uses = new Map<string, Target['use']>();
  for (const line of [...withoutPaths, ...written].flatMap((text) => text.split('\n'))) {
    for (const { 1: name = '', 2: call, index } of line.slice(0, 1000).matchAll(/([\w$]+)(\()?/g)) {
      const isDropped = (): boolean => DROPS_RESULT.test(line.slice(0, index)) || /\.(rejects|toThrow)/.test(line);
      const use = call ? (isDropped() ? 'called' : 'result') : 'mentioned';
      if (USES.indexOf(use) < USES.indexOf(uses.get(name))) uses.set(name, use);
    }
  }
  return uses;
}

/** Whether a function stands alone, and none of the changed code refers to it. */
function unusedIn(product: readonly Piece[]): (func: Func) => boolean {
  const words = once(() => {
    const code = product.map(({ after = '' }) => after.replace(EXPORTS, '')).join('\n');
    return groupBy(code.match(/[\w$]+/g) ?? [], String);
  });
  return (func) => standsAlone(func) && !/^(main|init)$/.test(func.name) && words().get(func.name)?.length === 1;
}

/** The functions that the task changed, those that its tests use first. If it changed none, those that they call. */
export function targetsOf(change: TaskChange, checks: readonly string[]): Target[] {
  const tests = testsBehind(change, checks);
  const uses = usesIn(checks, tests);
  const written = change.product.filter(isWrittenByHand).slice(0, MOST_FILES);
  const isUnused = unusedIn(written);
  // A function that any of the files had before was moved, not written.
  const old = change.product.slice(0, MOST_FILES * 2).flatMap((piece) => functionsIn(piece, piece.before ?? ''));
  const known = new Set(old.map(({ name }) => name));
  const describe = (func: Func): Target => {
    const { name, piece } = func;
    const isNew = piece.change !== undefined && (name ? !known.has(name) : !piece.before);
    const use = uses.get(name);
    return { ...func, isNew, use, needsOwnTest: isNew && (use ? !TIDIES.test(name) : isUnused(func)) };
  };
  const changed = written.flatMap(changedFunctions);
  const reached = (): Func[] =>
    productBehind(change, wordsIn([...checks, ...tests.map(({ after }) => after)].join('\n')))
      .slice(0, MOST_FILES)
      .flatMap((piece) => functionsIn(piece))
      .filter(({ name }) => /result|called/.test(uses.get(name) ?? ''));
  const rank = (target: Target): number =>
    (target.use ? 0 : 16) + (mayNotCompile(target) ? 8 : 0) + (target.isNew ? 0 : 4) + USES.indexOf(target.use);
  const targets = (changed.length > 0 ? changed : reached()).map(describe);
  return targets.sort((a, b) => rank(a) - rank(b)).slice(0, MOST_TARGETS);
}
