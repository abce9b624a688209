import { existsSync } from 'node:fs';
import { delimiter, dirname, isAbsolute, join, relative } from 'node:path';
import type { Project } from '../plan/project';
import { isWithin, listFolder, realPath } from '../system/files/files';
import { digest } from '../system/text/hash';
import { globalSettingsFile } from './git-settings';
import { isVirtualEnvironment, usesPnpm } from './packages';
import { scriptsOf } from './python';

/** Holds what the variables were before a checkout changed them, for a harness command that is run in there. */
const OUTER = 'HARNESS_OUTER_ENV';
const SEARCH_PATH = /^(PATH|(PYTHON|NODE_|MYPY|GEM_|CLASS|LD_LIBRARY_)PATH|PERL5LIB|RUBYLIB)$/i;
const PLACE = /^(UV_PROJECT_ENVIRONMENT|BUNDLE_(GEMFILE|PATH)|GEM_HOME|CARGO_TARGET_DIR|CLAUDE_PROJECT_DIR)$/;

/** The environment that the user gave us. */
export function usersEnvironment(): NodeJS.ProcessEnv {
  return { ...process.env, ...JSON.parse(process.env[OUTER] ?? '{}') };
}

/** The Python environment that the user has activated, or has only put on PATH. */
export function activeEnvironment(): string | undefined {
  const { VIRTUAL_ENV, PATH = '' } = usersEnvironment();
  const scripts = PATH.split(delimiter).find((folder) => isAbsolute(folder) && existsSync(join(folder, 'python3')));
  return [VIRTUAL_ENV, scripts && dirname(scripts)].find((folder) => folder && isVirtualEnvironment(folder));
}

/** Where a checkout has the Python environment that takes the place of the user's. */
export function pythonEnvironment(home: Project, top: string): string {
  const active = activeEnvironment();
  const isInTree = active && isWithin(realPath(active), home.top);
  return isInTree ? join(top, relative(home.top, realPath(active))) : join(top, '.git', 'harness', 'venv');
}

/** Sends what is installed "globally" to a folder of the checkout's. nvm refuses to work with npm's part of that. */
function globalInstalls(tools: string, outer: NodeJS.ProcessEnv): Record<string, string> {
  const settings = join(dirname(dirname(process.execPath)), 'etc', 'npmrc');
  const npm = { npm_config_prefix: tools, npm_config_globalconfig: outer.npm_config_globalconfig || settings };
  return { GOBIN: join(tools, 'bin'), CARGO_INSTALL_ROOT: tools, ...(!outer.NVM_DIR && npm) };
}

/** pnpm, uv and Bun install hard links to their stores, through which an edit would reach the user's own packages. */
function copyingInstalls(root: string, tools: string): Record<string, string> {
  const pnpm = {
    npm_config_package_import_method: 'copy',
    pnpm_config_package_import_method: 'copy',
  };
  // pnpm 11 does not take clone-or-copy from a variable, and npm warns of a setting that it does not know.
  const linking = { UV_LINK_MODE: 'copy', BUN_INSTALL_CACHE_DIR: join(tools, 'bun') };
  return { ...(process.platform !== 'darwin' && linking), ...(usesPnpm(root) && pnpm) };
}

/** The variables that keep commands in a checkout from using, or installing into, what is the user's. */
export function environmentOf(home: Project, top: string): Record<string, string> {
  const outer = usersEnvironment();
  const [active, python] = [activeEnvironment(), pythonEnvironment(home, top)];
  const tools = join(top, '.git', 'harness', 'tools');
  const moved = (path: string): string => {
    if (!isAbsolute(path)) return path;
    if (active && isWithin(realPath(path), realPath(active)))
      return join(python, relative(realPath(active), realPath(path)));
    return isWithin(realPath(path), home.top) ? join(top, relative(home.top, realPath(path))) : path;
  };
  const env: Record<string, string> = {
    GIT_CONFIG_GLOBAL: globalSettingsFile(join(top, '.git')),
    ...globalInstalls(tools, outer),
    ...copyingInstalls(join(top, home.prefix), tools),
  };
  const hasPython = existsSync(python);
  if (hasPython) env.VIRTUAL_ENV = python;
  // Where `pip install --user` writes.
  if (hasPython && !active) env.PYTHONUSERBASE = tools;
  for (const [name, value = ''] of Object.entries(outer)) {
    if (!SEARCH_PATH.test(name) && !PLACE.test(name)) continue;
    const first = name.toUpperCase() === 'PATH' ? [...(hasPython ? [scriptsOf(python)] : []), join(tools, 'bin')] : [];
    env[name] = [...first, ...value.split(delimiter).map(moved)].join(delimiter);
  }
  const before = Object.keys(env).flatMap((name) =>
    outer[name] || /^(VIRTUAL_ENV|PYTHONUSERBASE)$/.test(name) ? [[name, outer[name] ?? '']] : [],
  );
  return { ...env, [OUTER]: JSON.stringify(Object.fromEntries(before)) };
}

/** Changes when the user installs into their active Python environment. */
export function installedInActive(): string | undefined {
  const active = activeEnvironment();
  if (!active) return undefined;
  const versions = listFolder(join(active, 'lib')).map((version) => join('lib', version));
  return digest([...versions, 'Lib'].flatMap((lib) => listFolder(join(active, lib, 'site-packages'))).join());
}
