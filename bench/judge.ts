import { linesOf } from '../test/support/stub';
import { inNodeStarts, largeRepository, range } from './measure';

export function judge() {
  const repo = largeRepository({
    tasks: range(12).flatMap((at) => [`code${at}`, `text${at}`]),
    gates: [{ name: 'test', run: 'test -d node_modules' }],
  });
  repo.commit({
    '.gitignore': 'node_modules\n',
    'init.sh': '[ -d node_modules ] || { echo "$PWD" >> ~/installs; mkdir node_modules; touch node_modules/dep; }',
  });
  let id;
  const done = () => repo.must('done', id);
  const work = (kind, files) => (round) => {
    id = `${kind}${round}`;
    repo.must('start', id);
    repo.commit({ [`${id}.txt`]: '', ...files() });
  };
  const code = () => ({
    [`src/m1/${id}.test.ts`]: "test('it', () => { expect(f()).toBe(1); });",
    'src/m1/f1.ts': `// ${id}`,
  });
  const [ofCode, detect] = inNodeStarts(repo, [done, () => repo.must('detect')], 11, work('code', code));
  const [ofText] = inNodeStarts(
    repo,
    [done],
    11,
    work('text', () => ({})),
  );
  return [
    { name: '`harness done`, 20,000 files, with a trivial gate and check', value: ofCode, most: 12 },
    { name: 'The same for a change that gets no experiment', value: ofText, most: 12 },
    { name: 'Installs for those 24 tasks', value: linesOf(repo, '../home/installs').length, most: 1, unit: '' },
    { name: '`harness detect`, 20,000 files', value: detect, most: 10 },
  ];
}
