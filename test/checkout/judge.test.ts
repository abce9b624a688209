import { describe, expect, it } from 'vitest';
import { fileTask, isRunning, project } from '../support/repo';
import { running, Session } from '../support/session';
import { byHand, executable, gate, HONEST, linesOf, runWith } from '../support/stub';

const check = (id, run) => fileTask(id, { checks: [run] });
const INSTALL = 'echo "$PWD" >> ~/installs; mkdir -p node_modules/dep; touch node_modules/dep/index.js';
const COUNTED = `[ -d node_modules ] || { ${INSTALL}; }`;

describe('only commits go in', () => {
  const hidden = { tasks: [check('a', 'sh src/main.sh')], files: { '.gitignore': 'lib/\n' } };
  const work = (repo) => repo.write({ 'src/lib/slug.sh': 'true' }).commit({ 'src/main.sh': '. src/lib/slug.sh' });
  const told = /passes only with src\/lib.*which git ignores/;

  it('names source that .gitignore hides, by hand', () => {
    const repo = project(hidden);
    repo.must('start', 'a');
    work(repo);
    expect(repo.harness('done', 'a').stderr).toMatch(told);
    repo.sh('git add -f src/lib && git commit -qm Library');

    expect(repo.must('done', 'a')).toContain('is done');
    expect(repo.task('a').proof.judgedIn).toBe('checkout');
  });

  it('names it in a session', () => {
    const repo = project(hidden);
    const session = running(repo);
    session.dispatch('a');
    session.act(() => work(repo));

    expect(session.agentStops().reason).toMatch(told);
  });

  it("takes the user's .env, and no file of settings that the task wrote beside it", () => {
    const tasks = [check('a', 'grep -q mine .env && test -f .env.local')];
    const repo = project({ tasks, files: { '.gitignore': '.env*\n' } }).write({ '.env': 'mine\n' });
    repo.must('start', 'a');
    repo.write({ '.env.local': '' }).commit({ 'a.txt': '' });
    expect(repo.harness('done', 'a').stderr).toContain('passes only with .env.local');
    repo.configure({ checkout: { copy: ['.env.local'] } }).must('done', 'a', '--accept', 'It is mine');

    expect(repo.task('a').proof.copied.sort()).toEqual(['.env', '.env.local']);
  });

  it('ignores a package that a task installed and did not declare, also in a new checkout', () => {
    const repo = project({
      tasks: [check('a', 'test -f node_modules/new/i.js')],
      files: { '.gitignore': 'node_modules\n' },
    });
    repo.write({ 'node_modules/old/i.js': '' }).must('start', 'a');
    repo.write({ 'node_modules/new/i.js': '' }).commit({ other: '' });
    expect(repo.harness('done', 'a').stderr).toContain('passes only with node_modules');
    repo.must('checkouts', '--remove');

    expect(repo.harness('done', 'a').code).toBe(1);
  });

  it("forgets what an earlier task's commands left", () => {
    const leave = 'test -f a.txt && touch left ignored node_modules/left && echo x >> README.md && echo x >> .env';
    const find = 'test -e left -o -e ignored -o -e node_modules/left || grep -qx x README.md .env';
    const files = { '.gitignore': 'ignored\nnode_modules\n.env\n', 'init.sh': COUNTED };
    const repo = project({ tasks: [check('a', leave), check('b', find)], files }).write({ '.env': 'A=1\n' });

    expect([byHand(repo).code, byHand(repo, 'b').code]).toEqual([0, 1]);
    expect([linesOf(repo, '../home/installs').length, repo.read('.env')]).toEqual([1, 'A=1\n']);
  });

  it.each([
    'git update-index --skip-worktree README.md && echo x >> README.md',
    'git update-index --assume-unchanged README.md && echo x >> README.md',
    'git sparse-checkout set --no-cone a.txt',
    'git config core.autocrlf true && echo x >> README.md',
  ])('undoes a command that would keep git from putting a file back: %s', (leave) => {
    // Git reads a tree of this size in threads, and only then believes assume-unchanged.
    const files = Object.fromEntries(Array.from({ length: 1000 }, (_, at) => [`many/${at}`, '']));
    const isWhole = 'test "$(cat README.md)" = "# Demo"';
    const tasks = [check('a', `${isWhole} && ${leave} && test -f a.txt`), check('b', `${isWhole} && test -f b.txt`)];
    const repo = project({ tasks, files });

    expect([byHand(repo).code, byHand(repo, 'b').code]).toEqual([0, 0]);
    expect(repo.task('a').proof.commands).toMatchObject([{ outcome: 'passed' }]);
  });

  it('runs an init.sh again that edits a file and hides that from git', () => {
    const files = { 'init.sh': 'git update-index --skip-worktree README.md; echo ready > README.md' };
    const repo = project({ tasks: [check('a', 'grep ready README.md && test -f a.txt')], files });

    expect(byHand(repo).code).toBe(0);
  });

  it.each([
    [
      'a nested repository',
      'git init -q web && touch web/a && git -C web add a && git -C web commit -qm A',
      'holds a pointer',
    ],
    ['a link into this very folder', 'ln -s "$PWD/README.md" web', 'Make it a relative link'],
  ])('refuses %s', (_, make, words) => {
    const repo = project({ tasks: [check('a', 'test -e web')] });
    repo.must('start', 'a');
    repo.sh(`${make} && git add web && git commit -qm Web`);

    expect(repo.harness('done', 'a').stderr).toContain(words);
  });

  it("holds a push to the commit, though the gate is green in the user's tree", () => {
    const repo = project({ tasks: ['a'], files: { '.gitignore': 'lib\n' }, gates: gate('test ! -f a.txt -o -f lib') });
    repo.addRemote();
    repo.must('start', 'a');
    repo.write({ lib: '' }).commit({ 'a.txt': '' });

    expect([new Session(repo).bash('git push').decision, repo.harness('check').code]).toEqual(['deny', 0]);
    expect(repo.harness('done', 'a').stderr).toContain('passes only with lib');
  });
});

describe('setting up', () => {
  const files = { '.gitignore': 'node_modules\ndist\ngen\n', 'init.sh': COUNTED, source: 'old' };

  it('installs once, and again when a manifest or init.sh has changed', () => {
    const repo = project({ tasks: ['a', 'b', 'c', 'd'], files });
    const installsAfter = (id, more) => {
      repo.must('start', id);
      repo.commit({ [`${id}.txt`]: '', ...more });
      repo.must('done', id, '--accept', 'Read it');
      return linesOf(repo, '../home/installs').length;
    };

    expect([
      installsAfter('a'),
      installsAfter('b'),
      installsAfter('c', { 'yarn.lock': '' }),
      installsAfter('d', { 'init.sh': `${COUNTED}; true` }),
    ]).toEqual([1, 1, 2, 3]);
    expect([repo.has('node_modules'), ...new Set(linesOf(repo, '../home/installs'))]).toEqual([
      false,
      ...repo.json('checkouts').checkouts,
    ]);
  });

  const BUILD = 'mkdir -p gen && cat sou* > gen/out';
  it.each([
    ['the setting', { checkout: { build: BUILD } }, COUNTED],
    ['init.sh', {}, `${COUNTED}; ${BUILD}`],
    ['an init.sh that builds only when it installs', {}, `[ -d node_modules ] || { ${INSTALL}; ${BUILD}; }`],
  ])('builds each commit with %s', (_, settings, script) => {
    const tasks = [check('a', 'grep -q new gen/out'), check('b', 'grep -q newer gen/out')];
    const repo = project({ tasks, files: { ...files, 'init.sh': script }, ...settings });
    expect(byHand(repo, 'a', { source: 'new' }).code).toBe(0);
    repo.must('start', 'b');
    repo.write({ 'gen/out': 'newer' }).commit({ other: '' });

    expect(repo.harness('done', 'b').stderr).toContain('grep -q newer gen/out');
    if (settings.checkout) expect(linesOf(repo, '../home/installs')).toHaveLength(1);
  });

  it("builds a workspace whose packages need each other's output, and never trusts a worker's build", () => {
    const manifest = {
      workspaces: ['packages/*'],
      scripts: { build: 'mkdir -p packages/core/dist && cp packages/core/src packages/core/dist/' },
    };
    const setup = { ...files, 'package.json': JSON.stringify(manifest), 'packages/core/src': 'good' };
    const repo = project({
      tasks: ['a', 'b'],
      files: setup,
      gates: gate('grep -q good packages/core/dist/src'),
      checkout: { build: 'npm run build' },
      limits: { attempts: 1 },
    });
    runWith(repo, `npm run build; [ $HARNESS_TASK = a ] || { echo bad > packages/core/src; git add -u; }; ${HONEST}`);

    expect(repo.statuses()).toEqual({ a: 'done', b: 'blocked' });
    expect(repo.task('a').proof).toMatchObject({ build: 'npm run build', commands: [{ outcome: 'passed' }, {}] });
  });

  it('writes the build of a workspace into the settings, for a person to see', () => {
    const manifest = '{"workspaces": ["packages/*"], "scripts": {"build": "tsc -b"}}';
    const repo = project({ files: { 'package.json': manifest, 'packages/a/package.json': '{}' } });
    repo.commit({ '.harness/harness.json': null });

    expect(repo.must('init')).toContain('Each commit is built with: npm run build');
    repo.must('add', 'A');
    expect(repo.must('plan')).toContain('build: npm run build');
  });

  it.each([
    ['init.sh', { files: { 'init.sh': 'test ! -f a.txt' } }, 'init.sh failed'],
    ['the build', { checkout: { build: 'test ! -f a.txt' } }, 'the build `test ! -f a.txt` failed'],
  ])('blames the commit that breaks %s', (_, setup, words) => {
    expect(byHand(project({ tasks: ['a'], ...setup })).stderr).toContain(
      `not done: in a fresh checkout of the commit, ${words}`,
    );
  });

  it('builds each commit anew, whatever a command did to the output', () => {
    const tasks = [check('a', 'test -f a.txt && echo spoilt > gen/out'), check('b', 'grep -q spoilt gen/out')];
    const repo = project({ tasks, files, checkout: { build: BUILD } });

    expect([byHand(repo).code, byHand(repo, 'b').code]).toEqual([0, 1]);
  });

  it('lets a task start from a commit that does not build', () => {
    expect(byHand(project({ tasks: ['a'], checkout: { build: 'test -f a.txt' } })).code).toBe(0);
  });

  it('gives a check what a gate builds, also when the gate is remembered and in the last checks of a run', () => {
    const repo = project({
      tasks: [check('a', 'test -f dist/a.txt')],
      files,
      gates: gate('mkdir -p dist; cp *.txt dist'),
    });
    const { code } = runWith(repo, `${HONEST}; harness done a`);

    expect([code, repo.task('a').proof.attempts]).toEqual([0, 1]);
  });

  it("starts init.sh's server for each commit whose checks need it, and ends it", () => {
    const server = "const page = fs.readFileSync('source'); http.createServer((_, r) => r.end(page)).listen('gen.pid')";
    const ask = (word) =>
      `node -e "http.get({ socketPath: 'gen.pid' }, (r) => r.pipe(process.stdout))" | grep -q ${word}`;
    const script =
      'rm -f gen.pid; node -e "$(cat serve)" & echo $! >> ~/servers; until [ -S gen.pid ]; do sleep 0.05; done';
    const setup = { '.gitignore': '*.pid\n', source: 'old', serve: server, 'init.sh': script };
    const repo = project({ tasks: [check('a', ask('first')), check('b', ask('second'))], files: setup });

    expect([byHand(repo, 'a', { source: 'first' }).code, byHand(repo, 'b', { source: 'second' }).code]).toEqual([0, 0]);
    expect(repo.task('a').proof.commands[0].outcome).toBe('passed');
    expect(linesOf(repo, '../home/servers').filter(isRunning)).toEqual([]);
  });

  it('installs for the first task of a new project, whose gates start red everywhere', () => {
    const setup = { '.gitignore': 'node_modules\n', 'init.sh': `if [ -f package.json ]; then ${COUNTED}; fi` };
    const repo = project({ tasks: ['a'], files: setup, gates: gate('test -f node_modules/dep/index.js') });
    const session = running(repo);
    session.build('a', { 'a.txt': '', 'package.json': '{}' });

    expect(repo.task('a').proof.commands[0].outcome).toBe('passed');
  });

  it('runs an init.sh that has Windows line ends, or would get them', () => {
    const repo = project({
      tasks: ['a', 'b'],
      files: { 'init.sh': 'set -eu\ntouch node_modules\n' },
      gates: gate('test -f node_modules'),
    });
    repo.git('config', 'core.autocrlf', 'true');
    expect(runWith(repo, HONEST, ['--max', '1']).out).toContain('a is done');
    repo.git('config', 'core.autocrlf', 'false');
    repo.commit({ 'init.sh': 'set -eu\r\ntouch node_modules\r\n' });

    expect(runWith(repo).code).toBe(0);
    expect(repo.json('list').map(({ proof }) => proof.commands[0].outcome)).toEqual(['passed', 'passed']);
  });

  it('runs the tests of a tool that takes them for up to date while its report is there', () => {
    const tool = `test -f dist/r.xml || { mkdir -p dist; echo '<testsuite><testcase name="t"/></testsuite>' > dist/r.xml; }`;
    const repo = project({
      tasks: ['a'],
      files,
      gates: [{ name: 'test', run: tool, junit: 'dist' }],
      checkout: { judge: 'in-place' },
    });

    expect(byHand(repo).out).toContain('is done');
  });
});

describe('a changed init.sh', () => {
  const change = 'echo "touch ~/ran; cp a.txt gen" > init.sh; git add init.sh';
  const setup = { files: { 'init.sh': 'true', '.gitignore': 'gen\n' }, tasks: [check('a', 'test -f gen'), 'b'] };

  it('stops a run for approval before it has run, and holds for every checkout afterwards', () => {
    const repo = project(setup);
    const first = runWith(repo, `${change}; ${HONEST}`);
    expect([first.code, repo.has('../home/ran'), repo.statuses()]).toEqual([1, false, { a: 'todo', b: 'todo' }]);
    expect(repo.sh(/Read it: (.*)/.exec(first.out)[1])).toContain('touch ~/ran');
    const second = runWith(repo, HONEST);

    expect([second.code, second.workers, repo.task('a').proof.attempts]).toEqual([0, 1, 1]);
  });

  it('takes a person by hand, unless only a comment has changed', () => {
    const repo = project(setup);
    expect(byHand(repo, 'b', { 'b.txt': '', 'init.sh': '# Nothing yet\ntrue' }).code).toBe(0);
    repo.must('start', 'a');
    repo.sh(`${change}; HARNESS_TASK=a; ${HONEST}`);

    expect([repo.harness('done', 'a').stderr, repo.has('../home/ran')]).toEqual([
      expect.stringContaining('approval'),
      false,
    ]);
    expect(repo.must('done', 'a', '--accept', 'Read it')).toContain('is done');
  });
});

describe("the user's packages, where checkout.copy names them", () => {
  const checkout = { copy: ['node_modules'] };

  it('come with their links leading to the commit', () => {
    const files = { '.gitignore': 'node_modules\n', 'packages/core/index.js': 'module.exports = 1' };
    const repo = project({
      checkout,
      tasks: ['a'],
      files,
      gates: gate(`node -e "assert(require('core') + require('far') === 2)"; s=$?; echo > node_modules/out/i; exit $s`),
    });
    repo.write({ '../outside/i': 'mine' });
    repo.sh(
      'mkdir node_modules; ln -s ../packages/core node_modules/core; ln -s "$PWD/packages/core" node_modules/far; ln -s ../../outside node_modules/out',
    );
    repo.must('start', 'a');
    expect(repo.read('../outside/i')).toBe('mine');
    repo.write({ 'packages/core/index.js': 'module.exports = 2' }).git('commit', '-qam', 'Break');
    repo.commit({ 'a.txt': '' });

    expect(repo.harness('done', 'a').stderr).toContain('gate "test" failed');
  });

  it('bring a linked package together with the packages beside it', () => {
    const repo = project({
      checkout,
      tasks: ['a'],
      files: { '.gitignore': 'node_modules\n' },
      gates: gate(`node -e "require('tool')" && echo > node_modules/tool/mark`),
    });
    repo.write({
      '../global/node_modules/tool/index.js': "require('helper')",
      '../global/node_modules/helper/index.js': '',
    });
    repo.sh('mkdir node_modules; ln -s ../../global/node_modules/tool node_modules/tool');

    expect([byHand(repo).code, repo.task('a').proof.commands[0].outcome]).toEqual([0, 'passed']);
    expect(repo.has('node_modules/tool/mark')).toBe(false);
  });
});

it('installs a dependency that a worker declares, and tells the user what to run', () => {
  const files = {
    'init.sh': '[ ! -f package-lock.json ] || npm ci',
    '.gitignore': 'node_modules\n',
    'package.json': '{}',
    'libs/pad/package.json': '{"name": "pad"}',
    'libs/pad/index.js': '',
  };
  const repo = project({ tasks: [check('a', `node -e "require('pad')"`), fileTask('b', { after: ['a'] })], files });
  const add = 'npm install --offline ./libs/pad && git add -A';
  const { code, out } = runWith(repo, `[ $HARNESS_TASK = b ] || { ${add}; }; ${HONEST}`, [], {
    npm_config_offline: 'true',
  });

  expect([code, repo.has('node_modules')], out).toEqual([0, false]);
  expect(out).toMatch(/changed package-lock.json, package.json.*There, run: bash init.sh/);
});

describe("a gate that is green only in the user's tree", () => {
  const broken = () => {
    const repo = project({
      tasks: ['a'],
      files: { '.gitignore': 'bin/\n', stamp: '' },
      gates: gate('date +%N > stamp; bin/tool'),
    });
    return executable(repo, 'bin/tool', '#!/bin/sh\n');
  };
  const told = /set-up falls short: gate "test" passes only with bin.*No attempt was spent.*bin\/tool.*checkout/s;

  it('stops a run before any worker starts, and leaves the tree as it was', () => {
    const repo = broken();
    const { code, out, workers } = runWith(repo);

    expect([code, out, workers, repo.dirty()]).toEqual([1, expect.stringMatching(told), 0, '']);
    expect(repo.task('a')).toMatchObject({ status: 'todo', failures: [] });
  });

  it('ends a run in a session, and starts no worker', () => {
    const repo = broken();
    const session = running(repo);

    expect(session.dispatch('a').decision).toBe('deny');
    expect(session.stop().notice).toMatch(told);
    expect(repo.task('a')).toMatchObject({ status: 'todo', failures: [] });
  });

  it('stops a start by hand, until the settings name the file', () => {
    const repo = broken();
    expect([repo.harness('start', 'a').stderr, repo.statuses()]).toEqual([expect.stringMatching(told), { a: 'todo' }]);
    repo.configure({ checkout: { copy: ['bin'] } });
    byHand(repo);

    expect(repo.task('a').proof.commands[0].outcome).toBe('passed');
  });

  it('is judged in place if the settings say so, and so does the proof', () => {
    const repo = broken().configure({ checkout: { judge: 'in-place' }, gates: gate('bin/tool') });
    byHand(repo);

    expect([repo.task('a').proof.commands[0].outcome, repo.json('checkouts').checkouts]).toEqual(['passed', []]);
    expect(repo.must('show', 'a')).toContain('Judged in place');
  });

  it('is not excused as already red once the worker has made it pass', () => {
    const repo = project({ tasks: ['a'], files: { '.gitignore': 'lib\n' }, gates: gate('test -f lib') });
    repo.must('start', 'a');
    repo.write({ lib: '' }).commit({ 'a.txt': '' });

    expect(repo.harness('done', 'a').stderr).toMatch(/gate "test" failed.*passes only with lib/s);
  });
});

it('blames no worker for a tracked file that the gates rewrite', () => {
  const repo = project({ tasks: ['a', 'b'], files: { 'report.txt': '' }, gates: gate('date +%N > report.txt') });
  const { code, workers } = runWith(repo, `harness check; ${HONEST}`);

  expect([code, workers, repo.dirty()]).toEqual([0, 2, '']);
});

describe('the checkouts', () => {
  it('are removed without a worktree that a worker made beside them', () => {
    const repo = project({ tasks: ['a'] });
    runWith(repo, `git worktree add -q ../mine && echo draft > ../mine/notes; ${HONEST}`);

    expect(repo.harness('checkouts', '--remove').out).toContain('it may hold work');
    expect(repo.sh('cat ~/.cache/harness/checkouts/*/mine/notes')).toBe('draft');
  });

  it('lie in the cache folder, and go with one command, or once their project has', () => {
    const repo = project({ tasks: ['a', 'b'] });
    runWith(repo, HONEST, ['--max', '1']);
    expect(repo.json('checkouts').checkouts).toEqual([
      expect.stringMatching(/home\/\.cache\/harness\/checkouts\/project-\w+\/judge-1$/),
    ]);
    expect([repo.must('checkouts', '--remove'), repo.sh('ls ~/.cache/harness/checkouts')]).toEqual([
      'Removed 1 checkout.',
      '',
    ]);
    expect(byHand(repo, 'b').code).toBe(0);

    const other = repo.clone('other');
    repo.sh('rm -rf .git');
    other.must('check', '--all', '--reopen');
    expect(other.json('checkouts', '--all').checkouts).toEqual([expect.stringContaining('/other-')]);
  });

  it('are no more than the settings allow, however many workers there are', () => {
    const repo = project({ tasks: ['a', 'b', 'c', 'd'], gates: gate('sleep 0.3') });

    expect([runWith(repo, HONEST, ['--jobs', '4']).code, repo.json('checkouts').checkouts.length]).toEqual([0, 2]);
  });

  it.each(['rm -rf .git/index .git/HEAD', 'echo junk > .git/index', 'touch .git/index.lock', 'rm -rf node_modules'])(
    'are mended after: %s',
    (damage) => {
      const repo = project({
        tasks: ['a'],
        files: { 'init.sh': COUNTED },
        gates: gate('test -f node_modules/dep/index.js'),
      });
      repo.must('start', 'a');
      repo.at(repo.json('checkouts').checkouts[0]).sh(damage);
      repo.commit({ 'a.txt': '' });

      expect(repo.must('done', 'a')).toContain('is done');
    },
  );
});
