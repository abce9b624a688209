import { isManifest } from '../../checkout/packages';
import { anyOf } from '../languages/patterns';

/** `setup` is what installs, builds or configures. Experiments leave it as the task has it. */
export type Role = 'document' | 'test' | 'setup' | 'product';

const TEST_CASES = anyOf(
  /[._-](tests?|spec|cy)\.\w+$|\.(bats|feature|t)$/,
  /(^|\/)(test[_-][^/]*|tests?\.\w+)$/,
  /[a-z\d](Tests?|IT)\.(java|kt|cs|php|swift|scala)$/,
);
const BESIDE_TESTS = anyOf(
  /(^|\/)_{0,2}([Tt]ests?|specs?|fixtures?|mocks|test[_-]?(data|utils?|helpers?|support)|e2e|cypress|golden)_{0,2}\//,
  /__snapshots__\/|(\.Tests?|[_-]tests)\/|\.(snap|snapshot|golden|ambr|approved\.\w+)$/,
  /(^|\/)[^/]*(expected|golden|fixture|test[_-]?cases)[^/]*\.(json|csv|tsv|ya?ml|txt|xml|out|html)$/,
);
const RUNNER_SETTINGS = anyOf(
  /(^|\/)(jest|vitest|playwright|karma|ava|cypress)[.-][^/]*$/,
  /(^|\/)(conftest\.py|sitecustomize\.py|\.?pytest\.ini|\.mocharc[^/]*|setupTests\.\w+|phpunit\.xml[^/]*|\.rspec)$/,
);
const ABOUT_THE_PROJECT = /(^|\/)(\.harness\/|(README|CHANGELOG|LICEN[CS]E|NOTICE|AUTHORS)(\.(md|txt|rst))?$)/i;
const PROSE = /\.(md|markdown|mdx|txt|rst|adoc|pdf|png|jpe?g|gif|svg|webp)$/i;
const SETUP = anyOf(
  /(^|\/)\.[^/]|[.-]config\.[cm]?[jt]s$|(^|\/)[jt]sconfig[^/]*\.json$/,
  /(^|\/)(init\.sh|(GNU)?[Mm]akefile|[Jj]ustfile|Dockerfile|CMakeLists\.txt|biome\.jsonc?|tox\.ini)$/,
);
/** A script of this name that a check runs is the check, whatever folder it is in. */
const CHECKING_SCRIPT = /(^|[/._-])(check|verify|smoke|accept\w*|test)s?[^/]*$/i;

export function holdsTestCases(path: string): boolean {
  return TEST_CASES.test(path);
}

export function isRunnerSetting(path: string): boolean {
  return RUNNER_SETTINGS.test(path);
}

/** Takes a path from the project's root. */
export function roleOf(path: string, checks: readonly string[] = []): Role {
  if (ABOUT_THE_PROJECT.test(path) || /(^|\/)(specs?|docs?)\/.*\.md$/.test(path)) return 'document';
  if (isManifest(path)) return 'setup';
  if (BESIDE_TESTS.test(path) || isRunnerSetting(path)) return 'test';
  if (SETUP.test(path)) return 'setup';
  if (PROSE.test(path)) return 'document';
  const isRunAsCheck = (check: string): boolean =>
    check.split(/\s*(?:&&|;)\s*/).some((step) => /^(?:\w+ +)?(?:\.\/)?(\S+)$/.exec(step)?.[1] === path);
  return holdsTestCases(path) || (CHECKING_SCRIPT.test(path) && checks.some(isRunAsCheck)) ? 'test' : 'product';
}

const RUNS_TESTS =
  /(^|[^a-z])((py|vi|unit|c|next|doc)?tests?|r?specs?|jest|mocha|ava|tap|tox|nox|bats|phpunit|e2e)([^a-z]|$)/i;

/** Whether a command, or the name of a gate, says that it runs tests. The shell's own `test` does not. */
export function runsTests(command: string): boolean {
  return RUNS_TESTS.test(command.replace(/(^|[;&|!(]\s*)test +(?=["'$!-])/g, '$1'));
}
