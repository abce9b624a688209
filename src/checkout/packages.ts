// The folders that package managers install into, and the files that tell them what to install.

import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { listFolder, readCache } from '../system/files/files';

const PACKAGES = /^(node_modules|vendor|deps|Pods|__pypackages__|\.(yarn|pnp\..+|bundle|dart_tool)|.+\.egg-info)$/;

const CACHE = /(^|\/)(__pycache__|\.DS_Store|\.(\w+_)?cache|\.(eslintcache|turbo|gradle|tox|nox|vite|hypothesis))$/;

/** Tools make these again. */
export function isCache(path: string): boolean {
  return CACHE.test(path);
}

export function isVirtualEnvironment(folder: string): boolean {
  return existsSync(join(folder, 'pyvenv.cfg'));
}

export function holdsPackages(top: string, path: string): boolean {
  return PACKAGES.test(basename(path)) || isVirtualEnvironment(join(top, path));
}

const MANIFEST = new RegExp(
  `(^|/)(${[
    'package\\.json|npm-shrinkwrap\\.json|pnpm-workspace\\.yaml|deno\\.jsonc?|\\.npmrc|\\.yarnrc[^/]*',
    'pyproject\\.toml|setup\\.(py|cfg)|Pipfile|(requirements|constraints)([^/]*|/[^/]+)\\.(txt|in)',
    '[^/]+[-_.]requirements\\.txt|environment\\.ya?ml',
    'Gemfile|go\\.(mod|sum|work)|Cargo\\.toml|composer\\.json|mix\\.exs|pubspec\\.yaml|pom\\.xml',
    '[^/]*\\.(gemspec|csproj|gradle|gradle\\.kts|prisma|whl|tgz)|patches/[^/]+\\.patch',
    '[^/]*[.-]lock(\\.json|\\.yaml|b)?|\\.gitmodules|\\.nvmrc|\\.[a-z]+-versions?',
  ].join('|')})$`,
);

/** Whether a committed file has a say in what gets installed. */
export function isManifest(path: string): boolean {
  return MANIFEST.test(path);
}

export function usesPnpm(folder: string): boolean {
  const declared = readCache<{ packageManager?: string }>(join(folder, 'package.json'))?.packageManager;
  return String(declared).startsWith('pnpm@') || existsSync(join(folder, 'pnpm-lock.yaml'));
}

/** Whether a tool would put something at this path: src/coverage may be source, and test/node_modules a fixture. */
export function isBesideManifest(top: string, path: string): boolean {
  return dirname(path) === '.' || listFolder(join(top, dirname(path))).some(isManifest);
}
