import { linesOf } from '../test/support/stub';
import { inNodeStarts, largeRepository, range } from './measure';

export function judge() {
  const repo = largeRepository({
    tasks: range(12).map((at) => `t${at}`),
    gates: [{ name: 'test', run: 'test -d node_modules' }],
  });
  repo.commit({ '.gitignore': 'node_modules\n', 'init.sh': 'echo "$PWD" >> ~/installs; mkdir node_modules' });
  let id;
  const [done, detect] = inNodeStarts(repo, [() => repo.must('done', id), () => repo.must('detect')], 11, (round) => {
    id = `t${round}`;
    repo.must('start', id);
    repo.commit({
      [`${id}.txt`]: '',
      [`src/m1/${id}.test.ts`]: "test('it', () => { expect(f()).toBe(1); });",
      'src/m1/f1.ts': `// ${id}`,
    });
  });
  return [
    { name: '`harness done`, 20,000 files, with a trivial gate and check', value: done, most: 12 },
    { name: 'Installs for those 12 tasks', value: linesOf(repo, '../home/installs').length, most: 1, unit: '' },
    { name: '`harness detect`, 20,000 files', value: detect, most: 10 },
  ];
}
