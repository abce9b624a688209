import { spawnSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { fileTask, project, Repo } from '../support/repo';
import { byHand, executable, gate, HONEST, runWith } from '../support/stub';

const works = (program, ...args) => spawnSync(program, args).status === 0;
const SHARED = ['--remote', 'origin'];

/** Blocks with committed and uncommitted work, takes it up again and finishes: every kind of commit that harness makes. */
function blockAndFinish(repo, subject) {
  repo.must('start', 'a');
  repo.commit({ part: '' }, subject);
  repo.git('tag', 'published');
  repo.write({ 'a.txt': '' }).must('block', 'a', '--reason', 'Later');
  repo.must('retry', 'a');
  repo.must('start', 'a');
  repo.must('done', 'a');
}

describe('message rules', () => {
  it.each([
    ['Conventional Commits', '^(feat|chore)(\\(.+\\))?: [a-z].*[^.]$', 'feat: part', {}],
    ['a list of scopes', '^(feat|chore)\\((api|ui)\\): ', 'feat(api): part', {}],
    ['no scope', '^(feat|chore): ', 'feat: part', {}],
    ['a ticket', '^OPS-[0-9]+ ', 'OPS-7 Part', {}],
    ['a form that only the settings can give', ' !7$', 'Part !7', { commitMessage: '{subject} !7' }],
  ])('follows %s', (_, pattern, subject, settings) => {
    const repo = project({ tasks: [fileTask('a', { title: 'Make a.' }), 'b'], ...settings });
    const first = repo.head();
    executable(repo, '.git/hooks/commit-msg', `#!/bin/sh\nhead -1 "$1" | grep -qE '${pattern}'`);
    blockAndFinish(repo, subject);
    runWith(repo, `touch b.txt; git add b.txt; git commit -m '${subject}'`);
    const subjects = repo.git('log', '--format=%s', `${first}..`).split('\n');

    expect([repo.trailers(), subjects.length]).toEqual([['a', 'b'], 9]);
    expect(subjects.filter((one) => !new RegExp(pattern).test(one))).toEqual([]);
  });

  it('signs off where the hook asks for it, and keeps what the hook adds', () => {
    const repo = project({ tasks: ['a'] });
    repo.must('start', 'a');
    repo.commit({ 'a.txt': '' });
    executable(
      repo,
      '.git/hooks/commit-msg',
      '#!/bin/sh\ngrep -q ^Signed-off-by: "$1" && echo "Change-Id: I1" >> "$1"',
    );
    repo.must('done', 'a');

    expect(repo.git('log', '-1', '--format=%(trailers)')).toBe(
      'Harness-Task: a\nSigned-off-by: Test <test@example.com>\nChange-Id: I1',
    );
  });
});

it("keeps its books whatever the user's hooks do, and says when it could not follow one", () => {
  const repo = project({ tasks: ['a', 'b', 'c'] });
  const hooks =
    'pre-commit prepare-commit-msg commit-msg post-commit post-checkout post-merge post-index-change reference-transaction';
  for (const name of hooks.split(' ')) executable(repo, `.git/hooks/${name}`, '#!/bin/sh\necho No >&2; exit 1');
  const commit = `touch $HARNESS_TASK.txt; git add .; git -c core.hooksPath=/dev/null commit -m Work`;
  const { out } = runWith(repo, `${commit}; [ $HARNESS_TASK != c ] || harness block c --reason Later`, ['--jobs', '2']);

  expect([repo.statuses(), repo.dirty()]).toEqual([{ a: 'done', b: 'done', c: 'blocked' }, '']);
  expect(out).toMatch(/commit-msg hook refuses.*No\n.*commitMessage/);
});

describe.runIf(works('sh', '-c', 'command -v ssh-keygen'))('signing', () => {
  function signing(tasks) {
    const repo = project({ tasks });
    repo.sh(
      'ssh-keygen -q -t ed25519 -N "" -f ~/key; git config gpg.format ssh; git config user.signingkey ~/key; git config commit.gpgsign true',
    );
    return repo;
  }

  it('signs every commit that it puts on the branch', () => {
    const repo = signing(['a', 'b']);
    const first = repo.head();
    blockAndFinish(repo, 'Part');
    runWith(repo, `${HONEST} --no-gpg-sign`);
    const commits = repo.git('rev-list', `${first}..`).split('\n');

    expect(repo.statuses()).toEqual({ a: 'done', b: 'done' });
    expect(commits.filter((commit) => !repo.git('cat-file', 'commit', commit).includes('gpgsig'))).toEqual([]);
  });

  it.each([
    ['rebase', 'git -C "$HARNESS_HOME" commit --allow-empty -m Mine'],
    ['record', 'true'],
  ])("stops in git's words when the key is locked at the %s, and keeps the work", (_, meanwhile) => {
    const repo = signing(['a']);
    const { code, out, workers } = runWith(repo, `${HONEST}; ${meanwhile}; mkdir ~/away; mv ~/key* ~/away`);
    expect([code, workers, repo.dirty()]).toEqual([1, 1, '']);
    expect(out).toMatch(/git (cherry-pick|commit-tree) failed: .*key/);
    expect(out).not.toContain('conflict');
    repo.sh('mv ~/away/* ~');

    expect([runWith(repo).workers, repo.task('a').proof.attempts]).toEqual([0, 1]);
  });
});

describe('a remote', () => {
  const shared = (setup) => {
    const repo = project({ tasks: ['a'], runner: { apiRetries: 0 }, ...setup });
    return { repo, remote: repo.addRemote() };
  };

  it('is quoted when it refuses in words that a race has too', () => {
    const { repo, remote } = shared();
    executable(remote, 'hooks/pre-receive', '#!/bin/sh\n! grep -q heads/main || echo >> tries');
    remote.write({ 'refs/heads/main.lock': '' });
    const { code, out } = runWith(repo, HONEST, SHARED);

    expect([code, out, remote.read('tries')]).toEqual([1, expect.stringContaining('main.lock'), '\n']);
  });

  it("is quoted when it refuses a blocked task's branch", () => {
    const { repo, remote } = shared();
    executable(remote, 'hooks/pre-receive', '#!/bin/sh\n! grep -q blocked');

    expect(runWith(repo, 'touch half; harness block a --reason Later', SHARED).out).toMatch(
      /blocked\/a was not pushed.*hook declined/,
    );
  });

  it('waits for a pre-push hook that is silent for over a minute', () => {
    const { repo, remote } = shared();
    executable(repo, '.git/hooks/pre-push', '#!/bin/sh\nsleep 62');

    expect([runWith(repo, HONEST, SHARED).code, remote.trailers('main')]).toEqual([0, ['a']]);
  });

  it.runIf(works('git', 'lfs', 'version'))('gets the LFS objects of landed and of blocked work', () => {
    const { repo, remote } = shared({ tasks: ['a', 'b'], gates: gate('grep -q large old.bin') });
    repo.sh(
      `git remote set-url origin file://${remote.dir}; git lfs install; git lfs track "*.bin"; echo large > old.bin`,
    );
    repo.sh('git add .; git commit -qm Large; git push -q');
    const work = `echo $HARNESS_TASK > $HARNESS_TASK.bin; git add .; ${HONEST}; [ $HARNESS_TASK = a ] || harness block b --reason Later`;
    runWith(repo, work, SHARED);
    const fresh = remote.clone('fresh');
    fresh.git('switch', '-q', 'harness/blocked/b');

    expect([repo.read('a.bin'), fresh.read('a.bin'), fresh.read('b.bin')]).toEqual(['a\n', 'a\n', 'b\n']);
    expect(repo.task('a').proof.commands[0].outcome).toBe('passed');
  });
});

it.runIf(works('git-crypt', '--version'))('works in an unlocked git-crypt repository', () => {
  const repo = project({ tasks: ['a'], gates: gate('grep -q plain old.key') });
  repo.sh(
    'git-crypt init; echo "*.key filter=git-crypt" >> .gitattributes; echo plain > old.key; git add .; git commit -qm Secret',
  );
  runWith(repo, `echo plain > new.key; git add new.key; ${HONEST}`);

  expect([repo.task('a').proof.commands[0].outcome, repo.read('new.key')]).toEqual(['passed', 'plain\n']);
  expect(repo.git('cat-file', 'blob', 'HEAD:new.key')).toContain('GITCRYPT');
});

for (const option of ['--object-format=sha256', '--ref-format=reftable']) {
  const repo = new Repo();
  it.runIf(repo.exec('git', ['init', '-q', option]).code === 0)(`works in a repository made with ${option}`, () => {
    repo.must('init', '--gate', 'test=true');
    for (const id of ['a', 'b']) repo.must('add', id, '--id', id, '--check', `test -f ${id}.txt`);
    repo.must('start', 'a');
    repo.commit({ 'a.txt': '' });
    repo.git('switch', '-qc', 'other');
    expect(repo.harness('done', 'a').stderr).toContain('started on the branch main');
    repo.git('switch', '-q', 'main');

    expect([repo.harness('done', 'a').code, runWith(repo).code, repo.trailers()]).toEqual([0, 0, ['a', 'b']]);
  });
}

it("gives commands the user's tags and remote branches, in a project in a subfolder", () => {
  const repo = project();
  const inner = repo.write({ 'app/file': '' }).at('app');
  repo.commit({ '.harness': null, 'app/file': '' });
  inner.must('init', '--gate', 'test=git describe --tags && git merge-base origin/main HEAD && test -f file');
  inner.must('add', 'A', '--id', 'a', '--check', 'test -f a.txt');
  repo.addRemote();
  repo.git('tag', 'v1');

  expect([byHand(inner).code, inner.task('a').proof.commands[0].outcome]).toEqual([0, 'passed']);
});

it("keeps its pre-push hook through husky's install, and doctor notices when it is gone", () => {
  const repo = project({ gates: gate('false') });
  const install = () => executable(repo, '.husky/_/pre-push', '#!/bin/sh\nsh -e "$(dirname "$0")/../pre-push" "$@"');
  const lost = () => repo.json('doctor').checks.find(({ name }) => name === 'git hook')?.detail;
  repo.addRemote();
  repo.commit({ '.husky/pre-push': 'touch ~/theirs\n' });
  install().git('config', 'core.hooksPath', '.husky/_');
  repo.must('init', '--git-hook');
  install();
  expect([repo.exec('git', ['push']).stderr, lost()]).toEqual([expect.stringContaining('Push refused'), undefined]);
  expect(repo.read('.husky/pre-push')).toContain('touch ~/theirs');
  repo.git('checkout', '.husky/pre-push');

  expect(lost()).toContain('harness init --git-hook');
});
