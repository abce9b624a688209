import { fileTask, project } from '../test/support/repo';
import { inNodeStarts, range } from './measure';

export function brief() {
  const note = (at) =>
    `---\nread: relevant\npaths: [src/m${at % 50}/**]\nkeywords: [topic${at}]\n---\n# Subject ${at}\n${'A sentence of advice. '.repeat(30)}`;
  const files = [
    ...range(200).map((at) => [`.harness/notes/n${at}.md`, note(at)]),
    ...range(500).map((at) => [`.harness/notes/lessons/l${at}.md`, note(at)]),
  ];
  const repo = project({
    files: Object.fromEntries(files),
    tasks: [fileTask('a', { title: 'Work on topic7', paths: ['src/m3/a.ts'] })],
  });
  repo.sh('sleep 1.1 && git status');
  const [value] = inNodeStarts(repo, [() => repo.must('start', 'a')], 21);
  return [{ name: '`harness start` printing a brief, 200 notes and 500 lessons', value, most: 5 }];
}
