import { chmodSync } from 'node:fs';
import { expect, it } from 'vitest';
import { HARNESS, project, Repo } from '../support/repo';

function finish(repo, id = 'a') {
  repo.must('start', id);
  repo.commit({ [`${id}.txt`]: id });
  return repo.harness('done', id);
}

it.each([
  ['on a detached HEAD', (repo) => repo.git('switch', '-q', '--detach') || repo],
  ['in a shallow clone', (repo) => repo.commit({ more: '' }) && repo.clone('shallow', '--depth=1')],
  ['in a linked worktree', (repo) => repo.git('worktree', 'add', '-q', '../linked') || repo.at('../linked')],
])('finishes a task %s', (_, arrange) => {
  const repo = arrange(project({ tasks: ['a'] }));

  expect(finish(repo).code).toBe(0);
  expect([repo.trailers(), repo.dirty()]).toEqual([['a'], '']);
});

it('shares claims between worktrees', () => {
  const repo = project({ tasks: ['a'] });
  repo.git('worktree', 'add', '-q', '../linked');
  repo.must('start', 'a');

  expect(repo.at('../linked').harness('start', 'a').stderr).toContain('is claimed');
});

it('gives a clean checkout its submodules and dependencies', () => {
  const library = project({ files: { 'lib.txt': 'lib' } });
  const repo = project({
    tasks: ['a'],
    checkout: { copy: ['node_modules'] },
    files: { '.gitignore': 'node_modules/\n' },
    gates: [{ name: 'test', run: 'test -f sub/lib.txt -a -f node_modules/x/i.js -a ! -f mine.txt' }],
  });
  repo.git('-c', 'protocol.file.allow=always', 'submodule', '-q', 'add', library.dir, 'sub');
  repo.git('commit', '-qm', 'Add a submodule');
  repo.write({ 'node_modules/x/i.js': '', 'mine.txt': '' });
  finish(repo);

  expect(repo.task('a').proof.commands[0].outcome).toBe('passed');
  expect([
    repo.has('node_modules/x/i.js'),
    repo.git('worktree', 'list').split('\n').length,
    repo.sh('ls ../tmp'),
  ]).toEqual([true, 1, '']);
});

it.each(['merge', 'rebase'])('names a %s in progress, and leaves it as it is', (operation) => {
  const repo = project({ tasks: ['a'] });
  repo.sh('git switch -qc other && echo other > README.md && git commit -qam Other && git switch -q main');
  repo.must('start', 'a');
  repo.commit({ 'README.md': 'ours', 'a.txt': '' });
  repo.exec('git', [operation, 'other']);
  const before = repo.dirty();

  for (const args of [
    ['done', 'a'],
    ['block', 'a', '--reason', 'x'],
  ])
    expect(repo.harness(...args).stderr).toContain(`git ${operation} is in progress`);
  expect(repo.dirty()).toBe(before);
});

it('records in spite of a failing commit hook, and commits only its own files', () => {
  const repo = project({ tasks: ['a'] }).write({ 'staged.txt': '' });
  repo.git('add', 'staged.txt');
  repo.must('start', 'a');
  repo.commit({ 'a.txt': '' });
  chmodSync(`${repo.write({ '.git/hooks/pre-commit': '#!/bin/sh\nexit 1' }).dir}/.git/hooks/pre-commit`, 0o755);
  repo.must('done', 'a');

  expect(repo.git('show', '--name-only', '--format=')).toBe('.harness/tasks/a.md\nclaude-progress.txt');
  expect(repo.dirty()).toBe('A  staged.txt');
});

it('asks for a git identity, and records nothing without one', () => {
  const repo = project({ tasks: ['a'] });
  repo.must('start', 'a');
  repo.commit({ 'a.txt': '' });
  const env = {
    GIT_CONFIG_GLOBAL: `${repo.write({ '../bare-config': '[user]\nuseConfigOnly = true' }).base}/bare-config`,
  };

  expect(repo.harness('done', 'a', { env })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('git config user.name'),
  });
  expect(repo.statuses()).toEqual({ a: 'doing' });
  expect(repo.harness('done', 'a').code).toBe(0);
});

it('loses no update with twenty writers at once', async () => {
  const ids = Array.from({ length: 10 }, (_, at) => `t${at}`);
  const repo = project({ tasks: ids });
  const commands = [...ids.map((id) => ['block', id, '--reason', id]), ...ids.map(() => ['add', 'The same title'])];
  const results = await Promise.all(commands.map((args) => repo.spawn(process.execPath, [HARNESS, ...args]).done));

  expect(results.map(({ code }) => code)).toEqual(commands.map(() => 0));
  expect(repo.json('status').counts).toMatchObject({ blocked: 10, todo: 10 });
  expect(repo.git('show', 'HEAD:claude-progress.txt').split('\n')).toHaveLength(10);
});

it('merges two clones that both added and finished tasks, with no conflict', () => {
  const origin = new Repo();
  origin.must('init');
  const clones = ['left', 'right'].map((name) => {
    const clone = origin.clone(name);
    const id = clone.must('add', 'The same title', '--check', `test -f ${name}`);
    clone.must('start', id);
    clone.commit({ [name]: '' });
    clone.must('done', id);
    return clone;
  });
  clones[0].git('pull', '-q', '--no-rebase', clones[1].dir, 'main');

  expect(Object.values(clones[0].statuses())).toEqual(['done', 'done']);
  expect(clones[0].read('claude-progress.txt').match(/ done /g)).toHaveLength(2);
});
