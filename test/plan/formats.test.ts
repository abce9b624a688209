import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { EXPORTERS } from '../../src/plan/export';
import { graphProblems } from '../../src/plan/graph';
import { idProblem } from '../../src/plan/ids';
import { assembleImport } from '../../src/plan/import/assemble';
import { sourceFromText } from '../../src/plan/import/read-source';
import { newTask } from '../../src/plan/task';
import { formatTask, parseTask, taskPath } from '../../src/plan/task-file';
import { BadInput } from '../../src/system/errors';
import { decodeText } from '../../src/system/files/decode';
import { oneLine } from '../../src/system/text/text';

function read(source, plan = []) {
  const text = typeof source === 'string' ? source : JSON.stringify(source);
  return assembleImport(sourceFromText(decodeText(Buffer.from(text), 'list'), 'list'), plan, 'list');
}

const jsonLines = (...rows) => rows.map((row) => JSON.stringify(row)).join('\n');

it.each([
  [
    'a feature list',
    [
      { description: 'One', passes: true },
      { description: 'Two', passes: false },
    ],
  ],
  [
    'a field that names the group',
    [
      { feature: 'Auth', description: 'One', passes: true },
      { feature: 'Auth', description: 'Two', passes: false },
    ],
  ],
  [
    'a title under an unknown key',
    [
      { id: 1, scenario: 'One', passes: true },
      { id: 2, scenario: 'Two', passes: false },
    ],
  ],
  [
    'a Ralph PRD',
    {
      name: 'P',
      userStories: [
        { id: 'US-1', title: 'One', passes: true },
        { id: 'US-2', title: 'Two', passes: false },
      ],
    },
  ],
  [
    'phases with a wrong total',
    {
      total: 9,
      phases: [
        { name: 'P', status: 'open', tasks: [{ name: 'One', status: 'Completed' }] },
        { name: 'Empty', tasks: [] },
        { name: 'Q', tasks: [{ name: 'Two' }] },
      ],
    },
  ],
  [
    'a list of phases beside the features',
    {
      phases: [{ name: 'P', status: 'done' }],
      risks: [{ title: 'R', status: 'open' }],
      features: [
        { title: 'One', passes: true },
        { title: 'Two', passes: false },
      ],
    },
  ],
  [
    'categories in an object',
    {
      categories: {
        core: { name: 'Core', features: [{ name: 'One', complete: true }] },
        ui: { name: 'UI', features: [{ name: 'Two', complete: false }] },
      },
    },
  ],
  [
    'lists named for their area',
    { features: { backend: [{ name: 'One', status: 'passing' }], ui: [{ name: 'Two', status: 'failing' }] } },
  ],
  [
    'a root array of groups',
    [
      { category: 'A', features: [{ description: 'One', passes: true }] },
      { category: 'B', features: [{ description: 'Two', passes: false }] },
    ],
  ],
  ['an object keyed by number', { 1: { title: 'One', status: 'closed' }, 2: { title: 'Two', status: 'open' } }],
  [
    'Task Master tags',
    {
      master: { tasks: [{ id: 1, title: 'One', status: 'done' }], metadata: { description: 'M' } },
      next: { tasks: [{ id: 1, title: 'Two', status: 'pending' }] },
    },
  ],
  [
    'Beads',
    jsonLines({ id: 'b-1', title: 'One', status: 'closed' }, { id: 'b-2', title: 'Two', status: 'in_progress' }),
  ],
  [
    'JSON with comments and odd keys',
    '// plan\n{" Tasks ": [{"Title ": "One", "STATUS": " Done ",}, /* x */ {"title": "Two"},]}',
  ],
  [
    'a checklist',
    '# Plan\n\n* [X] **One**\n  - [ ] a subtask\n1. [ ] Two\n\n```\n- [ ] fenced\n```\n<!--\n- [ ] hidden\n-->\n- [P] a legend\n- [x](link)\n',
  ],
  ['Spec Kit', '## Phase 1\n- [x] T001 [P] [US1] One\n- [ ] T002 Two\n\n| Phase | Status |\n|---|---|\n| 1 | done |\n'],
  ['a Markdown table', '# Plan\n\n| # | Task | Status |\n|---|:---|---|\n| 1 | One | ✅ Done |\n| 2 | Two | ⬜ |\n'],
  ['JSON in a code fence', '```json\n[{"name": "One", "status": "ｄｏｎｅ"}, {"name": "Two"}]\n```\n'],
  ['CSV', 'Title,Done\r\nOne,TRUE\r\nTwo,FALSE\r\n'],
  [
    'CSV with semicolons, a title and empty rows',
    'My plan;;\n;;\n ID ; Summary ;Status\n1;"One";Done\n;;\n\n2;Two;To Do\n',
  ],
])('reads %s', (_, source) => {
  expect(read(source).added.map(({ title, status }) => `${title} ${status}`)).toEqual(['One done', 'Two todo']);
});

it.each([
  ['feature flags', { dark_mode: true }],
  ['described flags', { features: [{ name: 'dark', description: 'Dark mode', enabled: true, status: 'active' }] }],
  ['column names', { features: ['age', 'height'] }],
  ['typed columns', [{ name: 'age', type: 'int', description: 'Years' }]],
  ['product blurbs', { features: [{ title: 'Fast', description: 'Very', icon: 'bolt' }] }],
  ['editor tasks', { version: '2.0.0', tasks: [{ label: 'build', command: 'make' }] }],
  ['a package', { name: 'x', description: 'y', dependencies: { a: '1' } }],
  ['an address book', 'name,email\nAda,ada@example.com\n'],
  ['prose', '# Notes\n\n1. Think\n- Then act, with a title, maybe\n'],
  ['a table with no titles', 'id,status\n1,done\n2,todo\n3,todo\n'],
  ['nothing', ''],
])('refuses %s', (_, source) => {
  expect(() => read(source)).toThrow(/^list: this is not a task list/);
});

it('keeps criteria, subtasks, links and unknown fields, and makes no command of any text', () => {
  const [task] = read({
    tasks: [
      {
        id: 1,
        title: '登录',
        status: 'pending',
        testStrategy: 'npm test',
        checks: ['rm x'],
        docs: 'https://example.com',
        owner: 'ops',
        subtasks: [{ id: 1, title: 'Form', status: 'done', details: 'Use POST' }],
      },
    ],
  }).added;

  expect(task).toMatchObject({
    title: '登录',
    status: 'todo',
    checks: [],
    steps: ['npm test', 'rm x', 'Form (done)'],
    docs: ['https://example.com'],
  });
  expect(task.body).toMatch(/owner: ops.*Use POST/s);
});

it('drops what was cancelled, and reports a status that it does not know', () => {
  const { added, remarks } = read({
    tasks: ['Cancelled', 'superseded', 'marinating'].map((status) => ({ title: status, status })),
  });

  expect(added.map(({ status }) => status)).toEqual(['dropped', 'dropped', 'todo']);
  expect(remarks).toEqual(['An unknown status became todo (1): marinating']);
});

it('resolves dependencies within a tag and through subtasks, and reports those it drops', () => {
  const tag = {
    tasks: [
      { id: 1, title: 'A', dependencies: [2], subtasks: [{ id: 'form', title: 'S' }] },
      { id: 2, title: 'B', dependencies: ['1.1', 99] },
    ],
  };
  const { added, remarks } = read({
    main: {
      tasks: [
        { id: 1, title: 'C' },
        { id: 2, title: 'D', dependencies: [1, 'form'] },
      ],
    },
    next: tag,
  });

  expect(added.map(({ id, after }) => `${id}<${after}`)).toEqual(['1<', '2<1,next-1', 'next-1<next-2', 'next-2<']);
  expect(remarks.join('\n')).toMatch(/unknown task was dropped.*99.*closed a cycle/s);
});

it("orders work by Beads' blocking edges alone", () => {
  const edge = (type, depends_on_id) => ({ issue_id: 'c', depends_on_id, type });
  const { added } = read(
    jsonLines(
      { id: 'a', title: 'A', status: 'open' },
      { id: 'b', title: 'B', status: 'open' },
      { id: 'c', title: 'C', status: 'open', dependencies: [edge('parent-child', 'a'), edge('blocks', 'b')] },
    ),
  );

  expect(added[2].after).toEqual(['b']);
});

it.each([
  [
    [0, 1, 4],
    [1, 2, 5],
  ],
  [
    [1, 2, 5],
    [1, 2, 5],
  ],
  [
    ['P0', 'P2'],
    [1, 3],
  ],
  [
    ['critical', 'High', 'low'],
    [1, 2, 4],
  ],
  [
    [10, 20, 30, 40, 50, 60, 70, 80, 90, 100],
    [1, 1, 2, 2, 3, 3, 4, 4, 5, 5],
  ],
])('reads the priorities %j', (given, expected) => {
  expect(
    read({ tasks: given.map((priority) => ({ title: `T${priority}`, priority })) }).added.map(
      ({ priority }) => priority,
    ),
  ).toEqual(expected);
});

it('makes every id safe and distinct', () => {
  const ids = read({
    tasks: ['../../x', 'A', 'a', 'A', 'CON', 'a:b', '日本', '-rf', undefined].map((id) => ({
      id,
      title: 'T\u001b[31m\u0007',
    })),
  }).added.map(({ id, title }) => `${id} ${title}`);

  expect(new Set(ids.map((id) => id.toLowerCase())).size).toBe(9);
  expect(ids.filter((entry) => idProblem(entry.slice(0, -2)) || !entry.endsWith(' T'))).toEqual([]);
});

describe('importing again', () => {
  const list = (...titles) => ({ userStories: titles.map((title, at) => ({ id: `US-${at}`, title, passes: false })) });
  const plan = read(list('A', 'B', 'C')).added;

  it('knows a task that was reworded or renumbered', () => {
    expect(read(list('A', 'B, reworded', 'C'), plan).added).toEqual([]);
    expect(read(list('A', 'B', 'New', 'C'), plan).added.map(({ title }) => title)).toEqual(['New']);
  });

  it('does not mistake a new list that reuses the ids', () => {
    expect(read(list('X', 'Y'), plan).added).toHaveLength(2);
  });
});

describe('for any input', () => {
  const key = fc.constantFrom(
    ...'tasks features phases id title name status passes dependencies subtasks steps priority checks after docs __proto__ constructor'.split(
      ' ',
    ),
  );
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 5, depthSize: 'large' },
      fc.oneof(fc.constantFrom('done', 'a', 1, 2, true, null), fc.string({ unit: 'binary', maxLength: 6 })),
      fc.array(tie('value'), { maxLength: 3 }),
      fc.dictionary(key, tie('value'), { maxKeys: 5 }),
    ),
  }));
  const rows = fc
    .array(
      fc.constantFrom('- [ ] ', '  ', '\n', '|', '---', 'title', ',', ';', '"', 'status', '```', 'T1 ', '# ', '[', '{'),
      { maxLength: 30 },
    )
    .map((parts) => parts.join(''));

  it('gives a sound plan or a clear error, and nothing new the second time', () => {
    let plans = 0;
    const tasks = fc.array(
      fc.dictionary(key, value, { maxKeys: 5 }).map((fields) => ({ title: 'T', ...fields })),
      { maxLength: 4 },
    );
    fc.assert(
      fc.property(fc.oneof(value, rows, fc.record({ tasks })), (source) => {
        let result;
        try {
          result = read(source);
        } catch (error) {
          return error instanceof BadInput && error.message.startsWith('list');
        }
        if (result.format === 'harness tasks') return true;
        plans++;
        const stored = result.added.map((task) => parseTask(formatTask(task), taskPath(task.id)));
        expect([graphProblems(stored), read(source, stored).added]).toEqual([[], []]);
      }),
      { seed: 3, numRuns: 1500 },
    );
    expect(plans).toBeGreaterThan(200);
  });

  const word = fc.oneof(
    fc.string({ unit: 'grapheme', maxLength: 8 }),
    fc
      .array(fc.constantFrom(...'= - + @ \' " , ; \n | ` * [ ] ( < & # \\ 1.10 x T1 ["'.split(' '), ' '), {
        maxLength: 6,
      })
      .map((parts) => parts.join('')),
  );
  const text = word.map((typed) => typed.trim()).filter(oneLine);
  const texts = fc.array(text, { maxLength: 2 });
  const draft = fc.record({
    title: text.map(oneLine),
    status: fc.constantFrom('todo', 'done', 'blocked', 'dropped'),
    priority: fc.integer({ min: 1, max: 5 }),
    category: text.map(oneLine),
    checks: texts,
    steps: texts,
    docs: texts,
    paths: texts,
    body: text,
  });

  it.each(Object.keys(EXPORTERS))('keeps the plan through an export as %s and an import', (format) => {
    fc.assert(
      fc.property(fc.array(draft, { minLength: 1, maxLength: 4 }), (drafts) => {
        const tasks = drafts.map((fields, at) => newTask({ ...fields, id: `1.${at}0`, after: at > 0 ? ['1.00'] : [] }));
        expect(read(EXPORTERS[format](tasks)).added).toEqual(tasks);
      }),
      { seed: 5, numRuns: 200 },
    );
  });
});
