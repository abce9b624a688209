import { describe, expect, it } from 'vitest';
import { fileTask, PLUGIN, project } from '../support/repo';
import { Session } from '../support/session';

const note = (head, body) => `---\n${head}\n---\n${body}\n`;
const NOTES = {
  '.harness/notes/vision.md': note('read: always', '# Vision\nBe quick.'),
  '.harness/notes/api.md': note(
    'paths: [src/api/**]',
    '# The API\nIntro.\n## Error codes\nUse 422.\n```\n# not a heading\n```\n## Paging\nCursors.',
  ),
  '.harness/notes/ui.md': note('paths: [src/ui/**]', '# The UI\nButtons.'),
  '.harness/notes/history.md': note('read: request\nkeywords: [invoice]', '# History\nLong ago.'),
  'docs/money.md': note('read: relevant\nkeywords: [invoice]', '# Money\nCents.'),
  'src/api/a.js': '',
  'src/ui/a.js': '',
};
const TASK = fileTask('a', { title: 'List invoices', paths: ['src/api/list.js'] });
const LESSON = [
  'lesson',
  '--symptom',
  'Tests hang on exit',
  '--cause',
  'The pool stays open',
  '--prevention',
  'Close the pool',
  '--path',
  'src/api/**',
];

it('briefs with the always notes and the relevant ones, ranked', () => {
  const repo = project({ files: NOTES, tasks: [TASK] });
  repo.must(...LESSON);

  expect(repo.must('start', 'a').match(/(?<=## (Note|Lesson): )[\w/]+/g)).toEqual([
    'vision',
    'api',
    'lessons/tests',
    'docs/money',
  ]);
});

it('keeps a brief within its budget, and names what did not fit', () => {
  const files = { ...NOTES, '.harness/notes/api.md': note('paths: [src/api/**]', 'x'.repeat(3000)) };
  const repo = project({
    files,
    tasks: [TASK, fileTask('huge', { body: 'y'.repeat(9000) })],
    limits: { briefCharacters: 2000 },
  });
  const [brief, huge] = ['a', 'huge'].map((id) => repo.must('start', id));

  expect(brief).toMatch(/Cents.*Also relevant.*\napi$/s);
  expect(huge).toMatch(/test -f huge.txt.*harness show huge/s);
  expect(Math.max(brief.length, huge.length)).toBeLessThanOrEqual(2000);
});

it('points each agent to a note once', () => {
  const session = new Session(project({ files: NOTES }));
  const pointers = [session.edit('src/api/b.js'), session.edit('src/api/c.js'), session.edit('other.js')];
  session.agent = { agent_id: 'fresh' };

  expect(
    [...pointers, session.edit('src/api/b.js')].map(({ context }) => context?.includes('context get api')),
  ).toEqual([true, undefined, undefined, true]);
});

it('lists, gets, searches and finds by path, with capped output', () => {
  const repo = project({ files: { ...NOTES, 'docs/long.md': 'word '.repeat(9000) } });

  expect(repo.must('context', 'get', 'api#error-codes')).toBe('## Error codes\nUse 422.\n```\n# not a heading\n```');
  expect(repo.must('context', 'search', 'cursors')).toBe('- api (relevant): The API\n  Cursors.');
  expect(
    repo
      .at('src')
      .json('context', 'for', 'ui/a.js')
      .map(({ name }) => name),
  ).toEqual(['ui']);
  expect(repo.must('context', 'get', 'long').length).toBeLessThan(8000);
  expect(repo.harness('context', 'get', 'vison')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('Near names: vision'),
  });
});

it('counts a repeated lesson instead of adding a file', () => {
  const repo = project();
  repo.must(...LESSON);
  repo.must(...LESSON.with(2, 'tests hang on exit!').with(8, 'db/**'));
  repo.must(...LESSON.with(2, 'The port is in use'));

  expect(repo.json('context', 'list')).toMatchObject([{ count: 2, paths: ['src/api/**', 'db/**'] }, { count: 1 }]);
  expect(repo.dirty()).toBe('');
});

it('starts the next session with the last log entry', () => {
  const repo = project();
  repo.must('log', 'The parser is half done');

  expect([new Session(repo).start().context, repo.dirty()]).toEqual([
    expect.stringContaining('The parser is half done'),
    '',
  ]);
});

describe('audit', () => {
  it('finds nothing in a project that was just set up, and names the next step for each area', () => {
    const repo = project({ files: NOTES });
    repo.must('init', '--gate', 'test=true');

    expect(repo.harness('audit', '--strict').code).toBe(0);
    expect(repo.json('audit').readiness.map(({ area, level, next }) => [area, level, Boolean(next)])).toEqual([
      ['map', 3, false],
      ['rules', 1, true],
      ['feedback', 1, true],
      ['autonomy', 0, true],
    ]);
  });

  it('reports every kind of drift', () => {
    const files = {
      ...NOTES,
      '.harness/notes/old.md': note(
        'paths: [gone/**]',
        '[a](api.md) [b](nowhere.md) [c](https://example.com) `src/api/gone.js` `src/api/a.js` NEEDS_HUMAN_INPUT',
      ),
      'AGENTS.md': `<!-- harness:begin template 0 -->\n<!-- harness:end -->${'\nline'.repeat(90)}`,
    };
    const repo = project({ files });
    for (const count of '12345') repo.commit({ 'src/core/a.js': count, 'src/api/a.js': count });
    const { findings, knowledge } = repo.json('audit');

    expect(findings.map(({ kind, file }) => `${kind} ${file.replace('.harness/notes/', '')}`)).toEqual([
      'stale api.md',
      'dead-link old.md',
      'dead-path old.md',
      'empty-glob old.md',
      'uncovered src/core/',
      'needs-input old.md',
      'map AGENTS.md',
      'map AGENTS.md',
    ]);
    expect([knowledge.codeBytes, repo.harness('audit').code, repo.harness('audit', '--strict').code]).toEqual([
      2, 0, 1,
    ]);
    expect(new Session(repo).start().context.match(/Drift/g)).toHaveLength(1);
    repo.commit({ '.harness/notes/api.md': note('paths: [src/api/**]', 'Revised') });
    expect(repo.must('audit')).not.toContain('stale');
  });
});

describe('docs', () => {
  it('remembers what was declined, never overwrites, and has a template that makes a valid note for each', () => {
    const repo = project();
    repo.must('docs', 'decline', 'research');
    expect(repo.json('docs', 'list').filter(({ state }) => state !== 'open')).toMatchObject([
      { name: 'research', state: 'declined' },
    ]);
    for (const { name } of repo.json('docs', 'list'))
      repo.must('docs', 'write', name, {
        input: /```markdown\n(.*?)```/s.exec(repo.must('docs', 'template', name))[1],
      });

    expect(repo.json('context', 'list')).toHaveLength(11);
    expect(repo.harness('docs', 'write', 'vision', { input: 'Other' }).code).toBe(1);
  });

  it('lets the bootstrapper neither overwrite a document nor be held to a plan', () => {
    const session = new Session(project({ files: NOTES }));
    session.fire('UserPromptExpansion', { command_name: 'harness:docs', command_args: '' });
    session.dispatch('Documents: testing', 'harness:bootstrapper');

    expect(
      ['docs/money.md', 'docs/new.md'].map((file_path) => session.before('Write', { file_path }).decision),
    ).toEqual(['deny', undefined]);
    expect(session.agentStops().raw).toBe('');
  });

  it('turns layer rules into a gate by the dependency-cruiser recipe', () => {
    const repo = project({
      tasks: ['a'],
      files: { '.gitignore': 'node_modules\n', 'package.json': '{}', 'src/ui/view.js': '', 'src/domain/order.js': '' },
      checkout: { copy: ['node_modules'] },
    });
    const recipe = repo.must('docs', 'template', 'architecture');
    repo.sh(
      `mkdir -p node_modules/.bin && ln -s '${PLUGIN}/node_modules/dependency-cruiser/bin/dependency-cruise.mjs' node_modules/.bin/depcruise`,
    );
    repo.commit({ '.dependency-cruiser.cjs': /```js\n(.*?)```/s.exec(recipe)[1] });
    repo.must('init', '--gate', /--gate (layers=.*)/.exec(recipe)[1].replaceAll('"', ''));
    repo.must('start', 'a');
    repo.commit({ 'a.txt': '', 'src/domain/order.js': "import '../ui/view.js';" });

    expect(repo.harness('done', 'a').stderr).toMatch(/gate "layers" failed.*Move the shared code/s);
  });
});
