// What a command's output says about the tests that it ran, whichever runner wrote it.

import { headline, printable } from '../system/text/text';
import { anyOf } from './languages/patterns';

const FOUND_NO_TEST = anyOf(
  /\b[Nn]o (tests?|test files?|test suites?|specs?|examples) (were |was )?(found|ran|run|to run|executed|matched)\b/,
  /\[no test files\]|^\t\S+\t+coverage: 0\.0%|\bMissing script\b|No rule to make target|^Could not find '|ERROR: (file or directory )?not found/,
  /^\s*(# |ℹ )(tests|pass) 0\b|\bRan 0 tests|\brunning 0 tests|^\s*0 (passing|examples|runs|tests)\b|\bTests run: 0\b/,
  /^\s*Tests:? +\d+ (skipped|todo)(, \d+ total| \(\d+\))|^[=\s]*\d+ (skipped|deselected|xfailed)[, ]/,
);
const RAN_A_TEST = anyOf(
  /\b[1-9]\d* (passed|passing|failed|failing|examples?|runs)\b|(# |ℹ )(pass|fail) [1-9]|\b(pass|fail): [1-9]/,
  /\b(Ran|running) [1-9]\d* tests?|\bTests run: [1-9]|^ok\s+\S+\s+(\(cached\)|[\d.]+s)\s*(coverage.*)?$/,
);
const DOES_NOT_LOAD = anyOf(
  /\b(Syntax|Indentation|Tab|Import|ModuleNotFound|Load|Parse)Error\b|Parse error|syntax error/,
  /Cannot find (module|package)|MODULE_NOT_FOUND|does not provide an export|Failed to (load|resolve|parse)|Transform failed/,
  /\berror TS\d+|\berror CS\d+|^error\[E\d+\]|could not compile|\[(build|setup) failed\]|COMPILATION ERROR|Compilation (failed|error)/,
  /^\S+\.(c|cc|cpp|h|hpp|java|kt|py):\d+(:\d+)?: error\b|undefined reference to|errors? during collection/,
  // A linter or a threshold that a command runs beside its tests.
  /\d+ problems? \(|Code style issues|^Found \d+ errors?|[Ww]ould reformat/,
);
const LACKS_COVERAGE = /coverage threshold|does not meet .*threshold|Required test coverage|less than fail-under/;
const FAILED_TEST = /^\s*(not ok\b|FAIL(ED)?\b|ERROR\b|--- FAIL|[✗✖×●] |\d+\) \S|rspec \S)|\.\.\. FAILED$/;
const REPORTED_ERROR = /(^|\s)error(\[\w+\]| [A-Z]+\d+)?(:| {2})|^\S+:\d+:\d+:? [A-Za-z]/;
const TOTAL = /\d+ problems? \(|failing tests:|could not compile|^\s+error: ['"|]/;

/** Such an error may also be what a test expects, what it is called, or what the code threw at its data. */
const NOT_ABOUT_LOADING =
  /\b(raises|throws|toThrow\w*|except|assertRaises|AssertionError|JSON)\b|^\s*(not ok |# Subtest|name: '|[✖×] |FAIL .* > )/;
const LONGEST_LINE = 500;

function linesOf(output: string): string[] {
  return printable(output)
    .split('\n')
    .map((line) => line.slice(0, LONGEST_LINE));
}

/** `usual` is what the command prints when all is well, which may already say this of one empty file. */
export function ranNoTest(output: string, usual = ''): boolean {
  if (/\bRan (\d+) tests? in \S+\s+OK \(skipped=\1\)/.test(output)) return true;
  if (output.includes('--- SKIP') && !/--- (PASS|FAIL)/.test(output)) return true;
  // A file of skipped tests passes too.
  const all = linesOf(output).filter((line) => !/^\s*Test (Suites|Files)\b/.test(line));
  const saysSo = (some: string[]): number => some.filter((line) => FOUND_NO_TEST.test(line)).length;
  return saysSo(all) > saysSo(linesOf(usual)) && !all.some((line) => RAN_A_TEST.test(line));
}

/** Whether a command failed before any test could have an opinion. `usual` is what it prints when all is well. */
export function failedToLoad(output: string, usual = ''): boolean {
  const known = new Set(linesOf(usual));
  return linesOf(output).some((line) => !known.has(line) && DOES_NOT_LOAD.test(line) && !NOT_ABOUT_LOADING.test(line));
}

export function onlyLacksCoverage(output: string): boolean {
  return LACKS_COVERAGE.test(output) && !/\b[1-9]\d* fail(ed|ing)\b|(# |ℹ )fail [1-9]|\bfail: [1-9]/.test(output);
}

const MOST_FAILURES = 2000;

/** The lines that name a failed test or an error, without the numbers and times that vary from run to run. */
export function failureLines(output: string): string[] {
  return linesOf(output)
    .filter((line) => (FAILED_TEST.test(line) || REPORTED_ERROR.test(line)) && !TOTAL.test(line))
    .slice(0, MOST_FAILURES)
    .map((line) =>
      headline(
        line
          .replace(/^\s*(not ok \d+|\d+\))/, 'not ok')
          .replace(/[(\s]+[\d.]+ ?m?s\)?\s*$|\[ *\d+%\]|(?<=^(FAILED|ERROR) \S+) - .*/g, '')
          .replace(/[:(]\d+([:,]\d+)?\)?|^\s*\d+:\d+|0x[\da-f]+/g, ''),
        160,
      ),
    );
}
