import { delimiter, dirname } from 'node:path';
import { launcher } from './programs';

type Environment = Record<string, string | undefined>;

// Windows spells it `Path`, and a copy of process.env no longer ignores case.
const isPath = (name: string): boolean => name.toUpperCase() === 'PATH';

function searchPath(env: Environment): string | undefined {
  return env.PATH ?? Object.entries(env).find(([name]) => isPath(name))?.[1];
}

/** Later ones win. The search path ends up under one spelling, as a child would pick either of two. */
export function mergeEnvironments(...layers: Environment[]): Environment {
  const PATH = layers.map(searchPath).findLast((value) => value !== undefined);
  // Elsewhere `path` beside PATH is a variable of its own.
  const isSpelling = (name: string): boolean => process.platform === 'win32' && isPath(name);
  const others = layers.flatMap((layer) => Object.entries(layer)).filter(([name]) => !isSpelling(name));
  return { ...Object.fromEntries(others), PATH };
}

/** A search path on which `harness` is this very program. */
export function pathWithHarness(env: Environment): string {
  return [dirname(launcher()), searchPath(env)].filter(Boolean).join(delimiter);
}
