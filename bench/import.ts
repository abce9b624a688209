import { project } from '../test/support/repo';
import { median, range, timed } from './measure';

function importTime(count) {
  const tasks = range(count).map((at) => ({
    id: at + 1,
    title: `Task ${at}`,
    status: 'pending',
    dependencies: at > 0 ? [at] : [],
    testStrategy: 'Try it',
    owner: 'ops',
  }));
  const repo = project().write({ '../tasks.json': JSON.stringify({ tasks }) });
  return timed(() => repo.must('import', '../tasks.json'));
}

export function importing() {
  const rounds = range(5).map(() => [importTime(500), importTime(5000)]);
  const [small, large] = [0, 1].map((side) => median(rounds.map((times) => times[side])));
  return [{ name: 'Importing 5,000 tasks, against 500', value: large / small, most: 12 }];
}
