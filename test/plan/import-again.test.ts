import { describe, expect, it } from 'vitest';
import { assembleImport } from '../../src/plan/import/assemble';
import { sourceFromText } from '../../src/plan/import/read-source';
import { project } from '../support/repo';

/** A plan and the files around it, with no disk. */
class Plan {
  tasks = [];
  files = {};

  /** Returns the titles that were added. */
  import(list, text, unit = undefined) {
    if (list !== '-') this.files[list] = text;
    const stillHas = (other, titles) => titles.every((title) => this.files[other]?.includes(title));
    const { added, updated } = assembleImport(sourceFromText(text, list, unit), this.tasks, list, { list, stillHas });
    for (const { id, changes } of updated)
      Object.assign(
        this.tasks.find((task) => task.id === id),
        changes,
      );
    this.tasks.push(...added);
    return added.map(({ title }) => title);
  }

  finish(count = this.tasks.length) {
    for (const task of this.tasks.slice(0, count)) Object.assign(task, { status: 'done', proof: {} });
  }

  forgetLists() {
    this.tasks = this.tasks.map(({ importedFrom, source, ...task }) => ({ ...task, source: source.slice(0, 19) }));
  }

  open() {
    return this.tasks.filter(({ status }) => status === 'todo').map(({ title }) => title);
  }
}

const each =
  (line) =>
  (titles, mark = ' ') =>
    titles.map((title, at) => `${line(title, at + 1, mark)}\n`).join('');
const FORMATS = {
  OpenSpec: each((title, at, mark) => `- [${mark}] 1.${at} ${title}`),
  'Spec Kit': each((title, at, mark) => `- [${mark}] T00${at} ${title}`),
  Kiro: each((title, at, mark) => `- [${mark}] ${at}. ${title}\n  - [${mark}] ${at}.1 Do it`),
  'a checklist': each((title, _, mark) => `- [${mark}] ${title}`),
  headings: each((title, at, mark) => `## Task ${at}: ${title}\n- [${mark}] Commit`),
  epics: each((title, at, mark) => `## Story 1.${at}: ${title}\n- [${mark}] It works`),
  Ralph: (titles, mark = ' ') =>
    JSON.stringify({ userStories: titles.map((title, at) => ({ id: `US-${at}`, title, passes: mark === 'x' })) }),
  'a feature list': (titles, mark = ' ') =>
    JSON.stringify(titles.map((description) => ({ description, steps: ['Look'], passes: mark === 'x' }))),
};
const feature = (thing) => ['Set up', `Create the ${thing} table`, 'Migrate', 'Lint', 'Write docs', 'Release'];
const [INVOICES, REFUNDS] = [feature('invoices'), feature('refunds')];

describe.each(Object.entries(FORMATS))('%s', (_, list) => {
  it.each([' ', 'x'])('keeps many lists in their own folders apart, marked [%s]', (mark) => {
    const plan = new Plan();
    for (const name of 'abcdef') expect(plan.import(`${name}/tasks.md`, list(INVOICES, mark))).toEqual(INVOICES);
    for (const name of 'abcdef') expect(plan.import(`${name}/tasks.md`, list(INVOICES, mark))).toEqual([]);
    expect(new Set(plan.tasks.map(({ id }) => id)).size).toBe(36);
  });

  it.each([
    ['the same path', 'tasks.md', 'tasks.md', () => {}],
    ['standard input', '-', '-', () => {}],
    ['standard input after a file', 'tasks.md', '-', () => {}],
    ['a file after standard input', '-', 'tasks.md', () => {}],
    ['a new path, with the first list deleted', 'a.md', 'b.md', (plan) => delete plan.files['a.md']],
    ['a plan whose tasks name no list', 'a.md', 'b.md', (plan) => plan.forgetLists()],
  ])('adds all of the next list through %s', (_, first, second, between) => {
    const plan = new Plan();
    plan.import(first, list(INVOICES));
    plan.finish();
    between(plan);

    expect(plan.import(second, list(REFUNDS))).toEqual(REFUNDS);
    expect(plan.import(second, list(REFUNDS))).toEqual([]);
    plan.import(second, list(REFUNDS, 'x'));
    expect([plan.tasks.length, plan.open()]).toEqual([12, []]);
  });

  it.each([true, false])('adds only what is new to a finished list (recorded: %s)', (isRecorded) => {
    const plan = new Plan();
    plan.import('tasks.md', list(INVOICES));
    plan.finish();
    if (!isRecorded) plan.forgetLists();

    expect(plan.import('tasks.md', list(INVOICES))).toEqual([]);
    expect(plan.import('tasks.md', list(['Begin', ...INVOICES, 'Celebrate']))).toEqual(['Begin', 'Celebrate']);
    expect(plan.import('tasks.md', list(['Begin', ...INVOICES, 'Celebrate']))).toEqual([]);
  });

  it('follows a list that moved, and then frees its old path', () => {
    const plan = new Plan();
    plan.import('tasks.md', list(INVOICES));
    delete plan.files['tasks.md'];

    expect([plan.import('archive/tasks.md', list(INVOICES, 'x')), plan.open()]).toEqual([[], []]);
    expect(plan.import('tasks.md', list(INVOICES))).toEqual(INVOICES);
  });

  it('finishes nothing of the next list from an archived copy of the last', () => {
    const plan = new Plan();
    plan.import('tasks.md', list(INVOICES));
    plan.finish();
    plan.import('tasks.md', list(REFUNDS));

    expect([plan.import('archive/tasks.md', list(INVOICES, 'x')), plan.open()]).toEqual([[], REFUNDS]);
    expect(plan.import('tasks.md', list(REFUNDS))).toEqual([]);
  });
});

it('quotes a rewording, and still knows the item when its task is finished', () => {
  const plan = new Plan();
  const reworded = FORMATS.Ralph(INVOICES.with(3, 'Check the style'));
  plan.import('prd.json', FORMATS.Ralph(INVOICES));
  plan.finish(2);

  expect([plan.import('prd.json', reworded), plan.tasks[3].body]).toEqual([[], 'Its list now says: Check the style']);
  plan.finish();
  expect(plan.import('prd.json', reworded)).toEqual([]);
});

it('adds an open item that replaces a finished one, and no other', () => {
  const plan = new Plan();
  plan.import('prd.json', FORMATS.Ralph(INVOICES));
  plan.finish(4);

  expect(plan.import('prd.json', FORMATS.Ralph(REFUNDS))).toEqual(['Create the refunds table']);
});

it('tells the next list by its steps where the titles are the same', () => {
  const list = (thing) => `- [ ] 1. Build\n  - [ ] 1.1 Model ${thing}\n- [ ] 2. Test\n  - [ ] 2.1 Try ${thing}\n`;
  const plan = new Plan();
  plan.import('tasks.md', list('invoices'));
  plan.finish();

  expect(plan.import('tasks.md', list('refunds'))).toEqual(['Build', 'Test']);
  expect(plan.import('tasks.md', list('refunds'))).toEqual([]);
});

it("takes no other list's tasks for the pieces of a section", () => {
  const plan = new Plan();
  plan.import('a.md', FORMATS.headings(INVOICES), 'checkbox');
  plan.finish();

  expect(plan.import('a.md', FORMATS.headings(INVOICES))).toEqual([]);
  expect(plan.import('b.md', FORMATS.headings(REFUNDS))).toEqual(REFUNDS);
  expect(plan.import('a.md', FORMATS.headings(REFUNDS))).toContain('Create the refunds table');
});

it('gives a sprint status to the epics that it names', () => {
  const status = each((title, at) => `  1-${at}-${title.toLowerCase().replaceAll(' ', '-')}: done`);
  const plan = new Plan();
  plan.import('invoices/epics.md', FORMATS.epics(INVOICES));
  plan.import('refunds/epics.md', FORMATS.epics(REFUNDS));

  expect(plan.import('invoices/sprint-status.yaml', `development_status:\n${status(INVOICES)}`)).toEqual([]);
  expect(plan.open()).toEqual(REFUNDS);
});

it('records the path from the root, however it was typed, and sees a move on disk', () => {
  const list = FORMATS.OpenSpec(INVOICES);
  const repo = project().write({ 'a/tasks.md': list, 'b/tasks.md': list });
  const added = (file) => repo.json('import', file).added.length;

  expect([added('a/tasks.md'), added(`${repo.dir}/b/../a/tasks.md`), added('b/tasks.md')]).toEqual([6, 0, 6]);
  repo.sh('mv a archived');
  expect(added('archived/tasks.md')).toBe(0);
  expect(repo.read('.harness/tasks/1.1.md')).toContain('importedFrom: archived/tasks.md');
});

describe('a second feature with the titles of the first', () => {
  const titles = ['Add a table', 'Add an endpoint', 'Add a page'];

  it('is told by its descriptions', () => {
    const stories = (feature) =>
      JSON.stringify({
        userStories: titles.map((title, at) => ({
          id: `US-${at}`,
          title,
          description: `For ${feature}`,
          passes: false,
        })),
      });
    const plan = new Plan();
    plan.import('prd.json', stories('invoices'));
    plan.finish();

    expect([plan.import('prd.json', stories('invoices')), plan.import('prd.json', stories('refunds'))]).toEqual([
      [],
      titles,
    ]);
  });

  it('is not the first one moved, if that was ticked', () => {
    const plan = new Plan();
    plan.import('1/tasks.md', FORMATS['Spec Kit'](titles, 'x'));
    plan.files = {};

    expect(plan.import('2/tasks.md', FORMATS['Spec Kit'](titles))).toEqual(titles);
  });
});
