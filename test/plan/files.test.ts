import { readFileSync } from 'node:fs';
import { describe, expect, it, vi } from 'vitest';
import { readHistory, recordSpan } from '../../src/plan/history';
import { projectAt } from '../../src/plan/project';
import { parseSettings } from '../../src/plan/settings';
import { readRequest } from '../../src/planning/request';
import { project } from '../support/repo';

const utf16 = (text) => Buffer.from(text, 'utf16le');
const SAVED = {
  'a byte-order mark': (text) => `\ufeff${text}`,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  'UTF-16': (text) => utf16(`\ufeff${text}`),
  'big-endian UTF-16': (text) => utf16(`\ufeff${text}`).swap16(),
};
const UNMARKED = { 'utf-16le': utf16, 'windows-1252': (text) => Buffer.from(text, 'latin1') };

it.each(Object.entries(SAVED))('reads settings, tasks, notes, rules and lists saved with %s', (_, save) => {
  const repo = project().write({
    '.harness/harness.json': save('{\n// café\n"Gates": [{"name": "café", " run ": "true",}], "Review": " Never"}'),
    '.harness/tasks/a.md': save('---\nTitle: Café\nstatus : Blocked\nchecks: true\n---\n'),
    '.harness/notes/n.md': save('---\nRead: Always\n---\n# Café\n'),
    '.harness/rules/r.md': save('---\nEvent: Bash\npattern: café\n---\nNo.'),
    list: save('Task;Status\nCrème;done\n'),
  });
  repo.must('import', 'list');

  expect(repo.json('list')).toMatchObject([
    { title: 'Crème', status: 'done', proved: false },
    { title: 'Café', status: 'blocked', checks: ['true'] },
  ]);
  expect(repo.json('plan').gates).toEqual([{ name: 'café', run: 'true' }]);
  expect(repo.json('context', 'list')).toMatchObject([{ title: 'Café', read: 'always' }]);
  expect(repo.must('rules', 'test', 'echo café')).toContain('would warn');
});

it.each(Object.entries(UNMARKED))('names each file in unmarked %s, and rewrites none', (encoding, save) => {
  const files = {
    '.harness/tasks/a.md': '---\ntitle: Café\n---\n',
    '.harness/notes/n.md': '---\nread: always\n---\n# Café\n',
    '.harness/rules/r.md': '---\nevent: bash\npattern: café\n---\nNo.',
    '.harness/spec.md': '## Requirements\n- R1: Café\n',
    '.harness/harness.json': '{"gates": [{"name": "café", "run": "true"}]}',
  };
  for (const [path, text] of Object.entries(files)) {
    const repo = project().write({ [path]: save(text) });
    repo.harness('drop', 'a');

    expect(repo.harness('doctor').out).toMatch(new RegExp(`${path}.*Save it as UTF-8`));
    expect(readFileSync(`${repo.dir}/${path}`)).toEqual(save(text));
  }
  const repo = project().write({ list: save('Task;Status\nCrème;done\n') });
  expect(repo.harness('import', 'list')).toMatchObject({ code: 2, stderr: expect.stringMatching(/^list.*UTF-8/) });
  expect(repo.json('import', 'list', '--encoding', encoding).tasks[0].title).toBe('Crème');
});

it('reads the signs that windows-1252 has and Latin-1 lacks, and refuses an unknown encoding', () => {
  const repo = project().write({ list: Buffer.from('- [ ] Pay 5 \x80\n', 'latin1') });

  expect(repo.harness('import', 'list', '--encoding', 'western').stderr).toContain('"western" is not an encoding');
  expect(repo.json('import', 'list', '--encoding', 'windows-1252').tasks[0].title).toBe('Pay 5 €');
});

it('opens a task that holds a replacement character', () => {
  const repo = project().write({ '.harness/tasks/a.md': '---\ntitle: Mend \ufffd\n---\n' });

  expect(repo.json('list')).toMatchObject([{ title: 'Mend \ufffd' }]);
});

it('says why it cannot take the words of a request from a file', () => {
  const repo = project().write({ 'idea.txt': Buffer.from('A café', 'latin1') });
  const warn = vi.fn();

  expect(readRequest(projectAt(repo.dir), 'idea.txt', repo.dir, warn)).toBe('idea.txt');
  expect(warn).toHaveBeenCalledWith(expect.stringMatching(/idea.txt, line 1: this is not UTF-8/));
});

it('finds the gates of a Makefile in an old code page', () => {
  const repo = project().write({ Makefile: Buffer.from('# René\ntest:\n\t./run-tests\n', 'latin1') });

  expect(repo.write({ '.harness': null }).must('init', '--dry-run')).toContain('make test');
});

it('reads a task that was pasted with no-break spaces', () => {
  const task = '---\ntitle:~Pasted\nchecks:\n~~-~npm test\n---\n'.replaceAll('~', '\u00a0');

  expect(project().write({ '.harness/tasks/a.md': task }).json('list')).toMatchObject([
    { title: 'Pasted', checks: ['npm test'] },
  ]);
});

it.each([
  ['"runner": {\n"timeout": "long"}', 'line 4: "runner.timeout" is "long"'],
  ['"runner": {\n"name": 1}', 'line 4: "name" is not known in runner.'],
  ['"notify": " "', 'line 3: "notify" is "": must not be empty.'],
])('names the line of the setting %j, though a gate may have the same key', (setting, message) => {
  const text = `{\n"gates": [{"name": "a", "run": "true", "timeout": 5}],\n${setting}}`;

  expect(() => parseSettings(text)).toThrow(message);
});

it('names the line of the list for a fault in one of its like items', () => {
  const text = '{"gates": [\n{"name": "a", "run": "true"},\n{"name": "b", "run": null}]}';

  expect(() => parseSettings(text)).toThrow('line 1: "gates.1.run" has no value.');
});

it('records work after a line of the history that a kill cut short', () => {
  const killed = projectAt(project().write({ '.git/harness/history.jsonl': '{"run":"r1","ta' }).dir);
  const span = { run: 'r2', task: 'a', role: 'worker', slot: 1, from: 1, to: 2 };
  recordSpan(killed, span);

  expect(readHistory(killed)).toEqual([span]);
});

it('asks for the encoding of a list that is not UTF-8', () => {
  const repo = project().write({ list: Buffer.from('# Plan\n- [ ] \xc2\xf5\xee\xe4\n', 'latin1') });

  expect(repo.harness('import', 'list')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/^list, line 2: .*--encoding/),
  });
  expect(repo.json('import', 'list', '--encoding', 'windows-1251').tasks[0].title).toBe('Вход');
});

it('keeps the body, comments and added fields when it rewrites a task', () => {
  const rest = '# why\nowner: 007\ndue: 2030-01-01 # soon\nlinks: {a: 1}\n';
  const repo = project({
    files: { '.harness/tasks/a.md': `---\ntitle: A\nStatus: todo\n${rest}---\n\n  Body\n\n---\nmore\n` },
  });
  repo.must('drop', 'a');

  expect(repo.read('.harness/tasks/a.md')).toBe(`---\ntitle: A\nstatus: dropped\n${rest}---\n\n  Body\n\n---\nmore\n`);
});

const BOMB = Array.from({ length: 12 }, (_, at) => `k${at}: &k${at} [${Array(9).fill(at ? `*k${at - 1}` : 'x')}]`).join(
  '\n',
);

it.each([
  ['---js\n{title: require("fs").writeFileSync("pwned", "")}\n---\n', 'line 1: frontmatter must be YAML'],
  ['---\nid: b\ntitle: a: b\n---\n', 'line 3: the frontmatter is not valid YAML'],
  ['---\ntitle: B\npriority: 9\n---\n', 'line 3: "priority" is 9'],
  ['---\nid: c\ntitle: B\n---\n', 'differs from the file'],
  ['---\ntitle: B\nversion: 2\n---\n', 'Update the plugin'],
  [`---\ntitle: B\n${BOMB}\n---\n`, 'aliases expand past the limit'],
])('names a bad task file and still shows the others (%#)', (text, cause) => {
  const repo = project({ tasks: ['a'] }).write({ '.harness/tasks/b.md': text });
  const { stdout, stderr } = repo.harness('list');

  expect([stdout, stderr]).toEqual([expect.stringContaining('Make a'), expect.stringContaining(cause)]);
  expect([repo.harness('show', 'b').code, repo.has('pwned')]).toEqual([2, false]);
});

it.each([
  ['{"version": 2, "future": 1}', 'format version 2'],
  ['{\n"gate": []}', 'line 2: "gate" is not known. Did you mean gates?'],
  ['{"gates": [{"name": "a"}]}', '"gates.0.run" is missing'],
])('names the fault in the settings %s', (text, cause) => {
  expect(project().write({ '.harness/harness.json': text }).harness('check')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(cause),
  });
});

it('sees an edit of a task that it has cached', () => {
  const repo = project({ tasks: Array.from({ length: 40 }, (_, at) => `t${at}`) });
  repo.must('list');
  repo.write({ '.harness/tasks/t1.md': repo.read('.harness/tasks/t1.md').replace('todo', 'done') });

  expect([repo.has('.git/harness/cache/tasks.json'), repo.statuses().t1]).toEqual([true, 'done']);
});

describe('import', () => {
  it.each([
    [
      [
        { id: 'a', title: 'A', after: ['b'] },
        { id: 'b', title: 'B', after: ['a'] },
      ],
      'cycle: a → b → a',
    ],
    [[{ title: 'A' }, { id: 'b', title: 'B', after: ['x'] }], 'unknown task: x'],
    [
      [
        { id: 'a', title: 'A' },
        { id: 'A', title: 'B' },
      ],
      'already taken',
    ],
    [[{ id: '../a', title: 'A' }], 'cannot be an id'],
    [[{ title: 'A' }, { checks: ['true'] }], 'task 2: "title" is missing'],
    [Array(20_001).fill({ title: 'A' }), 'limit of 20000'],
    [`${'['.repeat(50_000)}${']'.repeat(50_000)}`, 'limit of 64 levels'],
    [' '.repeat(34_000_000), 'limit of 32 MB'],
  ])('adds nothing from a faulty plan (%#)', (plan, cause) => {
    const repo = project();

    expect(
      repo.harness('import', '-', { input: typeof plan === 'string' ? plan : JSON.stringify(plan) }),
    ).toMatchObject({ code: 2, stderr: expect.stringContaining(cause) });
    expect(repo.dirty()).toBe('');
  });

  it("reads a folder of Claude Code's task files", () => {
    const task = (id, fields) =>
      JSON.stringify({
        id,
        subject: `Task ${id}`,
        description: 'More',
        status: 'pending',
        blocks: [],
        blockedBy: [],
        ...fields,
      });
    const repo = project().write({
      'list/10.json': task('10', { blockedBy: ['2'] }),
      'list/2.json': task('2', { status: 'completed', blocks: ['10'] }),
      'list/.lock': '',
    });
    repo.must('import', 'list');

    expect(repo.json('list')).toMatchObject([
      { id: '2', status: 'done' },
      { id: '10', after: ['2'], body: 'More' },
    ]);
  });

  it('is offered by detect, writes nothing in a dry run, takes checks later, and undoes no progress', () => {
    const repo = project({
      files: {
        'prd.json': '{"userStories": [{"id": "a", "title": "A", "passes": false}]}',
        'features.json': '{"dark": true}',
      },
    });
    expect(repo.json('detect').taskLists).toEqual(['prd.json']);
    expect([repo.must('import', 'prd.json', '--dry-run'), repo.dirty(), repo.has('.git/harness')]).toEqual([
      expect.stringContaining('Would add 1'),
      '',
      false,
    ]);
    repo.must('import', 'prd.json');
    repo.must('import', '-', { input: '[{"id": "a", "checks": ["test -f a.txt"]}]' });
    repo.must('start', 'a');
    repo.commit({ 'a.txt': '' });
    repo.must('done', 'a');
    repo.must('import', 'prd.json');

    expect([repo.json('list'), repo.dirty()]).toMatchObject([[{ status: 'done', proved: true }], '']);
  });
});

it('exports cells that a spreadsheet keeps as text, and overwrites no file unasked', () => {
  const repo = project({ tasks: [{ id: '1.10', title: '=1+1' }] });
  repo.must('export', 'plan.csv');

  expect(repo.read('plan.csv')).toContain("'1.10,'=1+1,todo");
  expect(repo.harness('export', 'README.md').code).toBe(1);
});
