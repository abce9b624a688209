import { beforeAll, describe, expect, it } from 'vitest';
import { readCommand } from '../../src/guard/guard';
import { mayLeaveCheckout } from '../../src/guard/own-checkout';
import { worksInUsersTree } from '../../src/guard/users-tree';
import { isWorthParsing } from '../../src/guard/worth-parsing';
import { projectAt, sourceFile } from '../../src/plan/project';
import { parseSettings } from '../../src/plan/settings';
import { findRepository } from '../../src/system/git/repository';
import { project } from '../support/repo';
import { Session } from '../support/session';
import { ORDINARY } from './commands';

let users;
let checkout;
beforeAll(() => {
  users = project({ name: 'my app', files: { 'save.sh': 'cd "$HARNESS_HOME"\ngit commit -am x\n' } });
  checkout = users.clone('my app-1');
  checkout.write({ [sourceFile('.git')]: JSON.stringify(findRepository(users.dir)) });
});

const spelled = (command) => command.replaceAll('USERS', `'${users.dir}'`).replaceAll('OWN', `'${checkout.dir}'`);

function isRefused(text) {
  const [own, command] = [projectAt(checkout.dir), spelled(text)];
  if (!isWorthParsing(command) && !mayLeaveCheckout(own, command, own.root)) return false;
  const calls = readCommand({ project: own, settings: parseSettings('{}').guard }, command, own.root);
  return calls.some((call) => worksInUsersTree(own, call));
}

it.each([
  'cd USERS',
  'cd ../my\\ app && git add -A && git commit -m x',
  '(pushd USERS/.harness; make)',
  'git -C USERS commit -am x',
  'git --git-dir=USERS/.git commit -m x',
  'git --work-tree USERS add -A',
  'git --git-dir=USERS/.git --work-tree=. commit -am x',
  'GIT_DIR=USERS/.git GIT_WORK_TREE=. git commit -am x',
  'git -C "$HARNESS_HOME" stash',
  'cd USERS/.git/harness/logs && git update-ref refs/heads/main HEAD',
  'git push USERS HEAD:main',
  'git push file://USERS HEAD:main',
  'git remote add home USERS',
  'sh save.sh',
  'USERS/tool',
  'env -C USERS make',
  'npm --prefix=USERS install',
  'echo x >> USERS/README.md',
  'echo x | tee -a USERS/README.md',
  'echo x > "$HARNESS_HOME/$(date)"',
  'sed -i s/a/b/ USERS/README.md',
  'touch USERS/new',
  `node -e "execSync('git commit -am x', { cwd: USERS })"`,
  'cd .. && cd "my app" && make',
  'cp README.md USERS/',
  'cp -n README.md USERS/new',
  'find USERS -name "*.md" -delete',
])('refuses %s', (command) => {
  expect(isRefused(command)).toBe(true);
});

it.each([
  'tail -50 USERS/.git/harness/logs/a/test.log | grep FAIL > failures',
  'cd USERS/.git/harness/logs && ls && python3 -m json.tool a.json',
  'diff README.md USERS/README.md; cp USERS/README.md old.md',
  'cd OWN && git add -A && git commit -m "Do not write to $HARNESS_HOME"',
  'cd "$(mktemp -d)" && git init',
])('passes %s', (command) => {
  expect(isRefused(command)).toBe(false);
});

it('keeps ordinary commands from the parser', () => {
  const commands = [...ORDINARY, 'cd web && npm test', spelled('ls OWN/src')];

  expect(commands.filter((command) => mayLeaveCheckout(projectAt(checkout.dir), command, checkout.dir))).toEqual([]);
});

describe('through the hook', () => {
  it("refuses a session's worker, and names its checkout", () => {
    const worker = new Session(checkout, { CLAUDE_PROJECT_DIR: users.dir });

    expect(worker.bash('git -C "$CLAUDE_PROJECT_DIR" commit -am x')).toMatchObject({
      decision: 'deny',
      reason: expect.stringContaining(`Your work is in ${checkout.dir}.`),
    });
  });

  it("lets a shell that is already in the user's tree only read, run harness and come back", () => {
    const worker = new Session(users, { CLAUDE_PROJECT_DIR: checkout.dir, HARNESS_RUN: 'run' });
    const refused = ['git commit -am x', 'npm test', 'harness status >> notes'];
    const commands = [...refused, 'cat README.md', 'harness status', spelled('cd OWN && git commit -am x')];

    expect(commands.filter((command) => worker.bash(command).decision === 'deny')).toEqual(refused);
    expect(worker.before('Write', { file_path: 'a.txt' }).decision).toBe('deny');
  });
});

it("refuses a commit in another worktree of the user's", () => {
  users.git('worktree', 'add', '-q', '../side');

  expect(isRefused('cd ../side && git commit -am x')).toBe(true);
});
