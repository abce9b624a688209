import { install, pluginCommand } from '../test/support/install';
import { fileTask, project } from '../test/support/repo';
import { running, Session } from '../test/support/session';
import { range } from './measure';

export function context() {
  const ids = range(2000).map((at) => `a-task-with-a-long-name-${at}`);
  const repo = project({
    tasks: ids.map((id) => fileTask(id, { title: 'A long title '.repeat(10) })),
    review: 'always',
  });
  const session = running(repo);
  const perTask = session.build(ids[0]).context + session.review(ids[0], 'VERDICT: approve').context;
  const orientation = new Session(repo).start().context;
  install(repo);
  const installed = repo.at('../home/.claude/plugins/cache');
  return [
    {
      name: 'Always-on context, by `claude plugin details`',
      value: Number(/Always-on:\s*~?(\d+)/.exec(pluginCommand(repo, 'details', 'harness'))[1]),
      most: 400,
      unit: ' tokens',
    },
    { name: 'At session start, 2,000 tasks', value: orientation.length, most: 1500, unit: ' characters' },
    {
      name: 'In the main thread for a reviewed task, 2,000 tasks',
      value: perTask.length,
      most: 500,
      unit: ' characters',
    },
    {
      name: 'Installed files',
      value: Number(installed.sh('find . -type f -exec cat {} + | wc -c')) / 1e6,
      most: 3,
      unit: ' MB',
    },
    {
      name: 'The same on disk, in 4 KB blocks',
      value: (Number(installed.sh('du -sk . | cut -f1')) * 1024) / 1e6,
      unit: ' MB',
    },
  ];
}
