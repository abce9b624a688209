import { isFields } from '../../system/collections';
import { inline, scriptsIn } from '../../system/formats/project-scripts';
import { chooseScripts, type Folder, namedIn, type Stack } from './stack';

const LOCKFILES = {
  pnpm: /^pnpm-(lock|workspace)\.yaml$/,
  yarn: /^yarn\.lock$/,
  bun: /^bun\.lockb?$/,
  npm: /^(package-lock|npm-shrinkwrap)\.json$/,
};
const FRAMEWORKS = {
  next: 'Next.js',
  nuxt: 'Nuxt',
  react: 'React',
  vue: 'Vue',
  svelte: 'Svelte',
  '@angular/core': 'Angular',
  astro: 'Astro',
  express: 'Express',
  fastify: 'Fastify',
  hono: 'Hono',
  '@nestjs/core': 'NestJS',
  electron: 'Electron',
  vite: 'Vite',
  vitest: 'Vitest',
  jest: 'Jest',
  mocha: 'Mocha',
  '@playwright/test': 'Playwright',
};

/** Runners that watch by default, and the flag that makes them end. */
const RUN_ONCE: [RegExp, string][] = [
  [/\bvitest(?!.*\b(run|watch=false)\b)[^&|;]*$/, '--run'],
  [/\b(react-scripts|craco) test(?!.*watchAll=false)[^&|;]*$/, '--watchAll=false'],
  [/\bng test(?!.*watch)[^&|;]*$/, '--watch=false'],
];

export function detectNode(folder: Folder): Stack | undefined {
  if (!folder.has('package.json')) return undefined;
  const manifest = folder.json('package.json');
  const locked = Object.entries(LOCKFILES).find(([, names]) => folder.has(names))?.[0];
  const manager = /^(npm|pnpm|yarn|bun)@/.exec(String(manifest.packageManager))?.[1] ?? locked ?? 'npm';
  const dependencies = [manifest.dependencies, manifest.devDependencies].filter(isFields).flatMap(Object.keys);
  const scripts = scriptsIn('package.json', folder.read('package.json')) ?? new Map();
  const commands = chooseScripts(
    (name) => (scripts.has(name) ? inline(name, scripts) : undefined),
    (name, text) => {
      const flag = RUN_ONCE.find(([pattern]) => pattern.test(text))?.[1];
      // `bun test` would start Bun's own runner instead of the script.
      return `${manager} ${name === 'test' && manager !== 'bun' ? '' : 'run '}${name}${flag ? `${manager === 'npm' ? ' --' : ''} ${flag}` : ''}`;
    },
  );
  const hasCompiler =
    dependencies.includes('typescript') && folder.has('tsconfig.json') && !folder.json('tsconfig.json').references;
  const exec = { npm: 'npx', pnpm: 'pnpm exec', yarn: 'yarn', bun: 'bunx' }[manager];
  const declared = isFields(manifest.workspaces) ? manifest.workspaces.packages : manifest.workspaces;
  const listed =
    /^packages:\s*\n((?:\s*(?:-|#).*\n?)*)/m
      .exec(folder.read('pnpm-workspace.yaml'))?.[1]
      ?.matchAll(/^\s*-\s*["']?([^"'\s#]+)/gm) ?? [];
  const workspaces = [
    ...(Array.isArray(declared) ? declared.map(String) : []),
    ...[...listed].map(([, glob = '']) => glob),
  ];
  return {
    name: 'node',
    packageManager: manager,
    frameworks: namedIn(dependencies.join(' '), FRAMEWORKS),
    workspaces,
    commands: {
      ...(hasCompiler && { typecheck: `${exec} tsc --noEmit` }),
      ...commands,
      install: locked === 'npm' && manager === 'npm' ? 'npm ci' : `${manager} install`,
    },
    selfContained: dependencies.length + workspaces.length === 0,
  };
}
