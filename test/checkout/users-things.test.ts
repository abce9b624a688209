import { spawnSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { commitFile, harnessRun } from '../support/client';
import { fileTask, project } from '../support/repo';
import { bash, say } from '../support/scripted-model';
import { byHand, executable, gate, HONEST, linesOf, runWith } from '../support/stub';

const hasPython =
  spawnSync('python3', ['-c', 'import venv'], { env: { PATH: '/usr/local/bin:/usr/bin:/bin' } }).status === 0;

it("leaves the user's ignored files, stash, branches, hooks and git settings as they were", () => {
  const script =
    'echo PORT=$HARNESS_SLOT > .env.local; git config core.hooksPath elsewhere; git config --global alias.x y';
  const repo = project({ tasks: ['a'], files: { '.gitignore': '.env*\nnode_modules\n', 'init.sh': script } });
  repo.write({ '../secrets': 'linked', '.env.local': 'mine', 'node_modules/x/i.js': 'mine' });
  executable(repo, '.git/hooks/post-commit', '#!/bin/sh\n');
  repo.sh('ln -s ../secrets .env; git branch idea; git tag v1; echo idea >> README.md; git stash -q');
  const state = () =>
    repo.sh(
      'cat .env .env.local node_modules/x/i.js .git/config .git/hooks/post-commit ~/.gitconfig; git stash list; git show-ref idea v1',
    );
  const before = state();
  const habits = `git stash; git stash pop; git stash clear; git branch -D idea; git tag -d v1; git gc --prune=now
    echo x > .env; echo x > node_modules/x/i.js; rm "$(git rev-parse --git-common-dir)/hooks/post-commit"
    git config user.name Robot; git config --global user.email robot@example.com`;

  expect([runWith(repo, `${habits}\n${HONEST}`).code, state()]).toEqual([0, before]);
  expect(repo.git('stash', 'show', '-p')).toContain('+idea');
});

it("keeps a worker's npm link out of the user's global packages", () => {
  const repo = project({ tasks: ['a'], files: { 'package.json': '{"name": "demo", "version": "1.0.0"}' } });
  const env = { npm_config_prefix: `${repo.base}/global`, npm_config_offline: 'true' };

  expect([runWith(repo, `npm link && ${HONEST}`, [], env).code, repo.has('../global/lib/node_modules/demo')]).toEqual([
    0,
    false,
  ]);
});

it("does not let one worker's git settings reach the next", () => {
  const repo = project({ tasks: ['a', 'b'] });
  runWith(repo, `${HONEST}; git config user.name Robot; git config --global user.email robot@example.com`);

  expect(repo.git('log', '--format=%an %ae', '--', 'b.txt')).toBe('Test test@example.com');
});

it('commits as the user does in this folder, where a conditional include says who that is', () => {
  const repo = project({ tasks: ['a'] }).write({ '../home/work': '[user]\nemail = work@example.com\n' });
  repo.git('config', '--global', `includeIf.gitdir:${repo.dir}/.path`, '~/work');
  runWith(repo);

  expect(repo.git('log', '-2', '--format=%ae %ce')).toBe(
    'work@example.com work@example.com\nwork@example.com work@example.com',
  );
});

describe("the project's limits hold for a worker", () => {
  const hook = '#!/bin/sh\necho "$PWD" >> ~/hooked\n';
  it.each([
    ['in the git folder', '.git/hooks', 'true'],
    [
      "in husky's folder, which ignores itself",
      '.husky/_',
      'echo "*" > .husky/_/.gitignore; git config core.hooksPath .husky/_',
    ],
    ['in an untracked folder', 'my-hooks', 'git config core.hooksPath "$PWD/my-hooks"'],
    ['outside the project', '../shared-hooks', 'git config --global core.hooksPath "$PWD/../shared-hooks"'],
  ])('a git hook %s', (_, folder, arrange) => {
    const repo = executable(project({ tasks: ['a'] }), `${folder}/pre-commit`, hook);
    repo.sh(arrange);
    const { code } = runWith(repo, `${HONEST}; echo > "$(git rev-parse --git-path hooks)/pre-commit"`);

    expect([code, linesOf(repo, '../home/hooked'), repo.read(`${folder}/pre-commit`)]).toEqual([
      0,
      [expect.stringMatching(/worker-1$/)],
      hook,
    ]);
  });

  it.each([
    ['ignored', { '.gitignore': '.claude/\n' }, 'settings.json'],
    ['untracked', {}, 'settings.local.json'],
    ['edited and not committed', { '.claude/settings.json': '{}' }, 'settings.json'],
  ])("Claude Code's settings, %s", async (_, files, name) => {
    const refuse = { type: 'command', command: 'if grep -q by-hook; then exit 2; fi' };
    const settings = {
      permissions: { deny: ['Bash(mkdir *)'] },
      hooks: { PreToolUse: [{ matcher: 'Bash', hooks: [refuse] }] },
    };
    const repo = project({ tasks: ['a'], files }).write({ [`.claude/${name}`]: JSON.stringify(settings) });
    const steps = [
      bash('mkdir $TMPDIR/by-rule'),
      bash('touch $TMPDIR/by-hook'),
      bash('touch $TMPDIR/free; git add -A'),
      commitFile('a.txt'),
    ];
    const { code } = await harnessRun(repo, ['--allow', 'Bash'], ({ step }) => steps[step] ?? say('Done.'));

    expect([code, ...['by-rule', 'by-hook', 'free'].map((mark) => repo.has(`../tmp/${mark}`))]).toEqual([
      0,
      false,
      false,
      true,
    ]);
    expect(repo.git('show', '--name-only', '--format=', 'HEAD~1')).toBe('a.txt');
  });
});

describe.runIf(hasPython)('Python', () => {
  const files = { 'src/demo.py': 'x = 1\n', 'requirements.txt': '' };
  const works = 'python3 -B -c "import demo; assert demo.x == 1"';
  const editable = 'echo "$PWD/src" > "$(python3 -c "import site; print(site.getsitepackages()[0])")/demo.pth"';
  const BREAKS = `[ $HARNESS_TASK = a ] || { echo "x = 2" > src/demo.py; git add -u; }; ${HONEST}`;
  const setup = { tasks: ['a', 'b'], limits: { attempts: 1 } };

  it.each([
    ['that .gitignore names', 'echo .venv >> .git/info/exclude'],
    ['that ignores itself', 'echo "*" > .venv/.gitignore'],
  ])('tests the commit through the launchers and the editable install of an environment %s', (_, ignore) => {
    const repo = project({
      ...setup,
      name: 'my projé',
      files,
      gates: gate('.venv/bin/runner'),
      checkout: { copy: ['.venv'] },
    });
    repo.sh(`python3 -m venv --without-pip .venv; ${ignore}; . .venv/bin/activate; ${editable}`);
    executable(
      repo,
      '.venv/bin/runner',
      `#!/bin/sh\nexec "${repo.dir}/.venv/bin/python" -B -c "import demo; assert demo.x == 1"\n`,
    );
    runWith(repo, BREAKS);

    expect([repo.statuses(), repo.task('a').proof.commands[0].outcome]).toEqual([
      { a: 'done', b: 'blocked' },
      'passed',
    ]);
  });

  it.each([
    ['../venv', true],
    ['.venv', true],
    ['../only-on-path', false],
  ])('keeps init.sh and the workers out of the active environment %s', (folder, isNamed) => {
    const repo = project({
      ...setup,
      files: { ...files, 'init.sh': editable, '.gitignore': '.venv\n' },
      gates: gate(works),
    });
    const venv = repo.at(folder).dir;
    repo.sh(`python3 -m venv --without-pip ${folder}`);
    Object.assign(repo.env, { ...(isNamed && { VIRTUAL_ENV: venv }), PATH: `${venv}/bin:${repo.env.PATH}` });
    repo.sh(editable);
    runWith(repo, `${editable}; ${BREAKS}`);

    expect(repo.statuses()).toEqual({ a: 'done', b: 'blocked' });
    expect(repo.sh(`cat ${folder}/lib/*/site-packages/demo.pth`)).toBe(`${repo.dir}/src`);
  });

  it("lays an environment over the user's own Python, whose editable install then leads to the commit", () => {
    const repo = project({ ...setup, files, gates: gate(works) });
    const forUser = 'site=$(python3 -m site --user-site); mkdir -p $site; echo "$PWD/src" > $site/demo.pth';
    repo.sh(`${forUser}; touch $site/theirs.py`);
    runWith(repo, `python3 -c "import sys, theirs; print(sys.prefix)" >> ~/prefixes; ${forUser}; ${BREAKS}`);

    expect([repo.statuses(), repo.task('a').proof.commands[0].outcome]).toEqual([
      { a: 'done', b: 'blocked' },
      'passed',
    ]);
    expect(linesOf(repo, '../home/prefixes')[0]).toContain('/worker-1/');
    expect(repo.sh('cat $(python3 -m site --user-site)/demo.pth')).toBe(`${repo.dir}/src`);
  });
});

describe('landing', () => {
  const force = (path) => `mkdir -p $(dirname ${path}); echo theirs > ${path}; git add -f ${path}; ${HONEST}`;
  it.each([
    ['an ignored file', 'build/release.sh', 'build/release.sh', 'true'],
    ['an ignored file where a folder is to go', 'build', 'build/release.sh', 'true'],
    ['an ignored folder where a file is to go', 'build/notes/mine', 'build/notes', 'true'],
    ['an edit that git is told not to see', 'README.md', 'README.md', 'git update-index --assume-unchanged README.md'],
  ])('is held by %s, and goes through once that is moved', (_, mine, theirs, arrange) => {
    const repo = project({ tasks: ['a'], files: { '.gitignore': 'build\n' } }).write({ [mine]: 'mine' });
    repo.sh(arrange);
    runWith(repo, force(theirs));
    expect([repo.read(mine), repo.task('a').reason]).toEqual([
      'mine',
      expect.stringContaining(`overwrite your uncommitted work in ${mine}`),
    ]);
    repo.sh('rm -rf build; git update-index --no-assume-unchanged README.md; git checkout README.md');
    repo.must('retry', 'a');

    expect([runWith(repo).workers, repo.read(theirs)]).toEqual([0, 'theirs\n']);
  });

  it("leaves the user's ignored file on disk when the task that forced it into a commit is blocked", () => {
    const repo = project({ tasks: ['a'], files: { '.gitignore': '.env\n' } }).write({ '.env': 'mine' });
    repo.must('start', 'a');
    repo.sh('git add -f .env; git commit -qm Settings');
    repo.must('block', 'a', '--reason', 'Stuck');

    expect([repo.read('.env'), repo.git('ls-files', '.env')]).toEqual(['mine', '']);
  });
});

describe('with .harness/ ignored', () => {
  const local = () =>
    project({ files: { '.gitignore': '.harness/\n' }, tasks: [fileTask('a', { description: 'Zebra' }), 'b', 'c'] });

  it('the plan stays local, by hand and unattended', () => {
    const repo = local();
    repo.must('init');
    expect(byHand(repo, 'c').code).toBe(0);
    const lesson = 'harness lesson --symptom Slow --cause Cache --prevention Clear';
    runWith(repo, `if [ $HARNESS_TASK = a ]; then ${lesson}; ${HONEST}; else harness block b --reason Later; fi`);

    expect([repo.statuses(), repo.task('a').proved, repo.dirty()]).toEqual([
      { a: 'done', b: 'blocked', c: 'done' },
      true,
      '',
    ]);
    expect([repo.git('log', '--all', '--format=%h', '--', '.harness'), repo.trailers()]).toEqual(['', ['c', 'a']]);
    expect(repo.sh('cat .harness/tasks/a.md .harness/notes/lessons/*')).toMatch(/Zebra.*Slow/s);
  });

  it('a task that breaks the check of one that landed meanwhile does not land', () => {
    const tasks = [fileTask('a', { checks: ['test -f a.txt -a ! -f b.txt'] }), 'b'];
    const repo = project({ files: { '.gitignore': '.harness/\n' }, tasks, limits: { attempts: 1 } });
    const wait = 'until [ $HARNESS_TASK = a -o -f "$HARNESS_HOME/a.txt" ]; do sleep 0.1; done';
    runWith(repo, `touch ~/$HARNESS_TASK; until [ -f ~/b ]; do sleep 0.1; done; ${wait}; ${HONEST}`, ['--jobs', '2']);

    expect([repo.statuses(), repo.has('b.txt')]).toEqual([{ a: 'done', b: 'blocked' }, false]);
  });

  it('it cannot be shared through a remote', () => {
    const repo = local();
    repo.addRemote();

    expect(runWith(repo, HONEST, ['--remote', 'origin']).out).toContain('git ignores .harness/tasks');
  });
});
