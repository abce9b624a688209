import { createServer } from 'node:net';
import { describe, expect, it } from 'vitest';
import { ranNoTest } from '../../src/verify/read-output';
import { fileTask, project } from '../support/repo';
import { Session } from '../support/session';
import { byHand, gate, HONEST, linesOf, runWith } from '../support/stub';

const check = (id, run) => fileTask(id, { checks: [run] });
const NO_REVIEW = { review: 'never' };
const JUNIT = [
  { name: 'test', run: 'node --test --test-reporter=junit --test-reporter-destination=r.xml', junit: 'r.xml' },
];

describe("the judge runs nothing in the user's tree", () => {
  const reseeding = () => {
    const files = { '.gitignore': 'data/\n', 'seed.json': '[]' };
    const gates = gate('mkdir -p data; echo [] > data/expenses.json; echo [] > seed.json; test -f never');
    return project({ ...NO_REVIEW, tasks: ['a'], files, gates });
  };

  it.each([
    ['in a run', (repo) => runWith(repo).code],
    ['by hand', (repo) => byHand(repo.write({ 'seed.json': 'mine' })).code],
  ])('with a red gate that reseeds data, %s', (_, build) => {
    const repo = reseeding().write({ 'data/expenses.json': 'mine', 'seed.json': 'mine' });

    expect([build(repo), repo.read('data/expenses.json'), repo.read('seed.json')]).toEqual([0, 'mine', 'mine']);
  });

  it('where .env names a file of theirs by its whole path', () => {
    const repo = project({
      tasks: ['a'],
      files: { '.gitignore': '.env\ndb\n' },
      gates: gate('. ./.env; echo test > $DB'),
    });

    expect([byHand(repo.write({ '.env': `DB=${repo.dir}/db\n`, db: 'mine' })).code, repo.read('db')]).toEqual([
      0,
      'mine',
    ]);
  });

  it('before a push', () => {
    const repo = reseeding().write({ 'data/expenses.json': 'mine' });
    repo.addRemote();
    repo.commit({ more: '' });

    expect([new Session(repo).bash('git push').decision, repo.read('data/expenses.json')]).toEqual(['deny', 'mine']);
  });
});

describe('a set-up that falls short', () => {
  const files = { '.gitignore': 'data/\n*.bin\nnode_modules\n' };
  const clutter = { 'data/seed': '', 'a.bin': '', 'b.bin': '', 'z.bin': '' };

  it('stops before a worker starts, with the one path that the gate needs, until the setting names it', () => {
    const repo = project({ ...NO_REVIEW, tasks: ['a'], files, gates: gate('test -f data/seed') }).write(clutter);
    const { code, out, workers } = runWith(repo);
    expect([code, workers, repo.task('a').failures]).toEqual([1, 0, []]);
    const checkout = JSON.parse(/checkout\.copy: "checkout": (.*)/.exec(out)[1]);
    expect(checkout).toEqual({ copy: ['data'] });

    expect([runWith(repo.configure({ checkout })).code, repo.task('a').proof.copied]).toEqual([0, ['data']]);
  });

  it('costs no attempt when it is a check that needs the file, and the work is judged once that is mended', () => {
    const repo = project({ ...NO_REVIEW, tasks: [check('a', 'test -f a.txt -a -f data/seed')], files }).write(clutter);
    expect(runWith(repo).out).toContain('{"copy": ["data"]}');
    const { code, workers } = runWith(repo.configure({ checkout: { copy: ['data'] } }));

    expect([code, workers, repo.task('a').proof.attempts]).toEqual([0, 0, 1]);
  });

  it("borrows none of the user's packages", () => {
    const repo = project({ tasks: ['a'], files, gates: gate('test -f node_modules/dep/i.js') });

    expect(repo.write({ 'node_modules/dep/i.js': '' }).harness('start', 'a').stderr).toMatch(
      /passes only with node_modules.*have init\.sh install it/s,
    );
  });

  it('offers what an earlier release had learned as settings, and does not use it', () => {
    const repo = project({ tasks: ['a'], files, gates: gate('test -f made.bin') });
    repo.write({ '.git/harness/checkout/learned.json': '{"build": "touch made.bin", "copy": [], "rewritten": []}' });
    const offer = '"checkout": {"build":"touch made.bin"}';
    expect([repo.harness('start', 'a').stderr, repo.harness('doctor').stdout]).toEqual(
      Array(2).fill(expect.stringContaining(offer)),
    );
    byHand(repo.configure({ checkout: { build: 'touch made.bin' } }));

    expect(repo.task('a').proof.commands[0].outcome).toBe('passed');
  });
});

describe('nothing carries over from another commit or another run', () => {
  const files = { '.gitignore': 'node_modules\n' };

  it('not what a failed first run left for the rerun', () => {
    const repo = project({ tasks: ['a'], files: { '.gitignore': 'made\n', 't.sh': 'true' }, gates: gate('sh t.sh') });

    expect(byHand(repo, 'a', { 'a.txt': '', 't.sh': 'test -f made; s=$?; touch made; exit $s' }).code).toBe(1);
  });

  it('not the packages, for an init.sh that fails where they are there already', () => {
    const setup = { ...files, 'init.sh': 'mkdir node_modules && touch node_modules/dep' };
    const repo = project({ tasks: ['a'], files: setup, gates: gate('test -f node_modules/dep') });

    expect(byHand(repo).code).toBe(0);
  });

  it('not what init.sh generated into the packages', () => {
    const script = 'mkdir -p node_modules/api; cat spec/* > node_modules/api/i.js';
    const setup = { ...files, 'init.sh': script, 'spec/one': 'good' };
    const repo = project({ tasks: ['a'], files: setup, gates: gate('grep -q good node_modules/api/i.js') });

    expect(byHand(repo, 'a', { 'a.txt': '', 'spec/one': 'bad' }).stderr).toContain('gate "test" failed');
  });

  it('not a change deep inside a package, though an untouched one is installed once', () => {
    const script =
      '[ -d node_modules ] || { echo >> ~/installs x; mkdir -p node_modules/d/e; echo 1 > node_modules/d/e/f; }';
    const tasks = [
      'a',
      check('b', 'test -f b.txt && echo 2 > node_modules/d/e/f'),
      check('c', 'grep 2 node_modules/d/e/f'),
    ];
    const repo = project({ tasks, files: { ...files, 'init.sh': script }, limits: { experimentSeconds: 0 } });
    expect([byHand(repo).code, byHand(repo, 'b').code, linesOf(repo, '../home/installs')]).toEqual([0, 0, ['x']]);

    expect(byHand(repo, 'c').code).toBe(1);
  });
});

describe('a red gate', () => {
  it('beside a known failure, a test that fails once counts as flaky', () => {
    const tests = `const { test } = require('node:test'), flag = process.env.HOME + '/stumble', fs = require('fs');
test('known', () => { throw new Error('old'); });
test('slow', () => { if (fs.existsSync(flag)) { fs.rmSync(flag); throw new Error('timed out'); } });`;
    const repo = project({ tasks: ['a'], files: { 'a.test.js': tests }, gates: JUNIT });
    repo.must('start', 'a');
    repo.write({ '../home/stumble': '' }).commit({ 'a.txt': '' });

    expect(repo.must('done', 'a')).toMatch(/is done.*is flaky/s);
  });

  it('whose tests cannot run proves nothing, and is named in the closing report, in status and on the page', async () => {
    const taken = createServer();
    await new Promise((done) => taken.listen(0, '127.0.0.1', done));
    const gates = gate(`node -e "net.createServer().listen(${taken.address().port}, '127.0.0.1').unref()"`);
    const repo = project({ ...NO_REVIEW, tasks: ['a'], gates });
    const { out } = runWith(repo);
    taken.close();

    expect(repo.task('a').proof.risks).toEqual(['gate "test" is red, as before the task, so it proves nothing']);
    expect([out, repo.must('status'), repo.read(repo.must('report'))]).toEqual(
      Array(3).fill(expect.stringContaining('Red gate: test.')),
    );
    expect(repo.json('status').redGates).toEqual(['test']);
  });

  it('does not hold a task up, and its worker is told so', () => {
    const repo = project({ ...NO_REVIEW, tasks: ['a'], gates: gate('false') });
    const { code, briefs } = runWith(repo, `harness check a;  ${HONEST}`);

    expect([code, briefs]).toEqual([0, expect.stringContaining('was red before need not pass')]);
    expect(repo.read('../home/worker.log')).toContain('only a new failure of it counts');
  });

  it('is named when a commit after the last task has broken it', () => {
    const repo = project({ ...NO_REVIEW, tasks: ['a'], gates: gate('test ! -f bad') });
    runWith(repo);
    repo.commit({ bad: '' });

    expect([runWith(repo).out, repo.json('status').redGates]).toEqual([
      expect.stringContaining('Red gate: test'),
      ['test'],
    ]);
  });

  it('is no longer named once a task has mended it', () => {
    const repo = project({ tasks: ['a'], gates: gate('test -f a.txt') });
    repo.must('start', 'a');
    expect(repo.json('status').redGates).toEqual(['test']);
    repo.commit({ 'a.txt': '' });
    repo.must('done', 'a');

    expect(repo.json('status').redGates).toEqual([]);
  });

  it('makes review due for a new lint error in a file that has some already', () => {
    const lint = 'grep -l var *.js | sed "s/^/[warn] /"; ! grep -q var *.js';
    const repo = project({ tasks: ['a'], files: { 'old.js': 'var a\nvar b\n' }, gates: gate(lint) });
    byHand(repo, 'a', { 'a.txt': '', 'old.js': 'var a\nvar b\nvar c\n' });

    expect(repo.task('a').proof.verdict).toBe('not-reviewed');
  });
});

it.each([
  ['by its output', gate('node --test')],
  ['by its report', JUNIT],
])('a green gate under which no test ran, %s, proves nothing', (_, gates) => {
  const repo = project({ ...NO_REVIEW, tasks: ['a'], gates });
  runWith(repo, HONEST);

  expect(repo.task('a').proof.risks).toEqual(['no test ran under gate "test", so it proves nothing']);
});

it.each([
  'ss\nRan 2 tests in 0.000s\n\nOK (skipped=2)',
  '--- SKIP: TestA (0.00s)\nPASS\nok  \texample.com/a\t0.002s',
  '\texample.com/a\t\tcoverage: 0.0% of statements',
  'Test Suites: 1 passed, 1 total\nTests:       2 todo, 2 total',
])('no test ran in %j', (output) => {
  expect(ranNoTest(output)).toBe(true);
});

it('undo leaves an ignored file on disk that was forced into the task', () => {
  const repo = project({ tasks: ['a'], files: { '.gitignore': '*.db\n' } }).write({ 'app.db': 'mine' });
  repo.must('start', 'a');
  repo.sh('touch a.txt; git add -f a.txt app.db; git commit -qm Work');
  for (const command of ['done', 'undo']) repo.must(command, 'a');

  expect([repo.read('app.db'), repo.has('a.txt'), repo.git('ls-files', 'app.db'), repo.dirty()]).toEqual([
    'mine',
    false,
    '',
    '',
  ]);
});
