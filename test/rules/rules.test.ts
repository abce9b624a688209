import { chmodSync } from 'node:fs';
import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { matchRules } from '../../src/rules/match-rules';
import { parseRule } from '../../src/rules/parse-rule';
import { project, until } from '../support/repo';
import { Session } from '../support/session';

const rule = (head, body = 'Because.') => `---\n${head}\n---\n${body}\n`;
const when = (field, operator, pattern = '') =>
  `conditions:\n  - field: ${field}\n    operator: ${operator}\n    pattern: ${pattern}`;

let repo;
beforeAll(() => {
  repo = project({ files: { 'src/a.ts': '' }, cleanStop: 'off' });
});

function withRules(...texts) {
  repo.write({ '.harness/rules': null, '.claude': null });
  for (const [at, text] of texts.entries())
    repo.write({ [at % 2 ? `.harness/rules/r${at}.md` : `.claude/hookify.r${at}.local.md`]: text });
  return new Session(repo.approve());
}

const write = (session, file, content = '') => session.before('Write', { file_path: `${repo.dir}/${file}`, content });

it.each([
  ['"rm\\s+-rf"', 'RM  -rf x', 'rms-rf'],
  ['"console\\\\.log\\\\("', 'console.log(', 'consoleXlog('],
  ['"\\bword\\b"', 'a word', 'swords'],
  ['[0-9]+', 'a1', 'a'],
  ['TODO: fix', 'todo: fix', 'TODO'],
  ['*.env', 'a/b.env', 'a.environment'],
  ['@ts-ignore', '// @ts-ignore', 'ts-ignore'],
  ['foo #bar', 'foo #bar', 'foo'],
  ['777', 'chmod 777', '77'],
  ["'it''s'", "it's", 'its'],
  ['"a"|"b"', '"b"', 'b'],
  ['(?i)(?P<x>a)(?P=x)', 'aA', 'ab'],
  ['\\Aone.*two\\Z', 'one two', 'one two\n'],
  ['(?s)a.b$', 'a\nb\n', 'a\nbc'],
  ['[🎉🔥]', 'hot 🔥', 'ok 😀'],
  ['|\n  x{,2}y', 'y', 'x'],
])('reads the pattern %s as meant', async (pattern, hit, miss) => {
  const rules = [parseRule(rule(`event: bash\npattern: ${pattern}`), 'r.md')];
  const fires = async (command) =>
    (
      await matchRules(rules, {
        project: {},
        payload: { hook_event_name: 'PreToolUse', tool_name: 'Bash', tool_input: { command } },
      })
    ).matched.length;

  expect([await fires(hit), await fires(miss)]).toEqual([1, 0]);
});

it('never rules out by its clues a text that the pattern matches', () => {
  const patterns = fc.array(
    fc.constantFrom(...'a b ab | ( ) (?: (?! ? * + {0} {2} [ab] [|] \\| \\x61 \\b . \\1'.split(' ')),
    { maxLength: 7 },
  );
  const texts = fc.string({ unit: fc.constantFrom('a', 'B', '|', ' '), maxLength: 4 });
  fc.assert(
    fc.property(patterns, texts, (parts, text) => {
      const regex = parseRule(rule(`pattern: ${parts.join('')}`), 'r.md').conditions[0]?.regex;
      return (
        !regex?.clues ||
        !new RegExp(regex.source, regex.flags).test(text) ||
        regex.clues.some((clue) => text.toLowerCase().includes(clue))
      );
    }),
    { seed: 9, numRuns: 5000 },
  );
});

it.each([
  [rule('event: bsh\npattern: x'), 'line 2: event "bsh" is not known'],
  [rule('pattern: (x'), 'line 2: the pattern is not a valid'],
  [rule('event: bash\npatern: x'), 'patern: not known'],
  [rule('action: run'), 'needs a line "run: COMMAND"'],
  [rule('action: run\nrun: sh -c "echo {.prompt}"'), 'would be read as shell code'],
  ['---js\n{pattern: process.exit(9)}\n---\n', 'must be YAML'],
  ['Just prose', 'starts with frontmatter'],
])('says what to change in %j, and keeps the other rules', (text, advice) => {
  const session = withRules(text, rule('pattern: ls\naction: block'));

  expect(repo.json('rules', 'list')[1].problems.join()).toContain(advice);
  expect(session.bash('ls').decision).toBe('deny');
  expect(session.start().notice).toContain('hookify.r0.local.md');
});

it('tells the model why, with emoji, and lets block beat warn', () => {
  expect(withRules(rule('pattern: ls', '⚠️ Careful 🔥')).bash('ls')).toMatchObject({
    decision: undefined,
    context: expect.stringContaining('⚠️ Careful 🔥'),
  });
  expect(withRules(rule('pattern: ls'), rule('pattern: ls\naction: block', 'No.')).bash('ls')).toMatchObject({
    decision: 'deny',
    reason: expect.stringContaining('No.'),
  });
});

it.each([
  ['Write', { content: 'TODO' }],
  ['Edit', { old_string: 'x', new_string: 'TODO' }],
  ['MultiEdit', { edits: [{ new_string: 'x' }, { new_string: 'TODO' }] }],
])('fires a file rule for %s', (tool, input) => {
  expect(
    withRules(rule(`event: file\n${when('new_text', 'contains', 'TODO')}`)).before(tool, { file_path: 'a', ...input })
      .context,
  ).toContain('Because.');
});

it.each([
  [when('file_path', 'regex_match', '^src/'), 'src/a.ts', 'lib/src/a.ts'],
  [when('file_path', 'not_regex_match', '^src/'), 'lib/a.ts', 'src/a.ts'],
  [when('file_path', 'ends_with', '.ts'), 'a.ts', 'a.TS'],
  [when('file_path', 'starts_with', 'src/'), 'src/b', 'b'],
  [when('file_path', 'equals', 'a'), 'a', 'ab'],
  [when('file_path', 'not_contains', 'keep'), 'a', 'keep'],
  [when('file_path', 'glob', 'src/**/*.ts'), 'src/x/a.ts', 'src/a.js'],
  [when('file_path', 'exists'), 'README.md', 'new.md'],
  [when('file_path', 'not_tracked'), 'new.md', 'README.md'],
  [`${when('branch', 'equals', 'main')}\n  - field: file_path, operator: equals, pattern: a`, 'a', 'b'],
  ['conditions:\n  file_path: "\\\\.sql"', 'a.sql', 'asql'],
])('with %j fires for %s and not for %s', (conditions, hit, miss) => {
  const session = withRules(rule(`event: file\naction: ask\n${conditions}`));

  expect([write(session, hit).decision, write(session, miss).decision]).toEqual(['ask', undefined]);
});

it('looks at the tool, a URL, the folder and the permission mode', () => {
  const session = withRules(
    rule(`tool_matcher: WebFetch|Other\n${when('url', 'contains', 'internal')}`),
    rule(`event: bash\n${when('permission_mode', 'equals', 'plan')}`),
    rule(`event: bash\n${when('folder', 'equals', 'src')}`),
  );
  const replies = [
    session.before('WebFetch', { url: 'https://internal' }),
    session.before('Web', { url: 'https://internal' }),
    session.bash('ls', { permission_mode: 'plan' }),
    session.bash('ls', { cwd: `${repo.dir}/src` }),
    session.bash('ls'),
  ];

  expect(replies.map(({ context }) => context?.slice(5, 7))).toEqual(['r0', undefined, 'r1', 'r2', undefined]);
});

it('fires a stop rule at a stop only, and not for ever', () => {
  const session = withRules(rule('event: stop\naction: block\npattern: .*'));

  expect(session.before('Read', { file_path: 'a' }).raw).toBe('');
  expect([1, 2, 3, 4].map(() => session.stop().decision)).toEqual(['block', 'block', 'block', undefined]);
  session.prompt();
  expect(session.stop().decision).toBe('block');
});

it('reads the transcript', () => {
  const session = withRules(rule(`event: stop\naction: block\n${when('transcript', 'not_contains', 'npm test')}`));
  repo.write({ '../with': 'ran npm test', '../without': 'ran nothing' });

  expect(['with', 'without'].map((name) => session.stop({ transcript_path: `${repo.base}/${name}` }).decision)).toEqual(
    [undefined, 'block'],
  );
});

it('fires on prompts that a person typed, and on every Nth', () => {
  const session = withRules(
    rule('event: prompt\naction: block\npattern: deploy'),
    rule(`event: prompt\n${when('prompt_count', 'every', 2)}`, 'Second.'),
  );

  expect([
    session.prompt('Deploy it').decision,
    session.prompt().context,
    session.prompt().raw,
    session.prompt('<task-notification>deploy').raw,
  ]).toEqual(['block', 'Rule r1: Second.', '', '']);
});

it.each([
  ['after-tool', 'PostToolUse'],
  ['session-start', 'SessionStart'],
  ['session-end', 'SessionEnd'],
  ['notification', 'Notification'],
  ['pre-compact', 'PreCompact'],
  ['subagent-stop', 'SubagentStop'],
])('runs a command on %s, with the event on its input', async (event, hook) => {
  withRules(rule(`event: ${event}\naction: run\nrun: cat > ../event`)).fire(hook, { tool_name: 'Read' });
  await until(() => repo.has('../event') && repo.read('../event'));

  expect(JSON.parse(repo.read('../event')).hook_event_name).toBe(hook);
});

it('passes values as data however they are quoted, and tells the model of a failure', () => {
  const content = `a b'"; touch pwned $(touch pwned) \`touch pwned\` *`;
  const session = withRules(
    rule(
      `event: file\naction: run\nrun: printf '%s\\n' {.tool_input.content} "{.tool_input.content}" '{.tool_input.content}' > ../values; echo oops; exit 3`,
    ),
  );

  expect(write(session, 'a', content).context).toMatch(/exit 3.*oops/s);
  expect([repo.read('../values'), repo.has('pwned')]).toEqual([`${content}\n`.repeat(3), false]);
});

it('is not hung by a slow pattern, and puts its undecided block to the person', () => {
  const reply = withRules(rule('pattern: echo', 'Later.'), rule('pattern: (a+)+$\naction: block')).bash(
    `echo ${'a'.repeat(80)}!`,
  );

  expect(reply).toMatchObject({
    decision: 'ask',
    reason: expect.stringContaining('too slow'),
    context: expect.stringContaining('Later.'),
  });
});

it('switches a rule off and on, changing that line alone', () => {
  const text = '\ufeff---\r\nname: mine\r\nenabled: true\r\npattern: "ls\\s*"\r\n---\r\nenabled: true\r\n';
  const session = withRules(text);
  repo.must('rules', 'disable', 'mine');
  expect([session.bash('ls').raw, repo.json('rules', 'list')]).toEqual([
    '',
    [{ name: 'mine', file: '.claude/hookify.r0.local.md', enabled: false, problems: [] }],
  ]);
  repo.must('rules', 'enable', 'mine');

  expect(repo.read('.claude/hookify.r0.local.md')).toBe(text);
});

it('explains what would fire, and runs nothing', () => {
  withRules(rule('event: bash\naction: run\nrun: touch ran'));

  expect(repo.must('rules', 'test', 'touch also; git push -f')).toMatch(/guard \(remote\).*Rule r0 would run/s);
  expect([repo.has('ran'), repo.has('also')]).toEqual([false, false]);
});

describe('ready rules', () => {
  function withReady(name, files = {}) {
    const own = project({ files, cleanStop: 'off' });
    for (const file of Object.keys(files)) chmodSync(`${own.dir}/${file}`, 0o755);
    own.must('rules', 'add', name);
    return { own, session: new Session(own, { PATH: `${own.dir}/bin:${own.env.PATH}` }) };
  }

  it('formats on edit', () => {
    const { own, session } = withReady('format-on-edit', {
      'package.json': '{}',
      'node_modules/.bin/prettier': '#!/bin/sh\necho tidy > "$3"',
    });
    session.edit('a b.js', 'messy');

    expect(own.read('a b.js')).toBe('tidy\n');
  });

  it('checks types on edit', () => {
    const { session } = withReady('typecheck-on-edit', {
      'package.json': '{"scripts": {"typecheck": "node --check a.js"}}',
    });

    expect([session.edit('a.js', '(').context, session.edit('a.js', '1').context]).toEqual([
      expect.stringContaining('SyntaxError'),
      undefined,
    ]);
  });

  it('keeps a bounded audit log without secrets', () => {
    const { own, session } = withReady('audit-log');
    own.write({ '.git/harness/audit.jsonl': 'x'.repeat(3_000_000) });
    session.bash(
      'API_KEY=hunter2 curl -H "Authorization: Bearer hunter2x" https://me:hunter2@example.com --token hunter2 ghp_hunter2hunter2',
    );
    const log = own.read('.git/harness/audit.jsonl');

    expect(JSON.parse(log)).toMatchObject({ tool: 'Bash', subject: expect.stringContaining('example.com') });
    expect(log).not.toContain('hunter2');
  });

  it('notifies when finished', () => {
    const { own, session } = withReady('notify-when-finished', { 'bin/notify-send': '#!/bin/sh\necho "$1" > ../told' });

    expect([session.stop().raw, own.read('../told')]).toEqual(['', 'Claude Code has finished\n']);
  });

  it('protects lockfiles and generated files', () => {
    const { session } = withReady('protect-generated');

    expect(
      ['web/package-lock.json', 'Cargo.lock', 'src/generated/a.ts', 'src/clock.ts'].map(
        (file_path) => session.before('Edit', { file_path }).decision,
      ),
    ).toEqual(['deny', 'deny', 'deny', undefined]);
  });

  it('has each commit and push approved', () => {
    const { session } = withReady('approve-commit-and-push');

    expect(
      ['git add . && git commit -m x', 'git -C . push', 'echo "git push"', 'git log'].map(
        (command) => session.bash(command).decision,
      ),
    ).toEqual(['ask', 'ask', undefined, undefined]);
  });
});
