import { expect, it } from 'vitest';
import { fileTask, HARNESS, project, until } from '../support/repo';
import { executable, HONEST, runWith } from '../support/stub';

const KEPT = '.git/harness/kept/a';
const ONCE = { limits: { attempts: 1 }, files: { '.gitignore': 'lib/\ndist\nnode_modules\n' } };

it('keeps the ignored source of a blocked task, and gives it to the next worker', () => {
  const repo = project({ ...ONCE, tasks: [fileTask('a', { checks: ['test -f lib/slug.js'] }), 'b'] });
  const { out } = runWith(repo, `[ $HARNESS_TASK = b ] || { mkdir lib; echo slug > lib/slug.js; }; ${HONEST}`);
  expect([repo.statuses(), repo.read(`${KEPT}/lib/slug.js`)]).toEqual([{ a: 'blocked', b: 'done' }, 'slug\n']);
  expect([out, repo.task('a').reason]).toEqual([expect.stringContaining(KEPT), expect.stringContaining('lib/slug.js')]);
  repo.must('retry', 'a');

  expect([
    runWith(repo, 'git add -f lib; git commit -qm Library').code,
    repo.read('lib/slug.js'),
    repo.has(KEPT),
  ]).toEqual([0, 'slug\n', false]);
});

it('keeps ignored source that no check noticed, and no packages or build output', () => {
  const repo = project({ ...ONCE, tasks: ['a'] });
  runWith(repo, `mkdir lib dist node_modules; touch lib/x dist/x node_modules/x; ${HONEST}`);

  expect([repo.statuses(), repo.sh(`ls ${KEPT}`)]).toEqual([{ a: 'done' }, 'lib']);
});

it('says nothing of the packages that a worker installed, and tells the worker to build', () => {
  const repo = project({ tasks: ['a'], files: { '.gitignore': 'node_modules\n' }, checkout: { build: 'echo built' } });
  const { out, briefs } = runWith(repo, `mkdir node_modules; touch node_modules/x; ${HONEST}`);

  expect([repo.statuses(), out]).toEqual([{ a: 'done' }, expect.not.stringContaining('left files')]);
  expect(briefs).toContain('first run: echo built');
});

it("keeps what a worker added to the copy of the user's vendored code", () => {
  const repo = project({ ...ONCE, tasks: ['a'], files: { '.gitignore': 'vendor\n' }, checkout: { copy: ['vendor'] } });
  repo.write({ 'vendor/old': '' });
  runWith(repo, 'echo idea > vendor/new');

  expect([repo.sh(`ls ${KEPT}/vendor`), repo.has('vendor/new')]).toEqual(['new', false]);
});

it.each([
  ['committed as a pointer', 'git add web; git commit -qm Web'],
  ['left untracked', 'true'],
])('keeps a nested repository that is %s', (_, then) => {
  const repo = project({ ...ONCE, tasks: [fileTask('a', { checks: ['test -f web/index.js'] })] });
  runWith(repo, `git init -q web; echo app > web/index.js; git -C web add .; git -C web commit -qm Scaffold; ${then}`);

  expect([repo.statuses(), repo.at(`${KEPT}/web`).git('show', 'HEAD:index.js')]).toEqual([{ a: 'blocked' }, 'app']);
});

it.each([
  ['a stash', 'echo idea > README.md; git stash'],
  ['a side branch', 'git switch -c side; echo idea > README.md; git commit -am Idea; git switch -'],
])('keeps %s as a branch', (_, habit) => {
  const repo = project({ ...ONCE, tasks: ['a'] });
  const { out } = runWith(repo, habit);

  expect([repo.git('show', 'harness/kept/a:README.md'), repo.git('stash', 'list')]).toEqual(['idea', '']);
  expect(out).toContain('kept as harness/kept/a');
});

it('keeps an edit that git was told not to see', () => {
  const repo = project({ ...ONCE, tasks: ['a', 'b'] });
  runWith(
    repo,
    `cat README.md >> ~/seen; git update-index --skip-worktree README.md; echo idea > README.md; ${HONEST}`,
  );

  expect([repo.read(`${KEPT}/README.md`), repo.read('../home/seen')]).toEqual(['idea\n', '# Demo\n# Demo\n']);
});

it('refuses and keeps a commit that exists only in a submodule of the checkout', () => {
  const repo = project({ ...ONCE, tasks: ['a', 'b'] });
  repo.git('-c', 'protocol.file.allow=always', 'submodule', '-q', 'add', project().dir, 'sub');
  repo.git('commit', '-qm', 'Add a submodule');
  const edit = 'echo idea > sub/new; git -C sub add new; git -C sub commit -qm Idea; git add sub';
  runWith(repo, `[ $HARNESS_TASK = b ] || { ${edit}; }; ${HONEST}`);

  expect([repo.statuses(), repo.task('a').reason]).toEqual([
    { a: 'blocked', b: 'done' },
    expect.stringContaining('must be pushed first'),
  ]);
  expect([
    repo.at(`${KEPT}/sub`).git('show', 'HEAD:new'),
    repo.has('sub/new'),
    repo.has('.git/harness/kept/b'),
  ]).toEqual(['idea', false, false]);
});

it('removes no checkout that a killed run left work in, until the next run has saved it', async () => {
  const repo = project({ ...ONCE, tasks: ['a'] });
  executable(repo, '../stub', '#!/bin/sh\nmkdir lib; echo idea > lib/x; echo half > half; touch ~/busy; sleep 600');
  const { child, done } = repo.spawn(process.execPath, [HARNESS, 'run', '--claude', '../stub']);
  await until(() => repo.has('../home/busy'));
  expect(repo.harness('checkouts', '--remove').stdout).toMatch(/worker-1: it is in use/);
  child.kill('SIGKILL');
  await done;
  expect(repo.harness('checkouts', '--remove')).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('may hold work on a'),
  });

  expect(runWith(repo, `git add -f lib; ${HONEST}`).code).toBe(0);
  expect([repo.read('lib/x'), repo.read('half')]).toEqual(['idea\n', 'half\n']);
});

it("puts nothing unjudged on the user's branch, after retry or a failed --accept", () => {
  const repo = project({ tasks: ['a'] });
  runWith(repo, 'echo half > half.txt; harness block a --reason "A decision"');
  expect(repo.harness('done', 'a', '--accept', 'Fine').stderr).toContain('is blocked again');
  repo.must('retry', 'a');

  expect([repo.has('half.txt'), repo.git('log', '--format=%h', '--', 'half.txt')]).toEqual([false, '']);
  expect([runWith(repo).code, repo.read('half.txt')]).toEqual([0, 'half\n']);
});
