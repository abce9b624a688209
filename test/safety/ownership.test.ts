import { renameSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { append, writeAtomic } from '../../src/system/files/files';
import { HARNESS, project, Repo, until } from '../support/repo';
import { byHand, executable, HONEST, runWith } from '../support/stub';

const HALF = 'mkdir lib; echo idea > lib/x; touch half; git add half; git commit -qm Half; echo draft > draft';
const shop = (more) => project({ review: 'never', files: { '.gitignore': 'lib\n' }, ...more });

/** Starts a run whose worker does half of its task, and then waits for ~/go. */
async function halfWay(repo) {
  const wait = 'touch ~/busy; until [ -f ~/go ]; do sleep 0.1; done';
  executable(repo, '../slow', `#!/bin/sh\n${HALF}; ${wait}\necho '{"type": "result", "result": "Done."}'`);
  const run = repo.spawn(process.execPath, [HARNESS, 'run', '--claude', '../slow']);
  await until(() => repo.has('../home/busy'));
  return run;
}

describe('two branches that each have a T001', () => {
  const plan = (repo, branch) => {
    repo.git('switch', '-qc', branch, 'main');
    repo.must('add', 'Create the project structure', '--id', 'T001', '--check', 'test -f T001.txt');
    repo.write({ [branch]: '' }).sh('git add -A; git commit -qm Plan');
    return repo;
  };

  it.each(['SIGINT', 'SIGKILL'])('keep their own work, after a run was ended with %s', async (signal) => {
    const repo = plan(shop(), 'billing');
    const { child, done } = await halfWay(repo);
    child.kill(signal);
    await done;
    expect(runWith(plan(repo, 'search'), `test ! -e lib && ${HONEST}`).code).toBe(0);
    expect([repo.has('half'), repo.has('draft')]).toEqual([false, false]);
    repo.git('switch', '-q', 'billing');

    expect(runWith(repo, `git add -f lib && ${HONEST}`).code).toBe(0);
    expect([repo.has('half'), repo.has('draft'), repo.has('lib/x')]).toEqual([true, true, true]);
  });

  it('can both be started by hand', () => {
    const repo = plan(shop(), 'billing');
    repo.must('start', 'T001');
    repo.commit({ 'T001.txt': 'billing' });
    expect([plan(repo, 'search').statuses(), byHand(repo, 'T001').code]).toEqual([{ T001: 'todo' }, 0]);
    repo.git('switch', '-q', 'billing');

    expect(repo.must('done', 'T001')).toContain('is done');
  });
});

it.each([
  ['renamed', ['branch', '-m', 'other']],
  ['continued on a new one', ['switch', '-qc', 'other']],
])('takes unfinished work up where its branch was %s', async (_, args) => {
  const repo = shop({ tasks: ['a'] });
  const { child, done } = await halfWay(repo);
  child.kill('SIGINT');
  await done;
  repo.git(...args);

  expect([runWith(repo).code, repo.has('half')]).toEqual([0, true]);
});

describe('a project whose folder is renamed', () => {
  const renamed = (repo) => {
    renameSync(repo.dir, `${repo.dir}-renamed`);
    return repo.at(`${repo.dir}-renamed`);
  };

  it.each(['lives', 'was killed'])("keeps a worker's commit, draft and ignored file, while the run %s", async (how) => {
    const repo = shop({ tasks: ['a'] });
    const { child, done } = await halfWay(repo);
    if (how !== 'lives') child.kill('SIGKILL');
    const moved = renamed(repo).write({ '../home/go': '' });
    await done;

    expect([runWith(moved, `git add -f lib && ${HONEST}`).code, repo.has('.')]).toEqual([0, false]);
    expect([moved.has('half'), moved.read('draft'), moved.read('lib/x')]).toEqual([true, 'draft\n', 'idea\n']);
  });

  it('keeps its work from a new clone that runs at its old path', async () => {
    const repo = shop({ tasks: ['a'] });
    const { child, done } = await halfWay(repo);
    child.kill('SIGKILL');
    const moved = renamed(repo).write({ '../home/go': '' });
    await done;
    moved.git('clone', '-q', '.', repo.dir);
    expect([runWith(repo).code, repo.has('half')]).toEqual([0, false]);

    expect([runWith(moved).code, moved.has('half'), moved.read('draft')]).toEqual([0, true, 'draft\n']);
  });

  it('finishes a task that was started by hand', () => {
    const repo = shop({ tasks: ['a'] });
    repo.must('start', 'a');
    repo.commit({ 'a.txt': '' });

    expect(renamed(repo).must('done', 'a')).toContain('is done');
  });
});

it('does a small job once when it is asked for again after a kill at its very end', () => {
  const repo = shop();
  const killer = `#!/bin/sh\ncase "$*" in *--ff-only*) [ -f ~/killed ] || { touch ~/killed; kill -9 $PPID; exit 1; };; esac\nexec ${repo.sh('command -v git')} "$@"`;
  executable(repo, '../bin/git', killer);
  executable(
    repo,
    '../stub',
    `#!/bin/sh\necho hello >> greeting; git add greeting; git commit -qm Greet\necho '{"type": "result", "result": "Done."}'`,
  );
  const job = () =>
    repo.harness('do', 'add a greeting', '--claude', '../stub', { env: { PATH: `${repo.base}/bin:${repo.env.PATH}` } });
  expect([job().signal, Object.values(repo.statuses())]).toEqual(['SIGKILL', ['todo']]);

  expect([job().code, Object.values(repo.statuses()), repo.read('greeting')]).toEqual([0, ['done'], 'hello\n']);
});

it.each([writeAtomic, append])('names the file that cannot be written', (write) => {
  const { dir } = new Repo().write({ 'taken/inside': '' });

  expect(() => write(`${dir}/taken`, 'text')).toThrow(`${dir}/taken could not be written (EISDIR`);
});
