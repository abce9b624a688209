import { describe, expect, it } from 'vitest';
import { assembleImport } from '../../src/plan/import/assemble';
import { sourceFromText } from '../../src/plan/import/read-source';
import { newTask } from '../../src/plan/task';
import { formatTask, parseTask } from '../../src/plan/task-file';
import { decodeText } from '../../src/system/files/decode';
import { project } from '../support/repo';
// Each list with the tasks that the releases 0.1 and 0.2 stored for it.
import EARLIER from './imported-earlier.json';

function read(source, { plan = [], unit = undefined, file = 'list' } = {}) {
  const text = typeof source === 'string' ? source : JSON.stringify(source);
  return assembleImport(sourceFromText(text, file, unit), plan, file);
}
const brief = ({ id, title, status, after }) => `${id} ${title} ${status}${after.length > 0 ? ` <${after}` : ''}`;
const titles = (tasks) => tasks.map(({ title }) => title);
const rows = (...lines) => `${lines.join('\n')}\n`;

const HEADINGS = rows(
  '# Lamp plan',
  '### Task 1: Wire the switch',
  '- [x] **Step 1: Write the test**',
  '```sh',
  'npm test',
  '```',
  '### Task 2: Dim the light',
  '**Depends on:** Task 1',
  '- [x] Add the knob',
  '- [ ] Turn it',
  '## Success criteria',
  '- [ ] Nothing hums',
);
const KIRO = rows('- [x] 1. Switch', '- [x] 1.1 Strip', '  - Mind the earth', '- [ ]* 1.2 Test', '- [-] 2. Dimmer');

it.each([
  ['task headings', HEADINGS, ['1 Wire the switch done', '2 Dim the light todo <1']],
  [
    'marked headings',
    '## Task 1: A ✅\n## Task 2 — B (cancelled)\n## Task 3: Make it complete\n',
    ['1 A done', '2 B dropped', '3 Make it complete todo'],
  ],
  [
    'bold lines as headings',
    '**Story 1.1: A**\n\nText\n\n**Story 1.2: B**\nPrerequisites: Story 1.1\n',
    ['1.1 A todo', '1.2 B todo <1.1'],
  ],
  ['numbered sections of a task list', '## Tasks\n### 1. A\n- [x] a\n### 2. B\n- [ ] b\n', ['1 A done', '2 B todo']],
  [
    'a roadmap',
    rows(
      '- [x] Phase 1: Cable (2/2 plans) — completed 2030-01-01',
      '- [ ] **Phase 2: Switch** - on and off',
      '- [ ] **Phase 3: Dimmer** - in between',
      '### Phase 2: Switch',
      '**Depends on**: Nothing (see phase 3)',
      '### Phase 3: Dimmer',
      '**Depends on**: Phases 1-2',
      '## Progress',
      '| Phase | Status |\n|---|---|\n| 2. Switch | Complete |',
    ),
    ['1 Cable done', '2 Switch done', '3 Dimmer todo <1,2'],
  ],
  [
    'tagged tasks',
    '<tasks>\n<task type="auto">\n  <name>Task 1: A</name>\n</task>\n<task>\n<what-built>B</what-built>\n</task>\n</tasks>\n',
    ['1 A todo', '2 B todo'],
  ],
  ['flat subtasks', KIRO, ['1 Switch done', '2 Dimmer todo']],
  ['nested subtasks', '- [ ] 1. A\n  - [x] 1.1 a\n- [ ] 2. B\n', ['1 A todo', '2 B todo']],
  ['a line left behind', '- [x] 1. A\n\n- [ ] 1. A\n- [x] 1.1 a\n', ['1 A done']],
  ['epics', '## Epic 1: E\n### Story 1.1: A\n### Story 1.2: B\n', ['1.1 A todo', '1.2 B todo']],
  [
    'listed stories',
    '## Stories\n1. **Story 1: A**: more\n2. **Story 2: B**: more\n## Done when\n- [ ] All work\n',
    ['1 A todo', '2 B todo'],
  ],
  ['a story', '# Story 1.2: A\n## Status\n\nDone\n## Tasks\n- [ ] Task 1: a\n- [ ] Task 2: b\n', ['1.2 A done']],
  [
    'a task file',
    '---\nid: t-1\ntitle: Fix: A\nassignee: @ada\nstatus: Done\n---\n- [ ] a\n- [ ] b\n',
    ['t-1 Fix: A done'],
  ],
  [
    'Spec Kit',
    '# Tasks: Lamp\n## Phase 1: P\n### User Story 1 - S\n- [x] T001 A\n### User Story 2 - S\n- [ ] T002 B\n',
    ['T001 A done', 'T002 B todo'],
  ],
  [
    'a sprint status',
    'note: a: b\ndevelopment_status:\n\tepic-1: done\n\t1-1-404-page: done # ok\n\t1-2-1-a: review\n\t1-2-2-b: backlog\n\tepic-1-retrospective: optional\n',
    ['1.1 404 page done', '1.2.1 A todo', '1.2.2 B todo'],
  ],
  [
    'todo.txt',
    '\u001b[32mx\u00a02030-01-02 Buy a +lamp bulb @shop id:a\u001b[0m\n(A) Fit it id:b dep:a\n',
    ['a Buy a +lamp bulb done', 'b Fit it todo <a'],
  ],
  [
    "Jira's CSV",
    rows(
      '```csv',
      'Summary,Issue key,Issue id,Status,Resolution,Outward issue link (Blocks),Outward issue link (Blocks),Status Category',
      'A,L-1,51,Live,,L-2,L-3,Done',
      'B,L-2,52.0,Open,,,,To Do',
      'C,L-3,53,Closed,Cannot Reproduce,,,Done',
      '```',
    ),
    ['L-1 A done', 'L-2 B todo <L-1', 'L-3 C dropped <L-1'],
  ],
  [
    "Jira's JSON",
    {
      issues: [
        {
          id: '51',
          key: 'L-1',
          fields: { summary: 'A', status: { name: 'Closed' }, resolution: { name: "Won't Do" } },
        },
        {
          id: '52',
          key: 'L-2',
          fields: {
            summary: 'B',
            status: { name: 'Open' },
            issuelinks: [{ type: { name: 'Blocks' }, inwardIssue: { key: 'L-1' } }],
          },
        },
      ],
    },
    ['L-1 A dropped', 'L-2 B todo <L-1'],
  ],
  [
    "GitHub's issues",
    [
      { id: 'I_b', number: 2, title: 'B', state: 'OPEN', body: 'Blocked by #1, unlike #9' },
      { id: 'I_a', number: 1, title: 'A', state: 'CLOSED', stateReason: 'NOT_PLANNED' },
    ],
    ['2 B todo <1', '1 A dropped'],
  ],
])('takes the unit that the author meant in %s', (_, source, expected) => {
  const { added } = read(source);

  expect(added.map(brief)).toEqual(expected);
  expect(read(source, { plan: added }).added).toEqual([]);
});

it('takes no numbered chapters for tasks', () => {
  expect(() => read('# Roadmap\n## 1. Vision\nText\n## 2. Market\nText\n')).toThrow('not a task list');
});

it('keeps checkboxes as steps and code as text', () => {
  const [first] = read(HEADINGS).added;
  const [tagged] = read('<task>\n<name>A</name>\n<verify>npm test</verify>\n<done>It glows</done>\n</task>\n').added;
  const [file] = read('---\nid: a\ntitle: A\nstatus: todo\nchecks: [npm test]\n---\n').added;

  expect(first).toMatchObject({
    steps: ['Step 1: Write the test (done)'],
    checks: [],
    body: expect.stringContaining('```sh\nnpm test'),
  });
  expect(tagged).toMatchObject({ steps: ['It glows'], checks: [], body: expect.stringContaining('npm test') });
  expect(file).toMatchObject({ steps: ['npm test'], checks: [] });
  expect(read(KIRO).added[0]).toMatchObject({
    steps: ['1.1 Strip (done)', '1.2 Test (optional)'],
    body: expect.stringContaining('earth'),
  });
});

it.each(['sh', ''])('reads past a quoted document with a "%s" fence of its own', (language) => {
  const quoted = rows(
    '```markdown',
    'Run:',
    '',
    `\`\`\`${language}`,
    '## Task 9: Quoted',
    '```',
    '',
    '**Status:** done',
    '```',
  );

  expect(read(`## Task 1: A\n${quoted}\n## Task 2: B\n`).added.map(brief)).toEqual(['1 A todo', '2 B todo']);
});

it('sees a checkbox behind colour codes', () => {
  expect(titles(read('- [x] A\n\u001b[1m- [ ] B\u001b[0m\n').added)).toEqual(['A', 'B']);
});

it('says which reading it took and what it left out, and gives the other on request', () => {
  expect(read(HEADINGS).remarks).toEqual([
    'Read each numbered section as one task. Other readings: --unit checkbox gives 4 tasks.',
    'Checkboxes outside every task were left out (1): Nothing hums',
  ]);
  expect(read(HEADINGS, { unit: 'checkbox' }).added).toHaveLength(4);
  expect(titles(read(KIRO, { unit: 'subtask' }).added)).toEqual(['Strip', 'Test (optional)', 'Dimmer']);
  expect(() => read(KIRO, { unit: 'story' })).toThrow('it has no story');
  expect(() => read('Title,Done\nA,yes\n', { unit: 'task' })).toThrow('--unit applies to a Markdown plan');
});

describe('importing again', () => {
  const stored = (name) => EARLIER[name].tasks.map(newTask);

  it.each(Object.keys(EARLIER))('adds nothing to %s that an earlier release imported', (name) => {
    expect(read(EARLIER[name].text, { plan: stored(name) }).added).toEqual([]);
  });

  it('ticks off the tasks of the earlier reading, and adds a section that is new', () => {
    const text = `${EARLIER['task headings'].text.replace('[ ]', '[x]')}\n### Task 3: Pack\n**Depends on:** Task 2\n- [ ] **Step 2: Commit**\n`;
    const plan = stored('task headings');
    const { added, updated } = read(text, { plan });

    expect(added.map(brief)).toEqual([`3 Pack todo <${plan[3].id}`]);
    expect(updated).toEqual([{ id: plan[0].id, changes: { status: 'done' } }]);
  });

  it('does not take another plan for a known one because they share steps or a last task', () => {
    const other = EARLIER['task headings'].text.replace('Wire the switch', 'Boil').replace('Dim the light', 'Pour');
    const plan = (name) => `# ${name}\n## Task 1: Build ${name}\n## Task 2: Update the docs\n`;

    expect(titles(read(other, { plan: stored('task headings') }).added)).toEqual(['Boil', 'Pour']);
    expect(read(plan('Fan'), { plan: read(plan('Lamp')).added }).added.map(({ id }) => id)).toEqual(['fan-1', 'fan-2']);
  });

  it('adds nothing under another unit until the first tasks are dropped', () => {
    const plan = read(KIRO.replaceAll('[x]', '[ ]')).added;
    const dropped = plan.map((task) => ({ ...task, status: 'dropped' }));

    expect(read(KIRO, { plan, unit: 'subtask' }).added).toEqual([]);
    expect(titles(read(KIRO, { plan: dropped, unit: 'subtask' }).added)).toEqual(['Strip', 'Test (optional)']);
  });

  it('finishes the stories of the epics from the sprint status', () => {
    const plan = read('### Story 1.1: On & Off\n### Story 1.2: Dim\n### Story 1.3: Pack the box\n').added;
    const { added, updated } = read(
      'development_status:\n  1-1-on-off: done\n  1-2-dim: review\n  1-3-pack: backlog\n',
      { plan, file: 'sprint-status.yaml' },
    );

    expect([added, updated]).toEqual([[], [{ id: '1.1', changes: { status: 'done' } }]]);
  });
});

it('keeps the checks of our own list when one task says dependsOn', () => {
  expect(read(EARLIER['a list with dependsOn'].text).added).toMatchObject([{ checks: ['true'] }, { after: ['a'] }]);
});

it('stores only a body that can be read again', () => {
  const [task] = read([{ id: 'a', title: 'A', body: 'a\0b\n<<<<<<< ours\n>>>>>>> theirs' }]).added;

  expect(parseTask(decodeText(Buffer.from(formatTask(task)), 'a.md'), 'a.md').body).toMatch(/^ab\n/);
});

it('advises --encoding only where there is such a flag', () => {
  expect(() => decodeText(Buffer.from('\xc2\xf5\xee\xe4', 'latin1'), 'spec.md')).toThrow(/Save it as UTF-8\.$/);
});

const many = (count, row) => Array.from({ length: count }, (_, at) => row(at)).join('\n');

it.each([
  ['checkboxes', () => many(100_000, (at) => `- [ ] T${at}`), 'limit of 20000'],
  ['rows', () => `title,status\n${many(30_000, (at) => `T${at},todo`)}\n"never closed`, 'limit of 20000'],
  ['levels', () => many(70, (at) => `${'  '.repeat(at)}- [ ] T`), 'line 65: the list is nested deeper'],
])('refuses too many %s without reading to the end', (_, text, cause) => {
  expect(() => read(text())).toThrow(cause);
});

describe('harness import', () => {
  it('refuses in a dry run what the real import refuses', () => {
    const repo = project().write({ 'big.json': JSON.stringify([{ id: 'a', title: 'A', body: 'x'.repeat(600_000) }]) });
    const refusal = { code: 2, stderr: expect.stringContaining('limit of 0.5 MB') };

    expect([repo.harness('import', 'big.json', '--dry-run'), repo.harness('import', 'big.json')]).toMatchObject([
      refusal,
      refusal,
    ]);
  });

  it('makes a task of each file in a folder', () => {
    const task = (id, more) => `---\nid: ${id}\ntitle: Do ${id}\n${more}\n---\n- [ ] #1 It works\n`;
    const plan = (more) =>
      `---\nphase: 01-lamp\n${more}\n---\n<objective>\nLight it. Soon.\n</objective>\n<task>\n<name>Task 1: A</name>\n</task>\n`;
    const repo = project().write({
      'backlog/completed/app-1.md': task('APP-1', 'status: Done'),
      'backlog/tasks/app-2.md': task('APP-2', 'status: To Do\ndependencies: [task-1]'),
      'backlog/tasks/notes.md': '# Notes\n',
      'phases/01-lamp/01-01-PLAN.md': plan('plan: 01'),
      'phases/01-lamp/01-01-SUMMARY.md': '# Summary\n',
      'phases/01-lamp/01-02-PLAN.md': plan('plan: 02\ndepends_on: ["01-01"]'),
    });

    expect(repo.must('import', 'backlog')).toContain('left out (1): notes.md');
    repo.must('import', 'phases');
    expect(repo.json('list')).toMatchObject([
      { id: 'APP-1', status: 'done' },
      { id: 'APP-2', after: ['APP-1'], steps: ['It works'] },
      { id: '01-01', title: 'Light it.', status: 'done', steps: ['A'] },
      { id: '01-02', status: 'todo', after: ['01-01'] },
    ]);
  });

  it('takes --unit, and tells a section where its plan is', () => {
    const repo = project().write({ 'docs/lamp.md': HEADINGS });

    expect(repo.json('import', 'docs/lamp.md', '--unit', 'file', '--dry-run')).toMatchObject({
      unit: 'file',
      found: 1,
    });
    repo.must('import', 'docs/lamp.md');
    expect(repo.read('.harness/tasks/2.md')).toContain('part of the plan in docs/lamp.md');
  });
});
