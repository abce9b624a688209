import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { fileTask, HARNESS, project } from '../test/support/repo';
import { range } from './measure';
import { withStub } from './runner';
import { SET_UP, withUsersThings } from './soak';

const [TASKS, KILLS] = [30, 50];

async function killRepeatedly(shared) {
  const ids = range(TASKS).map((at) => `t${at}`);
  const repo = withStub(
    project({
      tasks: ids.map((id, at) => fileTask(id, { after: at > 2 ? [ids[at - 3]] : [] })),
      ...SET_UP,
    }),
  );
  if (shared) repo.addRemote();
  const harmDone = withUsersThings(repo);
  const args = ['run', '--claude', '../stub', '--jobs', '2', ...(shared ? ['--remote', 'origin'] : [])];
  let kills = 0;
  for (const moment of fc.sample(fc.noBias(fc.integer({ min: 200, max: 2000 })), { seed: 2, numRuns: KILLS })) {
    const { child, done } = repo.spawn(process.execPath, [HARNESS, ...args], { detached: true });
    if (await Promise.race([done.then(() => false), sleep(moment, true)])) process.kill(-child.pid, 'SIGKILL');
    if ((await done).code === null) kills++;
  }
  repo.must(...args);
  const trailers = repo.trailers();
  const wrong = ids.filter((id) => trailers.filter((other) => other === id).length !== 1 || !repo.has(`${id}.txt`));
  return { kills, faults: wrong.length + harmDone() + repo.dirty().split('\n').filter(Boolean).length };
}

/** Kills `harness run` at random moments, alone and with a remote, and then lets it finish. */
export async function runnerSoak() {
  const [alone, shared] = [await killRepeatedly(false), await killRepeatedly(true)];
  return [
    {
      name: 'Random kills of `harness run --jobs 2`, with and without a remote',
      value: alone.kills + shared.kills,
      unit: '',
    },
    {
      name: 'Tasks that did not land exactly once, files left dirty or harmed, and checkouts left over',
      value: alone.faults + shared.faults,
      most: 0,
      unit: '',
    },
  ];
}
