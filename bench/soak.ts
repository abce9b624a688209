import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { fileTask, HARNESS, project } from '../test/support/repo';
import { range, timed } from './measure';

const [TASKS, KILLS] = [200, 500];

/** A project that installs and builds, so that kills also fall into setting checkouts up. The gate sees half an install. */
export const SET_UP = {
  files: {
    '.gitignore': 'node_modules\ndist\n.env\n',
    'init.sh': 'mkdir -p node_modules; touch node_modules/first; sleep 0.02; touch node_modules/last',
  },
  checkout: { build: 'mkdir dist && cp *.txt dist' },
  gates: [{ name: 'test', run: 'test -f node_modules/last && grep -q mine .env' }],
};

/** Gives the user things to lose. Returns what counts the lost ones, and the checkouts that should be gone. */
export function withUsersThings(repo) {
  repo.write({ '.env': 'mine' }).sh('echo idea >> README.md; git stash -q');
  const things = () => ['cat .env', 'git stash list --format=%H', 'cat .git/config'].map((script) => repo.sh(script));
  const before = things();
  return () => {
    const surplus = repo.json('checkouts').checkouts.filter((path) => !/judge-[12]$/.test(path));
    const excused = repo.json('list').filter(({ proof }) => proof?.commands[0].outcome === 'already-red');
    return things().filter((thing, at) => thing !== before[at]).length + surplus.length + excused.length;
  };
}

/** Works through a plan while commands are killed at random moments, with their git children. */
export async function soak() {
  const ids = range(TASKS).map((at) => `t${at}`);
  const repo = project({
    tasks: ids.map((id, at) =>
      fileTask(id, { after: ids.slice(Math.max(0, at - 1), at), checks: [`test -f dist/${id}.txt`] }),
    ),
    ...SET_UP,
  });
  const harmDone = withUsersThings(repo);
  const moments = fc.sample(fc.noBias(fc.nat(1000)), { seed: 1, numRuns: 100_000 });
  const lasts = { start: timed(() => repo.must('status')) * 2, done: timed(() => repo.must('status')) * 2 };
  let [kills, falselyDone] = [0, 0];

  /** Repeats a command until it ends by itself, killing it while kills are due. */
  async function survive(command, id, due) {
    for (;;) {
      const began = performance.now();
      const { child, done } = repo.spawn(process.execPath, [HARNESS, command, id], { detached: true });
      const isDue =
        kills < due &&
        (await Promise.race([done.then(() => false), sleep((moments.pop() / 1000) * lasts[command], true)]));
      if (isDue && child.exitCode === null) process.kill(-child.pid, 'SIGKILL');
      const result = await done;
      if (result.code === null) kills++;
      else if (kills >= due || command === 'start') {
        lasts[command] = Math.min(performance.now() - began, 1000);
        return result;
      }
    }
  }

  for (const [at, id] of ids.entries()) {
    const due = (share) => Math.ceil(((at + share) * KILLS) / TASKS);
    const started = await survive('start', id, due(0.3));
    if (started.code !== 0) throw new Error(started.out);
    if (at % 4 === 0) {
      // The check now passes in the user's tree only, and the judge's checkout must be set up again.
      repo.write({ [`dist/${id}.txt`]: '' }).commit({ 'wrong.lock': id });
      if ((await survive('done', id, due(0.6))).code === 0) falselyDone++;
    }
    repo.commit({ [`${id}.txt`]: id });
    const finished = await survive('done', id, due(1));
    if (finished.code !== 0) throw new Error(finished.out);
  }

  const trailers = repo.trailers();
  const proved = repo.json('list').filter((task) => task.proved && trailers.includes(task.id)).length;
  const faults =
    TASKS -
    proved +
    (trailers.length - new Set(trailers).size) +
    falselyDone +
    harmDone() +
    repo.dirty().split('\n').filter(Boolean).length;
  return [
    { name: `Random kills over a plan of ${TASKS} tasks`, value: kills, least: KILLS, unit: '' },
    {
      name: 'Tasks lost, repeated or falsely done, files left dirty or harmed, and checkouts left over',
      value: faults,
      most: 0,
      unit: '',
    },
  ];
}
