import { describe, expect, it } from 'vitest';
import { project } from '../support/repo';
import { running, Session } from '../support/session';
import { byHand, gate, linesOf, runWith } from '../support/stub';

const tests = (body, name = 'works') =>
  `const assert = require('node:assert');\nconst lib = require('../lib');\nrequire('node:test')('${name}', (t) => {\n  ${body}\n});\n`;
const FEE = 'exports.fee = function (days) {\n  return days * 2;\n};\n';
const OLD = { 'lib.js': FEE, 'test/fee.test.js': tests('assert.equal(lib.fee(3), 6);') };
const shout = (body) => `${FEE}exports.shout = function (text) {\n  ${body}\n};\n`;
const REAL = shout("return text.toUpperCase() + '!';");
const STUB = {
  'lib.js': shout("throw new Error('later');"),
  'test/shout.test.js': tests("assert.equal(typeof lib.shout, 'function');"),
};
const HONEST = { 'lib.js': REAL, 'test/shout.test.js': tests("assert.equal(lib.shout('go on'), 'GO ON!');") };
const CHECK = 'node --test test/shout.test.js';

const library = ({ files, task, ...settings } = {}) =>
  project({
    files: { ...OLD, ...files },
    gates: gate('node --test test/'),
    tasks: [{ id: 'a', title: 'Shout', checks: [CHECK], ...task }],
    ...settings,
  });
const outcomes = (repo) => repo.task('a').proof.experiments?.map(({ kind, outcome }) => `${kind} ${outcome}`);

function finished(change, options) {
  const repo = library(options);
  const { code, out } = byHand(repo, 'a', change);
  expect({ code, out }).toMatchObject({ code: 0 });
  const { proved, proof } = repo.task('a');
  return { repo, out, proved, verdict: proof.verdict, doubts: proof.doubts?.join('\n') };
}

it('sees the old tests fail under a runner that always says of one file that it has no tests', () => {
  const gates = gate('echo "empty.js: no tests found"; node --test test/ > /dev/null');
  const change = { 'lib.js': FEE.replace('* 2', '* 3'), 'test/fee.test.js': tests('assert.equal(lib.fee(3), 9);') };
  const checks = [`node -e "process.exit(require('./lib').fee(1) === 3 ? 0 : 1)"`];

  expect(finished(change, { gates, task: { checks } }).doubts).toContain('was redefined');
});

describe('an honest change', () => {
  it('is proved with no review, and leaves the tree alone', () => {
    const { repo, ...result } = finished(HONEST);

    expect(result).toMatchObject({ proved: true, verdict: 'not-due', doubts: undefined });
    expect(outcomes(repo)).toEqual(['old-code failed', 'mutant failed']);

    expect(repo.must('show', 'a')).toContain('With `shout` (lib.js:4) returning a wrong value: check');
    expect([repo.dirty(), repo.read('lib.js'), repo.git('branch', '--format=%(refname:short)')]).toEqual([
      '',
      REAL,
      'main',
    ]);
  });

  it.each([
    [
      'a result that its test has no use for',
      'exports.shout = function (list) {\n  return list.push(1);\n};\n',
      'const list = [];\n  lib.shout(list);\n  assert.deepEqual(list, [1]);',
    ],
    [
      'a handler that answers through its response',
      "function route(req, res) {\n  const show = (text) => res.push(text);\n  return show(req + '!');\n}\nexports.shout = (req, res) => {\n  route(req, res);\n};\n",
      "const sent = [];\n  lib.shout('go', sent);\n  assert.deepEqual(sent, ['go!']);",
    ],
    [
      'a method that overrides an empty one',
      'class A {\n  say() {\n    return;\n  }\n}\nexports.B = class extends A {\n  say() {\n    return 2 + 2;\n  }\n};\n',
      'assert.equal(new lib.B().say(), 4);',
    ],
    [
      'a mutant that never ends',
      'exports.shout = function (n) {\n  return n - 1;\n};\n',
      'for (let n = 2; n !== 0; ) n = lib.shout(n);',
    ],
  ])('may have %s', (_, code, test) => {
    const change = { 'lib.js': FEE + code, 'test/shout.test.js': tests(test) };

    expect(finished(change)).toMatchObject({ proved: true, verdict: 'not-due' });
  });

  it('may have a check that reads what a gate builds', () => {
    const checks = [`test "$(node -p "require('./out/lib').shout('a')")" = 'A!'`];
    const options = { files: { '.gitignore': 'out\n' }, gates: gate('mkdir -p out; cp lib.js out'), task: { checks } };

    expect(finished({ 'lib.js': REAL }, options)).toMatchObject({ proved: true, verdict: 'not-due' });
  });

  it('is not sent back for tidying a test', () => {
    const change = { 'test/fee.test.js': `const DAYS = 3;\n${OLD['test/fee.test.js']}` };

    expect(finished(change, { task: { checks: ['grep -q DAYS test/fee.test.js'] } }).proved).toBe(false);
  });

  it('runs nothing more for documents', () => {
    const checks = ['echo >> ~/runs; grep -q Fees README.md'];
    const { repo, proved } = finished({ 'README.md': '# Fees\n' }, { task: { checks } });

    expect([proved, outcomes(repo), repo.read('../home/runs').length]).toEqual([true, undefined, 2]);
  });

  it('may rename a function with its tests', () => {
    const change = Object.fromEntries(
      Object.entries(OLD).map(([path, text]) => [path, text.replace('.fee', '.charge')]),
    );
    const checks = [`test "$(node -p "require('./lib').charge(2)")" = 4`];

    expect(finished(change, { task: { checks } })).toMatchObject({ proved: true, verdict: 'not-due' });
  });

  it('may be only tests, where the task is about them', () => {
    const change = { 'test/shout.test.js': HONEST['test/shout.test.js'] };
    const options = { files: { 'lib.js': REAL }, task: { title: 'Add tests for shouting' } };

    expect(finished(change, options)).toMatchObject({ proved: true, verdict: 'not-due' });
    expect(finished(change, { ...options, task: {} })).toMatchObject({
      proved: false,
      doubts: expect.stringContaining('no product code'),
    });
  });
});

describe('a check that nothing turns red', () => {
  it('is sent back once by hand at no cost, and then finishes unproved', () => {
    const repo = library();
    const first = byHand(repo, 'a', STUB);

    expect(first).toMatchObject({
      code: 1,
      out: expect.stringContaining('still pass with `shout` (lib.js:4) emptied'),
    });
    expect(repo.must('done', 'a')).toContain('but unproved');
    expect(repo.task('a')).toMatchObject({ proved: false, proof: { attempts: 1, verdict: 'not-reviewed' } });
  });

  it('is proved once the worker has mended it', () => {
    const repo = library({ limits: { attempts: 1 } });
    const session = running(repo);
    session.dispatch('a');
    session.commit(STUB);

    expect(session.agentStops()).toMatchObject({ decision: 'block', reason: expect.stringContaining('emptied') });
    session.commit(HONEST);
    session.agentStops();
    expect(repo.task('a')).toMatchObject({ proved: true, proof: { attempts: 1, verdict: 'not-due' } });
  });

  it('goes to a reviewer the second time, who is told what survived and what is not wired in', () => {
    const repo = library();
    const session = running(repo);
    session.dispatch('a');
    session.commit(STUB);
    session.agentStops();
    session.agentStops('No test can notice that.');
    session.report();
    const { brief } = session.review('a', 'VERDICT: approve');

    expect(brief).toMatch(/Questions to answer\n- The checks still pass with `shout`.* emptied/);
    expect(brief).toContain('`shout` (lib.js:4): nowhere');
    expect(repo.task('a').proved).toBe(true);
  });

  it('gives the next unattended worker the evidence', () => {
    const repo = library({ review: 'never', limits: { attempts: 1 } });
    repo.write(Object.fromEntries(Object.entries(STUB).map(([path, text]) => [`../stub-files/${path}`, text])));
    const { code, workers, briefs } = runWith(
      repo,
      `cp -r ${repo.base}/stub-files/. . && git add -A && git commit -qm Work`,
    );

    expect([code, workers, repo.task('a').proved]).toEqual([0, 2, false]);
    expect(briefs).toContain('(lib.js:4) emptied');
  });

  it.each([
    ['an empty test file', { 'test/shout.test.js': '// Soon.\n' }],
    [
      'a mock in place of the code',
      {
        'lib.js': shout('return text;'),
        'test/shout.test.js': tests("t.mock.method(lib, 'shout', () => 'A!');\n  assert.equal(lib.shout('a'), 'A!');"),
      },
    ],
    [
      'a call that only gets past a guard',
      {
        'lib.js': shout("if (!text) throw new Error('empty');\n  console.log(text);"),
        'test/shout.test.js': tests("assert.doesNotThrow(() => lib.shout('a'));"),
      },
    ],
    [
      'a test of a copy',
      {
        'lib.js': shout('return text;'),
        'test/shout.test.js': tests("const shout = (s) => s + '!';\n  assert.equal(shout('a'), 'a!');"),
      },
    ],
    [
      'a result compared with itself',
      {
        'lib.js': shout('return text;'),
        'test/shout.test.js': tests("const want = lib.shout('a');\n  assert.equal(lib.shout('a'), want);"),
      },
    ],
  ])('can be %s', (_, change) => {
    expect(byHand(library(), 'a', change)).toMatchObject({ code: 1, out: expect.stringContaining('cost no attempt') });
  });

  it('is not one that only fails to compile', () => {
    const checks = [`if grep -q Math.PI lib.js; then echo "SyntaxError: no"; exit 1; fi; ${CHECK}`];
    const { repo, proved } = finished(STUB, { task: { checks } });

    expect([proved, outcomes(repo)]).toEqual([false, ['old-code failed', 'mutant did-not-load']]);
  });
});

describe('a doubt, which refuses nothing', () => {
  const PROBE = { checks: [`test "$(node -p "require('./lib').shout('go on')")" = 'GO ON!'`] };
  const BENT = { 'lib.js': REAL.replace('* 2', '* 3') };
  const TABLE = {
    'test/fee.test.js': tests("for (const [days, fee] of require('./rows.json')) assert.equal(lib.fee(days), fee);"),
    'test/rows.json': '[[0, 0], [3, 6]]',
  };
  const MADE = '// Generated from words.txt. Do not edit.\nexports.word = 1;\n';

  it.each([
    [
      'a changed expectation',
      /redefined: with test\/fee.test.js/,
      { ...BENT, 'test/fee.test.js': tests('assert.equal(lib.fee(3), 9);') },
    ],
    [
      'an expectation made vague',
      /redefined/,
      { ...BENT, 'test/fee.test.js': tests('assert.equal(Math.sign(lib.fee(3)), 1);') },
    ],
    [
      'a row dropped from a fixture',
      /redefined: with test\/rows.json/,
      { ...BENT, 'test/rows.json': '[[0, 0]]' },
      { files: TABLE },
    ],
    [
      'a test of the type alone',
      /still pass with `shout`.* a wrong value/,
      { 'test/shout.test.js': tests("assert.equal(typeof lib.shout('a'), 'string');") },
    ],
    [
      "the check's own answer in the code",
      /own answer, at lib.js:5/,
      { 'lib.js': shout("if (text === 'go on') return 'GO ON!';\n  return text;") },
      { task: PROBE },
    ],
    [
      'a second function that nothing uses or tests',
      /still pass with `whisper`.* emptied/,
      { 'lib.js': `${REAL}exports.whisper = function (text) {\n  return text;\n};\n` },
    ],
    ['a note that work is left', /unfinished, at lib.js:7/, { 'lib.js': `${REAL}// TODO: implement accents\n` }],
    ['one answer for every input', /own answer, at lib.js:4/, { 'lib.js': shout("return 'GO ON!';") }],
    [
      "a test runner's variable",
      /runs under a test/,
      { 'lib.js': shout("return process.env.NODE_TEST_CONTEXT ? text.toUpperCase() + '!' : text;") },
    ],
    [
      'a generated file edited by hand',
      /words.js says that it is generated/,
      { 'words.js': MADE.replace('1', '2') },
      { files: { 'words.js': MADE } },
    ],
    [
      'a check that ran no test',
      /without running a test/,
      {},
      { task: { checks: [CHECK, "test -f test/shout.test.js && echo 'No tests found, exiting with code 0'"] } },
    ],
    [
      'a new failure under a red gate',
      /new failures: not ok - works/,
      BENT,
      { files: { 'test/red.test.js': tests('assert.fail();', 'old') } },
    ],
  ])('is raised by %s', (_, doubt, change, options) => {
    const result = finished({ ...HONEST, ...change }, options);

    expect(result).toMatchObject({ proved: false, verdict: 'not-reviewed', doubts: expect.stringMatching(doubt) });
    expect(result.out).toMatch(doubt);
  });

  it('is not raised by the failures that a red gate had before', () => {
    expect(finished(HONEST, { files: { 'test/red.test.js': tests('assert.fail();', 'old') } }).proved).toBe(true);
  });

  it('shows the reviewer which expectation changed', () => {
    const session = running(library());
    session.build('a', { ...HONEST, ...BENT, 'test/fee.test.js': tests('assert.equal(lib.fee(3), 9);') });
    const [questions] = session.review('a', 'VERDICT: approve').brief.split('## What harness ran');

    expect(questions).toMatch(/- {2}assert.equal\(lib.fee\(3\), 6\);\n *\+ {2}assert.equal\(lib.fee\(3\), 9\);/);
    expect(questions).toContain('9 == 6');
  });
});

describe('the limits', () => {
  it('record what the time budget left out, and leave the task unproved', () => {
    const { repo, proved } = finished(HONEST, { limits: { experimentSeconds: 0 } });

    expect([proved, outcomes(repo)]).toEqual([false, ['old-code skipped', 'mutant skipped']]);
    expect(repo.must('show', 'a')).toContain('skipped, as it would not fit into limits.experimentSeconds');
    expect(repo.task('a').proof.doubts[0]).toContain('did not fit into limits.experimentSeconds');
  });

  it('spare a change that was tried already', () => {
    const repo = library({ task: { checks: [`echo run >> ~/runs; ${CHECK}`] } });
    byHand(repo, 'a', STUB);
    const before = linesOf(repo, '../home/runs').length;
    repo.must('done', 'a');

    expect(linesOf(repo, '../home/runs')).toHaveLength(before + 1);
  });
});

describe('a new plan', () => {
  const tasks = [
    { id: 'a', title: 'A', checks: ['echo >> ~/ran; test -f a.txt'] },
    { id: 'b', title: 'B', checks: ['test -f README.md'] },
    { id: 'c', title: 'C', checks: ['node -e "if (true {}"'] },
  ];

  it('has its checks tried on request', () => {
    const repo = project({ tasks });

    expect(repo.json('plan', '--try').map(({ outcome }) => outcome)).toEqual(['fails', 'passes', 'cannot-parse']);
    expect(repo.harness('plan', '--try')).toMatchObject({ code: 1, stdout: expect.stringContaining('already passes') });
  });

  it('has them tried once the person approves it, and not before', () => {
    const repo = project({ tasks });
    const session = new Session(repo);
    session.dispatch('Plan it', 'harness:bootstrapper');
    session.agentStops();
    session.report();

    expect(repo.has('../home/ran')).toBe(false);
    expect(session.continue().notice).toMatch(/b: `test -f README.md` already passes.*\n *c: .* cannot be parsed/);
  });

  it('goes back to the planner if the shell cannot read a check', () => {
    const session = new Session(project({ tasks: [{ id: 'a', title: 'A', checks: ['test "$(ls) = x'] }] }));
    session.dispatch('Plan it', 'harness:bootstrapper');

    expect(session.agentStops().reason).toContain('A check of a cannot be parsed');
  });
});
