// Usage: npx tsx bench/real-project.ts FOLDER. Times three tasks by hand in a harness project that may be changed.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { HARNESS } from '../test/support/repo';
import { timed } from './measure';

const cwd = resolve(process.argv[2]);
const run = (program, ...args) => execFileSync(program, args, { cwd, encoding: 'utf8' });
const harness = (...args) => run(process.execPath, HARNESS, ...args);
const seconds = (action) => (timed(action) / 1000).toFixed(1);

harness('checkouts', '--remove');
for (const round of ['cold', 'warm', 'warm']) {
  const id = `bench-${Date.now()}`;
  harness('add', id, '--id', id, '--check', `test -f ${id}.txt`);
  const start = seconds(() => harness('start', id));
  writeFileSync(join(cwd, `${id}.txt`), '');
  run('git', 'add', `${id}.txt`);
  run('git', '-c', 'core.hooksPath=/dev/null', 'commit', '-m', `chore: ${id}`);
  const done = seconds(() => harness('done', id));
  const { commands } = JSON.parse(harness('show', id, '--json')).proof;
  const inCommands = commands.reduce((total, command) => total + command.seconds, 0).toFixed(1);
  const outcomes = commands.map(({ outcome }) => outcome).join(', ');
  console.log(`${round}: start ${start} s, done ${done} s, of which gates and checks ${inCommands} s (${outcomes})`);
}
const [checkout] = JSON.parse(harness('checkouts', '--json')).checkouts;
// du counts a file with several links once, so the second line is what the checkout adds to the project's own tree.
console.log(run('du', '-sm', checkout) + run('du', '-sm', cwd, checkout));
