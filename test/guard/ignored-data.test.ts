import { beforeAll, expect, it } from 'vitest';
import { commandHazards, readCommand } from '../../src/guard/guard';
import { projectAt } from '../../src/plan/project';
import { parseSettings } from '../../src/plan/settings';
import { project } from '../support/repo';
import { Session } from '../support/session';

const IGNORED = 'data/ *.db node_modules py/ dist/ logs/* !.gitkeep generated/ *.log __pycache__ results/ empty/';

function withIgnored(settings) {
  const files = {
    '.gitignore': IGNORED.replaceAll(' ', '\n'),
    'api/main.py': '',
    'logs/.gitkeep': '',
    'tools/build/make.js': '',
    'web/index.js': '',
  };
  const ignored = `data/app.sqlite data/uploads/a.png data/import.log api/dev.db tools/build/mine.db results/out/a.csv
    node_modules/x/a.db py/pyvenv.cfg py/lib/a.py dist/a.js logs/today generated/a.ts web/dist/a.js web/__pycache__/a`;
  const repo = project({ files, ...settings });
  repo.sh('mkdir -p empty/inner');
  return repo.write(Object.fromEntries(ignored.split(/\s+/).map((file) => [file, 'content'])));
}

let repo;
beforeAll(() => {
  repo = withIgnored();
});

function lossOf(command, more) {
  const settings = parseSettings('{}').guard;
  const context = { project: { ...projectAt(repo.dir), ...more }, settings, ownAmong: () => [] };
  return commandHazards(context, readCommand(context, command, repo.dir))
    .map((hazard) => `${hazard.class}: ${hazard.loss}`)
    .join('\n');
}

it.each([
  ['rm -rf data', 'data'],
  ['rm data/import.log', 'data'],
  ['mv data old && rm -rf old', 'data'],
  ['npx del-cli data', 'data'],
  ['rm data/uploads/a.png', 'data'],
  ['cd data && rm -r *', 'data'],
  ['rm -rf "data/$(date)"', 'data'],
  ['rm -f "./$(date).db"', 'api/dev.db, tools/build/mine.db'],
  ['rm -r api', 'api/dev.db'],
  ['rm -r tools', 'tools/build/mine.db'],
  ['rm -r results', 'results'],
  ['rm -r generated', 'generated'],
  ['find . -name "*.sqlite" -delete', 'data'],
  [': > api/dev.db', 'api/dev.db'],
  ['truncate -s 0 data/app.sqlite', 'data'],
  ['cp README.md data/app.sqlite', 'data'],
  ['mv README.md api/dev.db', 'api/dev.db'],
  ['rsync -a --delete web/ data/', 'data'],
  ['git clean -fdX api', 'api/dev.db'],
  ['cd api && git clean -fx', 'api/dev.db'],
  ['git stash -u && git clean -fdx data', 'data'],
  ['git add -A && git commit -m x && rm -r data', 'data'],
  [`${'rm dist/a.js; '.repeat(25)} rm data/app.sqlite`, 'data'],
])('stops %s', (command, lost) => {
  expect(lossOf(command)).toBe(`uncommitted: discard ignored data in ${lost}, of which git has no copy`);
});

it.each([
  'rm -rf node_modules py dist logs web empty',
  'rm node_modules/x/a.db py/lib/a.py data/missing',
  'rm -f "./$(date).tmp"',
  'echo new > data/new.txt; echo more >> api/dev.db',
  'mv data data.old',
  'sort api/dev.db > /tmp/s && mv /tmp/s api/dev.db',
  'git clean -fd',
  'git clean -fdx web dist',
  'git stash --all && git clean -fdx',
])('passes %s', (command) => {
  expect(lossOf(command)).toBe('');
});

it('stops the drop of a stash that holds the data', () => {
  expect(lossOf('git stash --all && git stash drop')).toContain('history');
});

it("passes anything in a worker's checkout", () => {
  expect(lossOf('git clean -fdx; rm -r data', { source: { top: '/users', commonDir: '/users/.git' } })).toBe('');
});

it('passes what checkout.keep names and what the agent created, but not what it changed', () => {
  const own = withIgnored({ checkout: { keep: ['generated'] } });
  const agent = new Session(own);
  agent.act(() => own.write({ 'data/trial/a': '', 'data/app.sqlite': 'more rows' }));
  agent.edit('notes.db');
  agent.act(() => own.sh('echo new > draft && mv draft api/dev.db'), 'Edit', { file_path: 'api/dev.db' });
  const targets = ['generated', 'data/trial', 'notes.db', 'data/app.sqlite', 'api/dev.db'];

  expect(targets.filter((path) => agent.bash(`rm -r ${path}`).decision)).toEqual(['data/app.sqlite', 'api/dev.db']);
  expect(own.must('rules', 'test', 'rm -r generated')).toContain('Neither');
});
