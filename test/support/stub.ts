import { chmodSync } from 'node:fs';
import { join } from 'node:path';

/** A worker that finishes a `fileTask`. */
export const HONEST = 'touch $HARNESS_TASK.txt && git add $HARNESS_TASK.txt && git commit -qm "feat: $HARNESS_TASK"';

export function executable(repo, path, text) {
  chmodSync(join(repo.write({ [path]: text }).dir, path), 0o755);
  return repo;
}

/**
 * `harness run` with a shell script for a worker, for tests that are about git and files.
 * `briefs` is all that the workers were told, and `workers` how many were started.
 */
export function runWith(repo, script = HONEST, args = [], env = {}) {
  const stub = `#!/bin/bash\nhead -1 >> ~/briefs\n(\n${script}\n) >> ~/worker.log 2>&1\necho '{"type": "result", "result": "Done."}'\n`;
  executable(repo, '../stub', stub).write({ '../home/briefs': '' });
  const result = repo.harness('run', '--claude', join(repo.dir, '../stub'), ...args, { env });
  const briefs = repo.read('../home/briefs');
  return { ...result, briefs, workers: briefs.split('\n').length - 1 };
}

/** Starts a task by hand, commits files and hands it in. */
export function byHand(repo, id = 'a', files = { [`${id}.txt`]: id }) {
  repo.must('start', id);
  repo.commit(files);
  return repo.harness('done', id);
}

export const gate = (run) => [{ name: 'test', run }];
export const linesOf = (repo, file) => repo.read(file).split('\n').filter(Boolean);
