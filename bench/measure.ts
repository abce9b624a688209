import { join } from 'node:path';
import { project } from '../test/support/repo';

export function timed(action) {
  const began = performance.now();
  action();
  return performance.now() - began;
}

export const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

function emptyNode(repo) {
  const script = join(repo.write({ '../empty.cjs': '' }).base, 'empty.cjs');
  return () => repo.exec(process.execPath, [script]);
}

/** Times each action in turn with an empty Node script, round after round, and returns the ratios of the medians. */
export function inNodeStarts(repo, actions, rounds, beforeRound = () => {}) {
  const all = [emptyNode(repo), ...actions];
  const samples = all.map(() => []);
  for (let round = -1; round < rounds; round++) {
    beforeRound(round + 1);
    for (const [at, action] of all.entries()) {
      const time = timed(action);
      if (round >= 0) samples[at].push(time);
    }
  }
  const [empty, ...medians] = samples.map(median);
  return medians.map((time) => time / empty);
}

export const range = (count) => Array.from({ length: count }, (_, at) => at);

export function largeRepository(setup) {
  const files = Object.fromEntries(
    range(20_000).map((at) => [`src/m${at % 200}/f${at}.ts`, `export const v = ${at};\n`]),
  );
  const repo = project({ ...setup, files: { ...files, 'package.json': '{"scripts": {"test": "node --test"}}' } });
  // Git rereads files that are as new as its index, which no repository at rest has.
  repo.sh('sleep 1.1 && git status && git gc -q');
  return repo;
}
