import { fileTask, HARNESS, project } from '../test/support/repo';
import { inNodeStarts, range } from './measure';

/** Half of the tasks are done, each with a real proof. */
function planOf(count) {
  const repo = project({ tasks: ['t0'], gates: [{ name: 'test', run: 'true' }] });
  repo.must('start', 't0');
  repo.commit({ 't0.txt': '' });
  repo.must('done', 't0');
  const finished = repo.read('.harness/tasks/t0.md');
  repo.write(
    Object.fromEntries(range(count / 2).map((at) => [`.harness/tasks/t${at}.md`, finished.replaceAll('t0', `t${at}`)])),
  );
  const open = range(count / 2).map((at) =>
    fileTask(`u${at}`, { after: [`t${at}`], category: `c${at % 7}`, steps: ['Look at it', 'Try it'] }),
  );
  repo.must('import', '-', { input: JSON.stringify(open) });
  repo.sh('git add -A && git commit -qm Plan && sleep 1.1 && git status');
  return repo;
}

export function status() {
  const [small, large] = [200, 2000].map(planOf);
  const cold = () => large.write({ '.git/harness/cache': null }).must('status');
  const [few, many, uncached] = inNodeStarts(small, [() => small.must('status'), () => large.must('status'), cold], 21);
  large.write({
    '../peak.cjs': "process.on('exit', () => console.error(process.resourceUsage().maxRSS))",
    '.git/harness/cache': null,
  });
  const peak = Number(large.exec(process.execPath, ['--require', '../peak.cjs', HARNESS, 'status']).stderr) / 1024;
  return [
    { name: '`harness status`, 200 tasks', value: few, most: 3 },
    { name: '`harness status`, 2,000 tasks', value: many, most: 5 },
    { name: 'The same with no cache, as on first use', value: uncached },
    { name: 'Its peak memory with no cache', value: peak, most: 150, unit: ' MB' },
  ];
}
