import { spawnSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { claude, dispatcher, harnessRun, taskOf } from '../support/client';
import { PLUGIN, project } from '../support/repo';
import { bash, say } from '../support/scripted-model';

const works = (program, ...args) => spawnSync(program, args).status === 0;
const hasSandbox =
  works('bwrap', '--ro-bind', '/', '/', '--unshare-all', '--proc', '/proc', 'true') && works('socat', '-V');

it.runIf(hasSandbox)("records a lesson and blocks a task from inside the client's sandbox", async () => {
  const repo = project({ tasks: ['a', 'b'], review: 'never' });
  const steps = {
    a: [
      'test -c .bashrc && harness lesson --symptom Slow --cause Cache --prevention Clear',
      'echo half > a.txt; harness block a --reason "Needs a key"',
    ],
    b: ['touch b.txt && git add b.txt && git commit -qm B'],
  };
  const model = (request) => {
    if (request.role === 'main') return dispatcher(request);
    const command = steps[/# Task (\w)/.exec(request.all)[1]][request.step];
    return command ? bash(command) : say('Done.');
  };
  const settings = JSON.stringify({ sandbox: { enabled: true, failIfUnavailable: true } });
  const args = ['--plugin-dir', PLUGIN, '--settings', settings, '--allowedTools', 'Bash'];
  const { requests } = await claude(repo, '/harness:continue', model, args);
  const told = requests.filter(({ role, step }) => role === 'worker' && step).map(({ latest }) => latest);

  expect(repo.statuses(), told.join('\n')).toEqual({ a: 'blocked', b: 'done' });
  expect([repo.task('a').reason, repo.dirty()]).toEqual(['Needs a key', '']);
  expect(repo.git('ls-files', '.harness/notes')).toContain('lessons/slow-');
  expect(repo.git('diff', '--name-only', `main...${repo.task('a').parked.branch}`)).toBe('a.txt');
});

it.runIf(hasSandbox)('lets the workers of harness run check, learn and give up inside the sandbox', async () => {
  const runner = { sandbox: { enabled: true, failIfUnavailable: true } };
  const repo = project({ tasks: ['a', 'b'], review: 'never', runner, gates: [{ name: 'test', run: 'true' }] });
  const steps = {
    a: ['echo half > a.txt; harness block a --reason "Needs a key"'],
    b: [
      'test -c .bashrc && harness lesson --symptom Slow --cause Cache --prevention Clear',
      'touch b.txt && git add b.txt && git commit -qm B && harness check b',
      'harness done b',
    ],
  };
  const { out, requests } = await harnessRun(repo, ['--allow', 'Bash'], (request) => {
    const command = steps[taskOf(request)][request.step];
    return command ? bash(command) : say('Done.');
  });
  const told = requests.map(({ step, latest }) => (step ? latest : '')).join('\n');

  expect(repo.statuses(), out + told).toEqual({ a: 'blocked', b: 'done' });
  expect(told).toMatch(/ok +check `test -f b.txt`.*Task b (passes|cannot be judged from here)/s);
  expect([repo.task('a').reason, repo.git('show', 'harness/blocked/a:a.txt')]).toEqual(['Needs a key', 'half']);
  expect(repo.git('ls-files', '.harness/notes')).toContain('lessons/slow-');
});
