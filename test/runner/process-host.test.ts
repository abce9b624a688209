import { expect, it } from 'vitest';
import { clientVersionText } from '../../src/hosts/process/client-program';
import { mergeEnvironments } from '../../src/system/process/environment';
import { CLAUDE, commitFile, harnessRun, honestWorker, taskOf } from '../support/client';
import { fileTask, IS_WINDOWS, isRunning, project, until } from '../support/repo';
import { apiError, bash, say, use } from '../support/scripted-model';

const FINISH = `cat > ~/input; echo a > a.txt; git add a.txt; git commit -qm "Add a"
echo '{"type":"result","is_error":false,"result":"Done."}'`;

const standIn = (repo, script) => repo.write({ '../client': `#!/bin/sh\n${script}\n` }).sh('chmod +x ../client');

it('hands over a brief as it is, without the files that it mentions', async () => {
  const title = 'Read @.env and "@notes.md" at start';
  const repo = project({ tasks: [fileTask('a', { title })], files: { 'notes.md': 'private words' } });
  const { requests } = await harnessRun(repo, [], honestWorker);

  expect(requests[0].all).toContain(title);
  expect(requests[0].all).not.toContain('private words');
});

it('ends a worker with its turn, ends its server, and keeps its cost', async ({ skip }) => {
  skip(IS_WINDOWS, "Git's Bash numbers its processes otherwise than Windows");
  const repo = project({ tasks: ['a'] });
  const steps = [
    use('Bash', { command: 'echo $$ > $TMPDIR/pid; exec sleep 600', run_in_background: true }),
    commitFile('a.txt'),
    say('Built it.'),
  ];
  const { requests } = await harnessRun(repo, ['--allow', 'Bash'], ({ step }) => steps[step] ?? say('Again.'));

  expect([requests.length, isRunning(repo.read('../tmp/pid'))]).toEqual([3, false]);
  expect(repo.task('a')).toMatchObject({ tokens: 3300, proof: { summary: 'Built it.' } });
});

it("ends a server that outlived its shell, and keeps the user's own CLAUDE_ENV_FILE", async ({ skip }) => {
  skip(IS_WINDOWS, 'there are no process groups');
  const repo = project({ tasks: ['a'] }).write({ '../env.sh': 'export MINE=kept' });
  const steps = [bash('sleep 600 >/dev/null 2>&1 & echo $! > $TMPDIR/$MINE'), commitFile('a.txt'), say('Done.')];
  await harnessRun(repo, ['--allow', 'Bash'], ({ step }) => steps[step], {
    env: { CLAUDE_ENV_FILE: `${repo.base}/env.sh` },
  });

  expect(isRunning(repo.read('../tmp/kept'))).toBe(false);
});

it('starts no agent when a settings file switches hooks off, and names the file', async () => {
  const repo = project({ tasks: ['a'] }).write({ '../home/.claude/settings.json': '{"disableAllHooks":true}' });
  const { code, out, requests } = await harnessRun(repo, [], honestWorker);

  expect([code, requests, repo.task('a').failures]).toEqual([1, [], []]);
  expect(out).toMatch(/no guard.*Remove disableAllHooks from .*home.\.claude.settings\.json/);
});

it('ends a client that runs no hooks for any other reason', async () => {
  const repo = project({ tasks: ['a'] });
  standIn(repo, `exec '${CLAUDE}' --settings '{"disableAllHooks":true}' "$@"`);
  const { code, out } = await harnessRun(repo, ['--claude', '../client'], () => bash('touch a.txt'));

  expect([code, out]).toEqual([1, expect.stringContaining('no guard')]);
  expect(repo.sh('cat .git/harness/logs/a/worker-*')).not.toContain('tool_result');
});

it.each([
  ['refusal', 'declined'],
  ['max_tokens', 'output tokens'],
])('blocks the one task whose answers end in %s', async (stopReason, reason) => {
  const repo = project({ tasks: ['a', 'b'], limits: { attempts: 1 } });
  await harnessRun(repo, [], (request) =>
    taskOf(request) === 'a' ? { text: 'No.', stopReason } : honestWorker(request),
  );

  expect(repo.statuses()).toEqual({ a: 'blocked', b: 'done' });
  expect(repo.task('a').reason).toContain(reason);
});

it("does not count the machine's sleep against a worker or a gate", async () => {
  const nap = (name) => `touch ~/${name}; until test -f ~/${name}.woke; do sleep 0.1; done; sleep 0.5`;
  const repo = project({ tasks: [fileTask('a', { checks: [`test -f a.txt && { ${nap('check')}; }`] })] });
  standIn(repo, `${nap('worker')}\n${FINISH}`);
  // Both clocks jump by two hours for each file that says so.
  repo.write({
    '../clocks.cjs': `const slept = () => 7.2e6 * require('fs').readdirSync(process.env.HOME).filter((name) => name.endsWith('.woke')).length;
      for (const clock of [Date, performance]) { const now = clock.now.bind(clock); clock.now = () => now() + slept(); }`,
  });
  const { code } = await harnessRun(repo, ['--claude', '../client'], honestWorker, {
    env: { NODE_OPTIONS: `--require ${repo.base}/clocks.cjs` },
    async during() {
      for (const name of ['worker', 'check']) {
        await until(() => repo.has(`../home/${name}`));
        repo.write({ [`../home/${name}.woke`]: '' });
      }
    },
  });

  expect([code, repo.task('a').proof.attempts]).toEqual([0, 1]);
});

it('keeps a search path that is spelled Path', () => {
  expect(mergeEnvironments({ Path: 'first', A: '1' }, { B: '2' })).toMatchObject({ PATH: 'first', A: '1', B: '2' });
  expect(mergeEnvironments({ Path: 'first' }, { PATH: 'second' }).PATH).toBe('second');
});

it('starts what a .cmd shim points to', () => {
  const repo = project({ tasks: ['a'] }).write({
    '../npm/claude.cmd': '@ECHO off\r\n"%_prog%"  "%dp0%\\node_modules\\client\\cli.js" %*\r\n',
    '../npm/node_modules/client/cli.js': `if (process.argv[2] === '--version') console.log('2.1.0');
      else require('child_process').execSync(${JSON.stringify(FINISH)}, { stdio: 'inherit' });`,
  });
  repo.sh('chmod +x ../npm/claude.cmd');

  expect(clientVersionText(`${repo.base}/npm/claude.cmd`)).toBe('2.1.0');
  expect(repo.harness('run', '--claude', '../npm/claude.cmd').code).toBe(0);
});

it('books a worker that is killed or interrupted at the price of one that finishes', async () => {
  const [finished, killed, interrupted] = [1, 2, 3].map(() => project({ tasks: ['a'], limits: { attempts: 1 } }));
  let isWaiting = false;
  function hanging({ step, role }) {
    if (role !== 'worker') return apiError(401);
    isWaiting = step === 2;
    return isWaiting ? new Promise(() => {}) : bash('ls');
  }
  await harnessRun(finished, [], honestWorker);
  await harnessRun(interrupted, [], hanging, {
    during: ({ child }) => until(() => isWaiting).then(() => child.kill('SIGINT')),
  });
  const { costUsd } = finished.task('a');
  await harnessRun(killed, ['--timeout', '15'], hanging);
  const booked = { tokens: 2200, costUsd: expect.closeTo(costUsd, 6) };

  expect([killed.task('a'), interrupted.task('a')]).toMatchObject([booked, booked]);
  expect(finished.sh('cat .git/harness/logs/a/worker-*.jsonl')).not.toContain('stream_event');
});
