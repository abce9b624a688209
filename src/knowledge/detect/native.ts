// C and C++. CI configures such a project in many ways, none of them meant for a developer, so the plain way is taken.
import { posix } from 'node:path';
import { all, type Folder, type Stack } from './stack';

interface Suite {
  build: string;
  test: string;
}

const CONFIGURES: [system: string, RegExp][] = [
  ['cmake', /(^|\s)cmake (?!--(build|install|version)|-E)/],
  ['meson', /(^|\s)meson (?!test|compile|install)/],
  ['configure', /(^|\s)\.{1,2}\/configure\b/],
];
const RUNS_TESTS = /^(\w+=\S+ )*(ctest|meson test|(g?make|ninja|cmake --build)\b.* ((?:test|check)[\w-]*)( |$))/;

function cmake(folder: Folder): Suite | undefined {
  const source = folder.read('CMakeLists.txt');
  const options = all(source, /^\s*\w*option\s*\(\s*((?:\w+_)?(?:BUILD_|ENABLE_|UNIT_?)?TEST(?:S|ING)?)\s/gim);
  const flags = [...new Set(options)].map((name) => ` -D${name}=ON`).join('');
  const build = `cmake -B build${flags} && cmake --build build`;
  return source ? { build, test: 'ctest --test-dir build --output-on-failure --no-tests=error' } : undefined;
}

function configure(folder: Folder, target: string): Suite | undefined {
  if (!folder.has(/^configure(\.ac|\.in)?$/)) return undefined;
  const script = ['autogen.sh', 'bootstrap', 'bootstrap.sh', 'buildconf'].find(folder.has);
  const generate = folder.files.includes('configure') ? '' : `${script ? `./${script}` : 'autoreconf -i'} && `;
  return { build: `${generate}./configure && make`, test: `make ${target}` };
}

export function nativeSystemOf(command: string): string | undefined {
  return /\binstall\b.* (cmake|meson)/.test(command)
    ? undefined
    : CONFIGURES.find(([, pattern]) => pattern.test(command))?.[0];
}

export const runsNativeTests = (command: string): boolean => RUNS_TESTS.test(command);

/** What stands for a command, if that runs the tests of this build system. */
export function nativeSuite(folder: Folder, system: string | undefined, command: string): Suite | undefined {
  const found = RUNS_TESTS.exec(command);
  if (!found) return undefined;
  if (system === 'configure') return configure(folder, found[4] ?? 'check');
  if (system === 'cmake' || found[2] === 'ctest') return cmake(folder);
  const isMeson = system === 'meson' && folder.has('meson.build');
  return isMeson ? { build: 'meson setup build', test: 'meson test -C build --print-errorlogs' } : undefined;
}

/** A file of each build system, and what shows that it has tests. */
const TESTED: [system: string, RegExp, RegExp][] = [
  ['cmake', /(^|\/)CMakeLists\.txt$/, /\b(add_test|enable_testing|include\s*\(\s*CTest)\b/i],
  ['meson', /(^|\/)meson\.build$/, /^\s*test\(/m],
  ['configure', /(^|\/)Makefile\.am$/, /^TESTS\b/m],
];

const BUILD_FILE = /^(CMakeLists\.txt|meson\.build|configure\.ac)$/;
/** In the files of a part that is built from above, this is missing. */
const DECLARES_A_PROJECT = /^\s*(project|AC_INIT)\s*\(/im;
const OF_OTHERS = /(^|\/)(deps|ext(ern(al)?)?|contrib|(third|3rd)[_-]?party|examples?|samples?|docs?|tests?)\//i;

/** Where the build starts: in the root, or else in the nearest folder that declares a project. */
export function nativeFolder(root: Folder): string {
  if (root.has(BUILD_FILE)) return '.';
  const isNear = (file: string): boolean => /^[^/]+\/([^/]+\/)?[^/]+$/.test(file) && !OF_OTHERS.test(file);
  const folders = root.files
    .filter((file) => BUILD_FILE.test(posix.basename(file)) && isNear(file) && DECLARES_A_PROJECT.test(root.read(file)))
    .map((file) => posix.dirname(file));
  return folders.sort((a, b) => a.split('/').length - b.split('/').length)[0] ?? '.';
}

export function detectNative(folder: Folder): Stack | undefined {
  if (!folder.has(BUILD_FILE)) return undefined;
  const [stack] = TESTED.flatMap(([name, file, mark]) => {
    const hasTests = folder.files.some((path) => file.test(path) && mark.test(folder.read(path)));
    const suite = hasTests && nativeSuite(folder, name, 'make check');
    if (!suite) return [];
    const offers = [{ run: suite.test, build: suite.build }];
    return { name, commands: { ...suite }, offers };
  });
  return stack;
}
