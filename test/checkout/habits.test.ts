import { describe, expect, it } from 'vitest';
import { fileTask, project } from '../support/repo';
import { byHand, gate, HONEST, runWith } from '../support/stub';

const KEPT = '.git/harness/kept/a';
const ONCE = { review: 'never', limits: { attempts: 1 } };
const check = (id, run) => fileTask(id, { checks: [run] });

describe('a warm checkout gives what a fresh clone gives', () => {
  it.each([
    ['a script that its script calls', { 'init.sh': 'sh tools/setup.sh', 'tools/setup.sh': 'sh tools/last.sh' }],
    [
      'a script that installing runs',
      {
        'init.sh': 'npm install --offline --no-update-notifier --no-audit --no-package-lock',
        'package.json': '{"scripts": {"postinstall": "sh tools/last.sh"}}',
      },
    ],
  ])('when a task breaks %s', (_, files) => {
    const repo = project({ tasks: ['a'], files: { ...files, 'tools/last.sh': 'true' } });

    expect(byHand(repo, 'a', { 'a.txt': '', 'tools/last.sh': 'exit 1' }).stderr).toContain('init.sh failed');
  });

  it('when init.sh first has something to build from', () => {
    const files = { 'init.sh': 'for f in api/*; do [ ! -f $f ] || cat $f > made; done', '.gitignore': 'made\n' };
    const repo = project({ files, tasks: [check('a', 'grep one made'), check('b', 'grep two made')] });
    repo.must('start', 'a');
    repo.commit({ 'api/x': 'one' });
    repo.sh('bash init.sh');

    expect([repo.harness('done', 'a').code, byHand(repo, 'b', { 'api/x': 'two' }).code]).toEqual([0, 0]);
  });

  it('when a task changes the line ends of files that it does not touch', () => {
    const repo = project({ files: { 'test.sh': 'true\n' }, gates: gate('sleep 1; bash test.sh'), tasks: ['a', 'b'] });
    byHand(repo);

    expect(byHand(repo, 'b', { 'b.txt': '', '.gitattributes': '*.sh eol=crlf\n' }).stderr).toContain('gate "test"');
  });

  it('when an earlier check wrote into a submodule, where what init.sh made stays', () => {
    const tasks = [check('a', 'test -f a.txt -a -f sub/made && touch sub/left'), check('b', 'test -f sub/left')];
    const repo = project({ tasks, files: { 'init.sh': 'touch sub/made' } });
    repo.git('-c', 'protocol.file.allow=always', 'submodule', '-q', 'add', project().dir, 'sub');
    repo.git('commit', '-qm', 'Add a submodule');

    expect([byHand(repo).code, byHand(repo, 'b').code]).toEqual([0, 1]);
  });
});

it('stops, and spends no attempt, for a new package in a subfolder that init.sh does not install', () => {
  const tasks = [check('a', 'cd web && node main.js'), fileTask('b', { after: ['a'] })];
  const repo = project({ ...ONCE, tasks, files: { '.gitignore': 'node_modules\n', 'init.sh': 'echo ready' } });
  repo.write({ '../home/dep/package.json': '{"name": "dep", "version": "1.0.0"}', '../home/dep/index.js': '' });
  repo
    .write({ '../home/.npmrc': 'offline=true\nupdate-notifier=false\naudit=false\n' })
    .sh('tar -C ~ -czf ~/dep.tgz dep');
  const scaffold = `mkdir web; cd web; echo {} > package.json; npm i ~/dep.tgz; echo 'require("dep")' > main.js; git add .`;
  const { out } = runWith(repo, `[ -d web ] || (${scaffold}); node web/main.js && ${HONEST}`);

  expect([out, repo.task('a').failures]).toEqual([expect.stringMatching(/web\/node_modules.*init\.sh/s), []]);
});

describe("a command that names the user's tree", () => {
  it.each([
    ['by its path', (dir) => `cd "${dir}" && test -f README.md`],
    ['by a variable', () => 'test -f "$CLAUDE_PROJECT_DIR/README.md"'],
  ])('%s tests the commit', (_, command) => {
    const repo = project({ ...ONCE, tasks: ['a'] });
    repo.configure({ gates: gate(command(repo.dir)) });
    runWith(repo, `git rm -q README.md; ${HONEST}`, [], { CLAUDE_PROJECT_DIR: repo.dir });

    expect(repo.task('a').reason).toContain('gate "test" failed');
  });

  it('in init.sh installs into the checkout, and may still copy from that tree', () => {
    const repo = project({
      ...ONCE,
      tasks: ['a'],
      gates: gate('test -f deps/key'),
      files: { '.gitignore': 'deps\nkey' },
    });
    repo.write({ key: '' }).commit({ 'init.sh': `cd ${repo.dir}\nmkdir -p deps\ncp ${repo.dir}/key deps/` });

    expect([runWith(repo).code, repo.has('deps')]).toEqual([0, false]);
  });
});

describe("a worker's only copy", () => {
  const files = { '.gitignore': '*.log\nnode_modules\ncoverage\n', 'src/main': '', 'test/fixtures/one': '' };
  const write = (path) => `mkdir -p $(dirname ${path}); echo idea > ${path}; ${HONEST}`;

  it.each(['test/fixtures/access.log', 'sample.log', 'test/fixtures/node_modules/m/index.js'])(
    'of %s is named and kept',
    (path) => {
      const repo = project({ ...ONCE, files, tasks: [check('a', `cat ${path}`)] });
      runWith(repo, write(path));

      expect(repo.read(`${KEPT}/${path}`)).toBe('idea\n');
      expect(repo.task('a').reason).toMatch(/passes only with .*(\.log|node_modules)/);
    },
  );

  it('of source in a folder called coverage is kept when the task lands, unlike a report or a log', () => {
    const repo = project({ ...ONCE, files, tasks: ['a'] });
    runWith(repo, `mkdir coverage; touch coverage/index.html debug.log; ${write('src/coverage/sum.js')}`);

    expect(repo.sh(`cd ${KEPT}; find . -type f`)).toBe('./src/coverage/sum.js');
  });

  it('of a commit on a detached HEAD is kept', () => {
    const repo = project({ ...ONCE, tasks: ['a'] });
    runWith(repo, 'git switch --detach; echo idea > README.md; git commit -am Idea; git switch -');

    expect(repo.git('show', 'harness/kept/a:README.md')).toBe('idea');
  });
});

describe("the user's", () => {
  it('uncommitted files are out of reach of a red gate that rewrites them', () => {
    const repo = project({ files: { 'old.js': '' }, gates: gate('sed -i s/var/let/ *.js; false'), tasks: ['a'] });
    runWith(repo.write({ 'old.js': 'var a', 'new.js': 'var b' }));

    expect([repo.read('old.js'), repo.read('new.js')]).toEqual(['var a', 'var b']);
  });

  it('file stays when a task takes it out of git and ignores it', () => {
    const repo = project({ ...ONCE, tasks: ['a'], files: { '.env': 'KEY=old\n' } }).write({ '.env': 'KEY=mine\n' });
    const { code } = runWith(repo, `git rm --cached .env; echo .env > .gitignore; git add .gitignore; ${HONEST}`);

    expect([code, repo.read('.env'), repo.git('ls-files', '.env'), repo.dirty()]).toEqual([0, 'KEY=mine\n', '', '']);
  });

  it('branch may be called harness', () => {
    const repo = project({ ...ONCE, tasks: ['a', check('b', 'false')] });
    repo.git('switch', '-qc', 'harness');
    runWith(repo);

    expect([repo.statuses(), repo.git('ls-tree', '--name-only', 'harness-blocked/b', 'b.txt')]).toEqual([
      { a: 'done', b: 'blocked' },
      'b.txt',
    ]);
  });
});

describe('what the first release left', () => {
  it("in a killed run's worktree reaches the next worker, and its ignored files stay there", () => {
    const repo = project({ ...ONCE, tasks: ['a'], files: { '.gitignore': 'lib\n' } });
    const [worktree, branch] = [repo.at('../tmp/harness-slot-1-abcdef'), 'harness/work/a'];
    const terms = { gates: [], checks: ['test -f a.txt'], paths: [], review: 'never', timeout: 600 };
    const place = { top: worktree.dir, branch, start: repo.head(), isolated: true, ready: true };
    const work = {
      task: 'a',
      ...place,
      terms,
      ownWrites: {},
      userFiles: [],
      failures: [],
      rejections: 0,
      intended: {},
    };
    repo.write({ '.git/harness/state.json': JSON.stringify({ version: 1, byproducts: [], work: [work] }) });
    repo.git('worktree', 'add', '-qb', branch, worktree.dir);
    worktree.commit({ 'one.txt': 'committed' });
    worktree.write({ 'two.txt': 'uncommitted', 'lib/x': 'ignored' });
    runWith(repo, HONEST);

    expect(repo.statuses()).toEqual({ a: 'done' });
    expect([repo.read('one.txt'), repo.read('two.txt')]).toEqual(['committed', 'uncommitted']);
    expect(worktree.read('lib/x')).toBe('ignored');
  });

  it('of a started task is judged once the settings name the ignored file that it needs', () => {
    const gates = gate('test ! -f a.txt -o -f conf.json');
    const repo = project({ tasks: ['a'], gates, files: { '.gitignore': 'conf.json\n' } });
    repo.write({ 'conf.json': '' }).must('start', 'a');
    const state = JSON.parse(repo.read('.git/harness/state.json'));
    state.work[0].baseline.seconds = undefined;
    state.work[0].ignored = undefined;
    repo.write({ '.git/harness/state.json': JSON.stringify(state) }).commit({ 'a.txt': '' });
    expect(repo.harness('done', 'a').stderr).toContain('passes only with conf.json');
    repo.configure({ checkout: { copy: ['conf.json'] } });

    expect(repo.must('done', 'a', '--accept', 'It is mine')).toContain('is done');
  });
});
