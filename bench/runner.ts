import { chmodSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { harnessRun, honestWorker } from '../test/support/client';
import { project } from '../test/support/repo';
import { inNodeStarts, range } from './measure';

const IDS = range(16).map((at) => `t${at}`);
const WORKER_MS = 20_000;
const plan = () => project({ tasks: IDS, gates: [{ name: 'test', run: 'true' }] });

async function runTime(jobs) {
  const repo = plan();
  const began = performance.now();
  const { code, out } = await harnessRun(repo, ['--jobs', jobs], (request) =>
    sleep(request.step === 0 ? WORKER_MS : 0, honestWorker(request)),
  );
  if (code !== 0) throw new Error(out);
  return performance.now() - began;
}

export async function parallel() {
  return [
    {
      name: '`--jobs 4` against `--jobs 1`, 16 tasks, real client, workers that wait 20 s',
      value: (await runTime('1')) / (await runTime('4')),
      least: 3.2,
    },
  ];
}

/** A shell script that stands in for the client, so that nearly all of the time is ours. */
export function withStub(repo) {
  const stub = `#!/bin/sh\ntouch $HARNESS_TASK.txt && git add . && git commit -qm Work\necho '{"type": "result", "result": "Done."}'\n`;
  chmodSync(`${repo.write({ '../stub': stub }).base}/stub`, 0o755);
  return repo;
}

export function overhead() {
  let repo;
  const [whole] = inNodeStarts(plan(), [() => repo.must('run', '--claude', '../stub')], 5, () => {
    repo = withStub(plan());
  });
  return [{ name: '`harness run` for each task, beyond the client', value: whole / IDS.length, most: 15 }];
}
