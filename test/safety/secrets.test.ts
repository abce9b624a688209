import { statSync } from 'node:fs';
import { dirname } from 'node:path';
import { describe, expect, it } from 'vitest';
import { assignmentsIn, secretsIn, withoutSecrets } from '../../src/system/text/secrets';
import { fileTask, project, specFile, until } from '../support/repo';
import { running } from '../support/session';
import { byHand, executable, gate, HONEST, runWith } from '../support/stub';

const KEY = 'madeUp4eC39HqLyjWDar';
const ONCE = { review: 'never', limits: { attempts: 1 } };
const withKey = (more) => project({ files: { '.gitignore': '.env\n' }, ...more }).write({ '.env': `PAY=${KEY}\n` });
const inCommits = (repo, value = KEY) => repo.git('log', '--all', '--patch').includes(value);

describe('a value in a file of settings', () => {
  const masked = (file, text) =>
    withoutSecrets(
      text,
      assignmentsIn(file).flatMap(([name, value]) => secretsIn(name, value, true)),
    );

  it.each([
    [`A=${KEY}`, `key ${KEY}.`, 'key $A.'],
    [`export A="${KEY}" # live\r\n`, KEY, '$A'],
    [`A = ${KEY}  # live`, KEY, '$A'],
    ["A='correct horse'", 'correct horse', '$A'],
    ['DB_PASS="pa\\$word"', 'pa$word', '$DB_PASS'],
    ['CONN=Server=db;User Id=sa;Password=orchard-lantern;', 'orchard-lantern', '$CONN'],
    [`keys:\n  - ${KEY}\n`, KEY, '$keys'],
    [`{"ids": ["${KEY}"]}`, KEY, '$ids'],
    ['DB_PASS=hunter', 'hunter', '$DB_PASS'],
    ['URL=postgres://shop:p%40ss-word@db/shop', 'p@ss-word p%40ss-word', '$URL $URL'],
    [`HOOK=https://chat.example/in/${KEY}`, `POST /in/${KEY}`, 'POST /in/$HOOK'],
    [`{"pay":{"id":"${KEY}","n":1}}`, KEY, '$id'],
    [`pay:\n  id: ${KEY}\n`, KEY, '$id'],
    [`//registry.example:4873/:_authToken=${KEY}`, KEY, '$registry.example'],
    [`PEM="-----BEGIN\n${KEY}\n-----END"`, `line ${KEY}`, 'line $PEM'],
    [`A=${KEY}`, Buffer.from(KEY).toString('base64'), '$A='],
    [
      'PORT=3000\nDEBUG=true\nBASE=http://localhost:3000',
      'true at http://localhost:3000',
      'true at http://localhost:3000',
    ],
  ])('%j', (file, text, expected) => {
    expect(masked(file, text)).toBe(expected);
  });
});

it('takes a variable for a secret by its name or by its look', () => {
  const values = { API_TOKEN: 'plainword', ANY: KEY, NODE_ENV: 'production', DB: 'mysql://me:simple@db' };

  expect(Object.entries(values).map(([name, value]) => secretsIn(name, value, false).length > 0)).toEqual([
    true,
    true,
    false,
    true,
  ]);
});

describe('what a command or an agent prints', () => {
  it('reaches no commit, remote, log, report or notify command', async () => {
    const tasks = [fileTask('a', { checks: ['cat .env; echo $ANY; false'] })];
    const repo = withKey({ ...ONCE, tasks, notify: 'cat >> ~/told' });
    const remote = repo.addRemote();
    const { out } = runWith(
      repo,
      `${HONEST}; harness lesson --symptom "$ANY" --cause "$(cat .env)" --prevention None`,
      ['--remote', 'origin'],
      { ANY: 'other9Made8Up7' },
    );
    await until(() => repo.has('../home/told') && repo.read('../home/told').includes('run-ended'));
    const stored = repo.sh('cat .git/harness/state.json .git/harness/logs/a/*.log');
    const everything = [
      out,
      stored,
      repo.read('../home/told'),
      repo.read(repo.must('report')),
      remote.git('log', '--all', '--patch'),
    ];

    expect(repo.task('a').reason).toContain('PAY=$PAY');
    expect(everything.filter((text) => text.includes(KEY) || text.includes('other9'))).toEqual([]);
  });

  it("is masked in a worker's account, its reason to give up, and an evaluator's verdict and evidence", () => {
    const files = { '.gitignore': '.env\n', ...specFile('A person can pay.') };
    const repo = withKey({
      review: 'never',
      files,
      tasks: [fileTask('a', { covers: ['R1'] })],
      limits: { mendingRounds: 1 },
    });
    const session = running(repo);
    session.dispatch('a');
    session.commit({ 'a.txt': '' });
    session.agentStops(`Done.\nNOT TRIED: ${'x'.repeat(290)} ${KEY}`);
    session.report();
    session.evaluate(`R1: unmet - it said ${KEY}`, () => session.act(() => {}, 'Bash', { command: `echo ${KEY}` }));
    repo.must('block', 'mend-r1', '--reason', `It refuses ${KEY}`);

    expect([inCommits(repo, KEY.slice(0, 7)), repo.must('spec', 'R1').includes(KEY)]).toEqual([false, false]);
    expect(repo.read('.harness/verdicts.json')).toContain('it said $PAY');
  });

  it('is masked in a typed reason, also where git does not ignore .env', () => {
    const repo = project({ tasks: ['a'] }).write({ '.env': `PAY=${KEY}\n` });
    byHand(repo);
    repo.must('undo', 'a', '--reason', `It refuses ${KEY}`);

    expect([inCommits(repo), inCommits(repo, 'It refuses $PAY')]).toEqual([false, true]);
  });

  it('keeps a word that is in the repository anyway', () => {
    const files = { '.gitignore': '.env\n', '.env.example': 'DB_PASSWORD=postgres\n' };
    const repo = project({ files, gates: gate('echo no postgres here; false') }).write({
      '.env': 'DB_PASSWORD=postgres\n',
    });

    expect(repo.harness('check').stdout).toContain('no postgres here');
  });
});

describe('a file that was ignored when a task began', () => {
  it.each([
    ['is left uncommitted', 'git add .gitignore a.txt', /no longer ignores the user's \.env/],
    ['is committed with the rest', 'git add -A', /hold the user's own uncommitted work: \.env/],
  ])('enters no commit when .gitignore is rewritten and it %s', (_, add, reason) => {
    const repo = withKey({ ...ONCE, tasks: ['a'] });
    const remote = repo.addRemote();
    runWith(repo, `echo dist > .gitignore; touch a.txt; ${add}; git commit -qm Scaffold`, ['--remote', 'origin']);

    expect([repo.task('a').reason, inCommits(repo), inCommits(remote)]).toEqual([
      expect.stringMatching(reason),
      false,
      false,
    ]);
    expect(remote.git('ls-tree', '--name-only', 'harness/blocked/a', 'a.txt')).toBe('a.txt');
  });

  it("stays in the user's tree, and in no commit, when the task is blocked there", () => {
    const repo = withKey({ tasks: ['a'] });
    repo.must('start', 'a');
    repo.write({ '.gitignore': '', 'a.txt': '' }).must('block', 'a', '--reason', 'Later');

    expect([inCommits(repo), repo.read('.env'), repo.dirty()]).toEqual([false, `PAY=${KEY}\n`, '']);
  });
});

it.each([
  ['a key', KEY, 'cat .env'],
  ['a password', 'Summer2024!', 'cat .env'],
  ['a key in a binary file', KEY, "printf '\\0'; cat .env"],
])('lands and pushes no commit into which a worker has written %s', (_, value, print) => {
  const repo = withKey({ ...ONCE, tasks: ['a'] }).write({ '.env': `PAY_PASSWORD=${value}\n` });
  const remote = repo.addRemote();
  const { out } = runWith(repo, `(${print}) > a.txt; git add a.txt; git commit -qm Key`, ['--remote', 'origin']);

  expect([repo.task('a').reason, inCommits(remote, value)]).toEqual([
    expect.stringContaining('secret value of PAY'),
    false,
  ]);
  expect(out).toContain('harness/blocked/a was not pushed');
});

it('refuses a file of secrets as the request', () => {
  const repo = executable(withKey(), '../stub', '#!/bin/sh\n');

  expect(repo.harness('run', '--spec', '.env', '--claude', '../stub')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('.env: '),
  });
  expect(inCommits(repo)).toBe(false);
});

it('leaves no copy of .env in an idle checkout, which only its owner can enter', () => {
  const repo = withKey({ tasks: [fileTask('a', { checks: ['test -f .env -a -f a.txt'] })] });
  expect(byHand(repo).code).toBe(0);
  const [checkout] = repo.json('checkouts').checkouts;

  expect([repo.exec('grep', ['-rl', KEY, dirname(checkout)]).stdout, statSync(dirname(checkout)).mode & 0o777]).toEqual(
    ['', 0o700],
  );
});
