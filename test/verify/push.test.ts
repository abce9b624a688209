import { chmodSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { project } from '../support/repo';
import { Session } from '../support/session';

const GATE = { name: 'test', run: 'echo ran >> ~/runs; test ! -f broken || { echo "FAIL the thing"; exit 1; }' };

function withRemote(setup) {
  const repo = project({ gates: [GATE], ...setup });
  repo.addRemote();
  return { repo, session: new Session(repo) };
}

describe('with a broken commit on main', () => {
  let session;
  beforeAll(() => {
    const setup = withRemote({ files: { 'src/x': '', 'ship.sh': 'git push' } });
    session = setup.session;
    setup.repo.sh('git branch good && git config alias.p push && git config alias.ship "!git p origin"');
    setup.repo.commit({ broken: '' });
    setup.repo.sh('git tag v1 && git init -q ../other');
  });

  it.each([
    'git push',
    'git -C . push',
    'cd src && git push',
    'cd .. && git -C project push',
    'bash -c "git push"',
    'env A=1 git push',
    '/usr/bin/git push',
    'git p',
    'git ship',
    'git -c alias.up=push up',
    '(git push 2>&1) | tail',
    'g"it" pu\\sh',
    'timeout 9 git push',
    'git push origin main:good',
    'git push --all',
    'git push --tags',
    'sh ship.sh',
    'git push -u origin "$(git branch --show-current)"',
    'git push origin good main',
  ])('refuses %s', (command) => {
    expect(session.bash(command)).toMatchObject({
      decision: 'deny',
      reason: expect.stringMatching(/gate "test" failed.*FAIL the thing/s),
    });
  });

  it.each([
    'echo "git push"',
    'git commit -m "then git push"',
    'git push origin good',
    'git push --dry-run',
    'git stash push',
    'git -C ../other push',
    'cat <<EOF\ngit push\nEOF',
  ])('lets %s pass', (command) => {
    expect(session.bash(command).raw).toBe('');
  });

  it.each([
    'git commit -am x && git push origin good',
    'git checkout good; git push',
    'git pull --rebase && git push',
    'npm version patch && git push',
  ])('has the push in "%s" run on its own', (command) => {
    expect(session.bash(command).reason).toContain('on its own');
  });
});

it('judges the commit, not the working tree or its settings', () => {
  const { repo, session } = withRemote();
  expect(new Session(repo.write({ broken: '' })).bash('git push').raw).toBe('');
  repo.commit({ broken: '' });
  repo.write({ broken: null, '.harness/harness.json': '{}' });

  expect(session.bash('git push').decision).toBe('deny');
});

it('does not test the same content twice, from the judge to the push', () => {
  const { repo, session } = withRemote({ tasks: ['a', 'b'] });
  const runs = () => repo.read('../home/runs').split('\n').length - 1;
  repo.must('start', 'a');
  repo.commit({ 'a.txt': '' });
  repo.must('done', 'a');
  session.bash('git push');
  repo.must('start', 'b');
  expect(runs()).toBe(2);

  repo.configure({ gates: [{ ...GATE, run: `${GATE.run} # changed` }] });
  session.bash('git push');
  expect(runs()).toBe(3);
});

it.each([
  [{ run: 'false' }, 'deny'],
  [{ run: 'sleep 60', timeout: 0.3 }, 'deny'],
  [{ run: 'false', advisory: true }, undefined],
  [{ run: 'false', paths: ['docs/**'] }, undefined],
  [{ run: 'false', paths: ['src/**'] }, 'deny'],
])('with the gate %j the answer is %s', (gate, decision) => {
  const { repo, session } = withRemote({ gates: [{ name: 'test', ...gate }] });
  repo.commit({ 'src/a.js': '' });

  expect(session.bash('git push').decision).toBe(decision);
});

it('refuses a push on broken settings, calls that a fault, and lets them be mended', () => {
  const { repo, session } = withRemote();
  repo.write({ '.harness/harness.json': '{\n"gates": oops}' });

  expect(session.bash('git push').reason).toMatch(/fault in the settings.*not a violation.*harness.json, line 2/s);
  expect(session.bash('cat .harness/harness.json').raw).toBe('');
  expect(session.before('Write', { file_path: `${repo.dir}/.harness/harness.json` }).raw).toBe('');
});

it.each([
  ['shell', '#!/bin/sh\ncat >> ~/kept\n'],
  [
    'Node',
    "#!/usr/bin/env node\nconst fs = require('fs');\nfs.appendFileSync(process.env.HOME + '/kept', fs.readFileSync(0));\n",
  ],
])("gates git's own push, and keeps a %s hook that is there", (_, hook) => {
  const { repo } = withRemote();
  chmodSync(`${repo.write({ '.git/hooks/pre-push': hook }).dir}/.git/hooks/pre-push`, 0o755);
  repo.must('init', '--git-hook');
  repo.must('init', '--git-hook');
  repo.git('push', '-q');
  expect(repo.read('../home/kept')).toMatch(/^refs\/heads\/main \w+ refs\/heads\/main \w+\n$/);
  repo.commit({ broken: '' });

  expect(repo.exec('git', ['push'])).toMatchObject({ code: 1, stderr: expect.stringContaining('FAIL the thing') });
});

it('names its file and a way out that works when the plugin is gone', () => {
  const { repo } = withRemote();
  repo.must('init', '--git-hook');
  repo.write({ '.git/harness/launcher': `${repo.dir}/gone` });
  const { code, stderr } = repo.exec('git', ['push']);
  expect([code, stderr]).toEqual([1, expect.stringContaining('/project/.git/hooks/pre-push refuses')]);

  const [, first, last] = /from "(.+)" to the line "(.+)" in that file/.exec(stderr);
  const hook = repo.read('.git/hooks/pre-push');
  repo.write({ '.git/hooks/pre-push': hook.replace(new RegExp(`^${first}.*?^${last}\n`, 'ms'), '') });
  expect([repo.read('.git/hooks/pre-push'), repo.exec('git', ['push']).code]).toEqual(['#!/bin/sh\n', 0]);
});

it("renews and removes an earlier release's lines, and keeps the user's", () => {
  const { repo } = withRemote();
  const path = '.git/hooks/pre-push';
  const own = '#!/bin/sh\necho mine\n';
  chmodSync(`${repo.write({ [path]: own }).dir}/${path}`, 0o755);
  repo.must('init', '--git-hook');
  const present = repo.read(path);
  const refusal = '  echo "harness has moved, so the gates cannot run. Mend it with: harness init --git-hook" >&2\n';
  const earlier = present.replace(/ {2}case .*?(?= {2}exit 1\nfi)/s, refusal);
  expect(earlier).not.toBe(present);

  repo.write({ [path]: earlier }).must('init', '--git-hook');
  expect(repo.read(path)).toBe(present);
  repo.write({ [path]: earlier }).must('uninstall', '--yes');
  expect(repo.read(path)).toBe(own);
});
