import { join } from 'node:path';
import { expect, it } from 'vitest';
import { PLUGIN, Repo } from '../support/repo';

const tool = (repo, name, ...args) => repo.exec(join(PLUGIN, 'node_modules/.bin', name), args);
const LONG = 'a rather long line that goes on '.repeat(5).trim();

/** A project with one of everything that harness writes. */
function usedProject(files, gate = 'true') {
  const repo = new Repo().write(files);
  repo.must('init', '--gate', `test=${gate}`);
  repo.must('init', '--gate', `lint=true ${LONG}`);
  const body = `Title\n===\n* one\n    * __two__\n\n|a|b|\n|-|-|\n\n${LONG}\n\n\`\`\`js\nlet a='1'\n\`\`\``;
  const tasks = ['a', 'b', 'c'].map((id) => ({ id, title: `It's: "${id}" ${LONG}`, body, checks: [`test -f ${id}`] }));
  repo.must('import', '-', { input: JSON.stringify(tasks) });
  for (const rule of ['protect-generated', 'notify-when-finished']) repo.must('rules', 'add', rule);
  repo.must('lesson', '--symptom', `*Odd* _text_ ${LONG}`, '--cause', 'a * b', '--prevention', 'none');
  repo.sh('git add -A && git commit -qm Plan --allow-empty');
  repo.must('start', 'a');
  repo.commit({ a: '' });
  repo.must('done', 'a');
  repo.must('start', 'b');
  repo.commit({ other: '' });
  expect(repo.harness('done', 'b').code).toBe(1);
  repo.must('block', 'b', '--reason', `First\n  second: ${LONG}`);
  return repo;
}

const UNUSUAL = 'singleQuote: true\nuseTabs: true\ntabWidth: 4\nproseWrap: always\nprintWidth: 60\n';

it.each([
  ['its defaults', {}],
  ['unusual settings', { '.prettierrc': UNUSUAL }],
])('passes Prettier with %s', (_, files) => {
  const repo = usedProject(files);
  expect(tool(repo, 'prettier', '--check', '.')).toMatchObject({ code: 0 });
  tool(repo, 'prettier', '--write', '.');
  expect([repo.must('init'), repo.dirty()]).toEqual([expect.stringContaining('up to date'), '']);
});

it('uses the ignore file only when a command names the settings of Prettier', () => {
  const files = { 'style.yaml': UNUSUAL, '.prettierignore': 'dist' };
  const repo = usedProject(files, 'true prettier --config style.yaml --check .');
  expect(repo.read('.prettierignore')).toBe('dist\n/.harness/\n');
  expect(tool(repo, 'prettier', '--config', 'style.yaml', '--check', '.')).toMatchObject({ code: 0 });
});

it('reads the same after Prettier was made to rewrite everything', () => {
  const repo = usedProject({ '.prettierrc': UNUSUAL });
  const read = () => [
    ['a', 'b', 'c'].map((id) => ({ ...repo.task(id), body: '' })),
    repo.json('plan').gates,
    repo.must('rules', 'list'),
  ];
  const before = read();
  tool(repo, 'prettier', '--config', '.prettierrc', '--write', '.');
  expect(repo.dirty()).toContain('tasks/b.md');
  expect(read()).toEqual(before);
  expect(repo.must('init')).toContain('up to date');
});

it.each([
  ['its defaults', {}],
  ['settings of its own', { 'biome.json': '{ "formatter": { "indentStyle": "space", "indentWidth": 4 } }\n' }],
])('passes Biome with %s', (_, files) => {
  const { code, out } = tool(usedProject(files), 'biome', 'check', '--error-on-warnings', '.');
  expect(code, out).toBe(0);
});

it('has document templates that pass Prettier', () => {
  expect(tool(new Repo().at(PLUGIN), 'prettier', '--check', 'templates/documents')).toMatchObject({ code: 0 });
});

it('keeps init.sh runnable in a checkout with core.autocrlf', () => {
  const repo = new Repo();
  repo.must('init');
  const clone = repo.clone('clone', '-c', 'core.autocrlf=true');
  expect([clone.read('AGENTS.md').includes('\r'), clone.exec('./init.sh', []).code]).toEqual([true, 0]);
});
