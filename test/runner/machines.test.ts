import { expect, it } from 'vitest';
import { commitFile, harnessRun, honestWorker, taskOf } from '../support/client';
import { project, until } from '../support/repo';
import { say } from '../support/scripted-model';

const SHARED = ['--remote', 'origin'];

it('lands every task exactly once with three clones, one killed and one cut off', async () => {
  const ids = ['a', 'b', 'c', 'd', 'e'];
  const remote = project({ tasks: ids, runner: { lease: 6, backoff: 1 } }).addRemote();
  const [steady, killed, cutOff] = ['steady', 'killed', 'cut-off'].map((name) => remote.clone(name));
  const taken = {};
  let victim;

  const dying = harnessRun(
    killed,
    SHARED,
    async (request) => {
      if (request.step === 0) return honestWorker(request);
      taken.killed = taskOf(request);
      victim.kill('SIGKILL');
      return say('Done.');
    },
    { during: ({ child }) => (victim = child) },
  );

  const stranded = harnessRun(cutOff, SHARED, async (request) => {
    if (request.step > 0 || taken.cutOff) return honestWorker(request);
    taken.cutOff = taskOf(request);
    cutOff.git('remote', 'set-url', 'origin', `${remote.dir}-gone`);
    await until(() => remote.trailers('main').includes(taken.cutOff), 'another machine to take the task over');
    cutOff.git('remote', 'set-url', 'origin', remote.dir);
    return commitFile(`${taken.cutOff}.txt`, 'stale');
  });

  await until(() => taken.killed && taken.cutOff);
  const [first, second] = await Promise.all([harnessRun(steady, SHARED, honestWorker), stranded, dying]);
  const revived = await harnessRun(killed, SHARED, honestWorker);

  expect([first.code, second.code, revived.code]).toEqual([0, 0, 0]);
  expect(remote.trailers('main').sort()).toEqual(ids);
  expect(second.out).toContain('the lease was lost');
  expect(remote.git('show', `main:${taken.cutOff}.txt`)).not.toContain('stale');
  expect(remote.git('for-each-ref', 'refs/harness')).toBe('');
  for (const clone of [steady, killed, cutOff])
    expect([clone.head(), clone.dirty()]).toEqual([remote.git('rev-parse', 'main'), '']);
});

it('stops with the reason when the remote declines its work', async () => {
  const remote = project({ tasks: ['a'], runner: { backoff: 0.01 } }).addRemote();
  remote.write({ 'hooks/pre-receive': '#!/bin/sh\n! grep -q refs/heads/main' }).sh('chmod +x hooks/pre-receive');
  const clone = remote.clone('clone');
  const { code, out } = await harnessRun(clone, SHARED, honestWorker);

  expect([code, out]).toEqual([1, expect.stringMatching(/origin cannot be used.*declined/)]);
  expect([
    clone.statuses(),
    clone.git('show', 'harness/unfinished/a:a.txt'),
    remote.git('for-each-ref', 'refs/harness'),
  ]).toEqual([{ a: 'todo' }, 'a.txt', '']);
});

it('shares a block and its work, and holds a task that arrives during the run', async () => {
  const origin = project({ tasks: ['a'], limits: { attempts: 1 } });
  const remote = origin.addRemote();
  const clone = remote.clone('clone');
  const { code, out } = await harnessRun(clone, SHARED, (request) => {
    if (request.step > 0) return say('Done.');
    origin.must('add', 'Late', '--id', 'late', '--check', 'touch ~/ran');
    origin.sh('git add -A && git commit -qm Late && git push -q');
    return commitFile('wrong.txt');
  });

  expect([code, out, clone.has('../home/ran')]).toEqual([
    1,
    expect.stringContaining('waiting for the next: late'),
    false,
  ]);
  expect(remote.git('show', 'main:.harness/tasks/a.md', 'harness/blocked/a:wrong.txt')).toMatch(
    /status: blocked.*wrong.txt/s,
  );
});
