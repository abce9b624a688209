import { expect, it } from 'vitest';
import { freshCopy } from '../support/install';
import { project } from '../support/repo';

const CACHE = '../home/.cache/harness/code/harness.cjs';

it('keeps compiled code once for each command, and works when that is damaged or cannot be written', () => {
  const repo = project({ tasks: ['a'] });
  const stamp = () => repo.sh(`ls -i ${CACHE} && cksum ${CACHE}`);
  const listed = repo.must('list');
  const first = stamp();
  expect([repo.must('list'), stamp()]).toEqual([listed, first]);

  repo.sh(`head -c 5000 ${CACHE} > ../cut && mv ../cut ${CACHE}`);
  expect(repo.must('list')).toBe(listed);
  repo.write({ '../home/.cache': null }).write({ '../home/.cache': 'not a folder' });
  expect(repo.harness('list')).toMatchObject({ code: 0, stdout: `${listed}\n`, stderr: '' });
});

it('never runs the code of an earlier bundle, even one of the same length', () => {
  const repo = project();
  const plugin = freshCopy(repo);
  const list = () => repo.exec(process.execPath, [`${plugin.dir}/bin/harness`, 'list']).stdout;
  expect(list()).toBe('No tasks.\n');
  plugin.write({ 'scripts/harness.cjs': plugin.read('scripts/harness.cjs').replace('"No tasks."', '"NO TASKS."') });

  expect(list()).toBe('NO TASKS.\n');
});
