import { chmodSync, cpSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, it } from 'vitest';
import { IS_WINDOWS, PLUGIN, Repo } from '../support/repo';

beforeEach(({ skip }) => skip(IS_WINDOWS, 'the stand-in programs are shell scripts'));

/** A clone on a machine that has only these programs, each of which notes how it was called. */
function machine(programs) {
  const repo = new Repo().write({ 'pnpm-lock.yaml': 'one', 'node_modules/.keep': '', calls: '' });
  cpSync(join(PLUGIN, 'tools'), join(repo.dir, 'tools'), { recursive: true });
  for (const name of programs) {
    repo.write({ [`bin/${name}`]: `#!/bin/sh\n[ "$1" = --version ] || echo ${name} "$@" >> calls\n` });
    chmodSync(join(repo.dir, 'bin', name), 0o755);
  }
  const env = { PATH: join(repo.dir, 'bin'), CHROMIUM: 'given' };
  return { repo, install: (...args) => repo.exec(process.execPath, ['tools/install.mjs', ...args], { env }) };
}

it('installs the packages again only when the lockfile has changed', () => {
  const { repo, install } = machine(['npx']);
  const installs = () => install() && repo.read('calls').match(/pnpm@10 install --frozen-lockfile/g).length;
  expect([installs(), installs()]).toEqual([1, 1]);
  repo.write({ 'pnpm-lock.yaml': 'two' });
  expect(installs()).toBe(2);
});

it.runIf(process.platform === 'linux')('installs bubblewrap without being asked', () => {
  const { repo, install } = machine(['npx', 'sudo', 'apt-get']);
  install();

  expect(repo.read('calls')).toMatch(/apt-get install -y -qq bubblewrap\n$/);
});

it("asks the system's package manager for what the tests lack, and says so", () => {
  const { repo, install } = machine(['npx', 'sudo', 'apt-get', 'bwrap']);
  expect(install('--tests').stderr).toContain('This needs ps');
  expect(repo.read('calls')).toMatch(/apt-get install -y -qq procps\n$/);
  expect(machine(['npx']).install('--tests').code).toBe(1);
});
