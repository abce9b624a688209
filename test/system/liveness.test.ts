import { spawnSync } from 'node:child_process';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { describe, expect, it } from 'vitest';
import { identify, isAlive, presenceOf } from '../../src/system/process/liveness';
import { PLUGIN, Repo, until } from '../support/repo';

const self = identify(process.pid);
const { pid, born, bootTime } = self;

it('knows a process after the host name has changed', () => {
  expect(isAlive({ ...self, host: 'elsewhere' })).toBe(true);
  expect(isAlive({ pid, host: 'elsewhere', bootTime })).toBe(true);
});

it('counts a process of another boot as gone, though its id is in use', () => {
  expect(isAlive({ ...self, boot: 'earlier' })).toBe(false);
  expect(isAlive({ pid, host: 'elsewhere', bootTime: bootTime - 3600 })).toBe(false);
});

it('reads a record that has no boot', () => {
  expect(isAlive({ pid, born, host: hostname() })).toBe(true);
  expect(isAlive({ pid, born: '1', host: 'elsewhere' })).toBe(false);
  expect(isAlive({ pid, host: 'elsewhere' })).toBe(false);
});

const UNSHARE = ['--map-root-user', '--pid', '--fork', '--mount-proc'];

describe.runIf(spawnSync('unshare', [...UNSHARE, 'true']).status === 0)('across process namespaces', () => {
  function inNamespace(script, env) {
    const repo = new Repo();
    const outfile = join(repo.dir, 'liveness.js');
    buildSync({
      entryPoints: [join(PLUGIN, 'src/system/process/liveness.ts')],
      bundle: true,
      platform: 'node',
      outfile,
    });
    const source = `const { identify, presenceOf } = require('./liveness'); ${script}`;
    return { repo, ...repo.spawn('unshare', [...UNSHARE, process.execPath, '-e', source], { env }) };
  }
  const seenInside = async (id, env) =>
    (await inNamespace(`console.log(presenceOf(${JSON.stringify(id)}))`, env).done).out.trim();

  it('sees a process in a sandbox for as long as it lives', async () => {
    const wait = "setInterval(() => require('fs').existsSync('stop') && process.exit(), 20)";
    const { repo, output, done } = inNamespace(`console.log(JSON.stringify(identify(process.pid))); ${wait}`);
    await until(() => output().includes('\n'));
    const id = JSON.parse(output());
    const whileRunning = presenceOf(id);
    repo.write({ stop: '' });
    await done;
    expect([whileRunning, presenceOf(id)]).toEqual(['in-sandbox', 'gone']);
  });

  it('does not take a process outside its sandbox for dead', async () => {
    for (const id of [self, { pid, born, host: hostname() }])
      expect(await seenInside(id, { SANDBOX_RUNTIME: '1' })).toBe('hidden');
  });

  it('counts a process of an earlier container as gone, even under the same host name', async () => {
    const { out } = await inNamespace('console.log(JSON.stringify(identify(process.pid)))').done;
    expect(await seenInside(JSON.parse(out))).toBe('gone');
  });
});
