import { spawnSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { claude, dispatcher } from '../support/client';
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
