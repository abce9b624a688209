import { expect, it } from 'vitest';
import { project } from '../support/repo';
import { running } from '../support/session';

const BRANCH = 'harness/blocked/a';

it("keeps a blocked task's work on a branch, leaves the user's alone, and brings it back when it is started again", () => {
  const repo = project({ tasks: ['a', 'b'], files: { 'old.txt': 'old', 'doc.txt': 'doc' } });
  repo.write({ 'mine.txt': 'mine', 'doc.txt': 'edited', 'staged.txt': 'staged' }).git('add', 'staged.txt');
  const users = repo.dirty();
  const session = running(repo);
  session.dispatch('a');
  session.commit({ 'part.txt': 'part', 'old.txt': null });
  session.edit('loose/é *.txt', 'loose');
  session.edit('README.md', 'changed');
  session.act(() => repo.must('block', 'a', '--reason', 'Needs a key'));
  session.agentStops();
  session.report();

  expect(repo.dirty()).toBe(users);
  expect(['part.txt', 'loose', 'old.txt'].map((file) => repo.has(file))).toEqual([false, false, true]);
  expect(repo.git('show', `${BRANCH}:loose/é *.txt`, `${BRANCH}:part.txt`, `${BRANCH}:doc.txt`)).toBe('loosepartdoc');
  session.build('b');

  expect(repo.must('retry', 'a')).toContain('stays on its branch');
  expect([repo.has('part.txt'), repo.dirty()]).toEqual([false, users]);
  expect(repo.must('start', 'a')).toContain('Needs a key');
  expect([repo.read('part.txt'), repo.read('README.md'), repo.has('old.txt'), repo.dirty()]).toEqual([
    'part',
    'changed',
    false,
    users,
  ]);
});

it('never rewrites published history', () => {
  const repo = project({ tasks: ['a'] });
  repo.addRemote();
  repo.must('start', 'a');
  const published = repo.commit({ 'part.txt': 'part' });
  repo.git('push', '-q');
  repo.must('block', 'a', '--reason', 'Stuck');

  expect(repo.git('merge-base', published, 'HEAD')).toBe(published);
  expect([repo.has('part.txt'), repo.dirty()]).toEqual([false, '']);
  repo.must('retry', 'a');
  repo.must('start', 'a');
  expect(repo.read('part.txt')).toBe('part');
});

it('leaves in place what the user committed or edited meanwhile', async () => {
  const repo = project({ tasks: ['a'] });
  const session = running(repo);
  session.dispatch('a');
  session.commit({ 'part.txt': 'part' });
  // Git dates a commit to the second.
  await new Promise((resume) => setTimeout(resume, 1100));
  repo.commit({ 'users.txt': 'committed' });
  repo.write({ 'draft.txt': 'draft' });
  repo.must('block', 'a', '--reason', 'Stuck');

  expect([repo.has('part.txt'), repo.read('users.txt'), repo.dirty()]).toEqual([false, 'committed', '?? draft.txt']);
});

it("keeps another task's commits", () => {
  const repo = project({ tasks: ['a', 'b'] });
  repo.must('start', 'a');
  repo.commit({ 'part.txt': '' });
  repo.must('start', 'b');
  repo.commit({ 'b.txt': '' });
  repo.must('done', 'b');
  repo.must('block', 'a', '--reason', 'Stuck');

  expect([repo.has('part.txt'), repo.has('b.txt'), repo.trailers()]).toEqual([false, true, ['b']]);
});

it('points to the branch when the work no longer applies', () => {
  const repo = project({ tasks: ['a'] });
  repo.must('start', 'a');
  repo.commit({ 'README.md': 'theirs' });
  repo.must('block', 'a', '--reason', 'Stuck');
  repo.commit({ 'README.md': 'ours' });

  expect(repo.must('retry', 'a')).toContain('stays on its branch');
  expect(repo.must('start', 'a')).toContain(`${BRANCH} and does not apply cleanly`);
  expect([repo.read('README.md'), repo.dirty()]).toEqual(['ours', '']);
});

it("stops a worker from sweeping up the user's files, and spares them if it does", () => {
  const repo = project({ tasks: ['a'] }).write({ 'mine.txt': 'mine' });
  const session = running(repo);
  expect(session.dispatch('a').brief).toContain('mine.txt');
  session.edit('a.txt');

  for (const command of ['git add -A', 'git add .', 'git stash -u'])
    expect(session.bash(command).reason).toContain("user's own uncommitted work: mine.txt");
  expect(session.bash('git add a.txt && git commit -m "A" a.txt').raw).toBe('');
  session.act(() => repo.sh('git add -A && git commit -qm All'));
  expect(session.agentStops().reason).toContain("hold the user's own uncommitted work: mine.txt");
  repo.must('block', 'a', '--reason', 'Stuck');
  expect([repo.read('mine.txt'), repo.dirty()]).toEqual(['mine', '?? mine.txt']);
});

it('lets the tasks after a dropped one start', () => {
  const repo = project({ tasks: ['a', { id: 'b', title: 'B', after: ['a'] }] });
  repo.must('drop', 'a');

  expect(repo.json('next').id).toBe('b');
});

it.each([
  ['a.txt', 'done'],
  ['part.txt', 'blocked'],
])('takes done straight after retry: with %s the task is %s', (file, status) => {
  const repo = project({ tasks: ['a'] });
  repo.must('start', 'a');
  repo.commit({ [file]: '' });
  repo.must('block', 'a', '--reason', 'Later');
  repo.must('retry', 'a');
  repo.harness('done', 'a');

  expect([repo.statuses().a, repo.has(file)]).toEqual([status, status === 'done']);
});
