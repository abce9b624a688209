import { expect, it } from 'vitest';
import { commitFile, harnessRun, honestWorker, taskOf } from '../support/client';
import { fileTask, isRunning, project, until } from '../support/repo';
import { bash, say } from '../support/scripted-model';

/** Holds each first reply until two workers have started, so that both build on the same commit. */
function together(script) {
  const started = new Set();
  return async (request) => {
    started.add(taskOf(request));
    await until(() => started.size > 1, 'a second worker');
    return request.step === 0 ? script(taskOf(request), request) : say('Done.');
  };
}

it('sets each checkout up, gives it a number, and leaves nothing behind', async () => {
  const files = {
    'init.sh': 'echo $HARNESS_SLOT >> ~/setups; sleep 600 & echo $! >> ~/servers',
    '.gitignore': 'node_modules/\n',
  };
  const repo = project({
    files,
    tasks: ['a', 'b', 'c', fileTask('d', { after: ['a', 'b'] })],
    checkout: { judges: 1, copy: ['node_modules'] },
    gates: [{ name: 'deps', run: 'test -f node_modules/x' }],
  }).write({ 'node_modules/x': '' });
  const { code } = await harnessRun(
    repo,
    ['--jobs', '2'],
    together((id) => commitFile(`${id}.txt`)),
  );

  expect([code, repo.trailers().sort(), [...new Set(repo.read('../home/setups').split('\n'))].sort()]).toEqual([
    0,
    ['a', 'b', 'c', 'd'],
    ['', '1', '2', '65'],
  ]);
  expect(repo.json('list').map(({ proof }) => proof.commands[0].outcome)).toEqual(Array(4).fill('passed'));
  expect([
    repo.git('log', '--merges'),
    repo.git('branch'),
    repo.git('worktree', 'list').split('\n').length,
    repo.dirty(),
  ]).toEqual(['', '* main', 1, '']);
  expect(repo.read('../home/servers').trim().split('\n').filter(isRunning)).toEqual([]);
});

it('gives a merge conflict back to a worker, and loses nothing that landed earlier', async () => {
  const repo = project({
    files: { list: 'start\n' },
    tasks: ['a', 'b'].map((id) => ({ id, title: id, checks: [`grep -qx ${id} list`] })),
  });
  const { code, out, requests } = await harnessRun(
    repo,
    ['--jobs', '2'],
    together((id) => bash(`echo ${id} >> list && git commit -qam ${id}`)),
  );

  expect([code, repo.read('list').split('\n').sort()]).toEqual([0, ['', 'a', 'b', 'start']]);
  expect(out).toMatch(/Task 1 of 2: a.*Task 2 of 2: b/s);
  expect(requests.at(-1).all).toMatch(/does not apply cleanly.*merge conflict with what landed since, in list/s);
  expect([repo.json('list').map(({ proof }) => proof.attempts), repo.git('branch')]).toEqual([[1, 1], '* main']);
});

it.each([
  ['a gate', { tasks: ['a', 'b'], gates: [{ name: 'test', run: 'test ! -f a.txt -o ! -f b.txt -o -f peace' }] }],
  [
    "each other's checks",
    { tasks: [fileTask('a', { checks: ['test -f a.txt && test ! -f b.txt -o -f peace'] }), 'b'] },
  ],
])('never lands two tasks that pass alone and together fail %s', async (_, setup) => {
  const repo = project(setup);
  const { code } = await harnessRun(
    repo,
    ['--jobs', '2'],
    together(async (id, { all }) => {
      if (id === 'b') await until(() => repo.has('a.txt'));
      return commitFile(all.includes('passed alone') ? 'peace' : `${id}.txt`);
    }),
  );

  expect([code, repo.task('b').proof.attempts]).toEqual([0, 2]);
  for (const tip of repo.git('reflog', '--format=%H', 'main').split('\n'))
    expect(repo.git('ls-tree', '--name-only', tip)).not.toMatch(/a\.txt\nb\.txt(?![\s\S]*peace)/);
});

it("does not land on top of the user's uncommitted file", async () => {
  const repo = project({ tasks: ['a'] }).write({ 'a.txt': 'mine' });
  await harnessRun(repo, [], honestWorker);

  expect([repo.read('a.txt'), repo.task('a').reason]).toEqual([
    'mine',
    expect.stringContaining('would overwrite your uncommitted work in a.txt'),
  ]);
  expect(repo.git('show', 'harness/blocked/a:a.txt')).toBe('a.txt');
});

it('says once why a job stays idle when the paths of ready tasks overlap', async () => {
  const repo = project({ tasks: ['a', 'b', 'c'].map((id) => fileTask(id, { paths: ['*.txt'] })) });
  const { code, out } = await harnessRun(repo, ['--jobs', '2'], honestWorker);

  expect([code, out.match(/\w+ waits though a job is free/g)]).toEqual([0, ['b waits though a job is free']]);
});
