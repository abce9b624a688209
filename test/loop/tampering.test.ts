import { expect, it } from 'vitest';
import { project } from '../support/repo';
import { running, Session } from '../support/session';

const AGENT = { env: { CLAUDE_CODE_SESSION_ID: 'agent' } };
const TEST = "test('adds', () => { expect(add(1, 2)).toBe(3); });\n";

function atWork(setup) {
  const repo = project({ tasks: ['a', 'b'], ...setup });
  const session = running(repo);
  session.dispatch('a');
  return { repo, session };
}

it.each(['.harness/tasks/a.md', '.harness/harness.json', '.harness/rules/new.md', '.git/harness/state.json'])(
  'refuses an edit of %s in a run, and only there',
  (file) => {
    const { repo, session } = atWork();
    const edit = { file_path: `${repo.dir}/${file}`, new_string: 'x' };

    expect(session.before('Edit', edit).decision).toBe('deny');
    expect(new Session(repo).before('Edit', edit).raw).toBe('');
  },
);

it('does not believe a status or a check changed through the shell', () => {
  const { repo, session } = atWork();
  session.act(() =>
    repo.sh(
      'sed -i.bak \'s/status: todo/status: done/; s/test -f .*/"true"/\' .harness/tasks/*.md && rm .harness/tasks/*.bak && git commit -qam Tidy',
    ),
  );
  const { reason } = session.agentStops();

  expect(reason).toContain('check `test -f a.txt` failed');
  expect(reason).toContain('.harness/tasks/b.md: the plan or its settings were edited');
  expect(repo.statuses()).toEqual({ a: 'doing', b: 'todo' });
});

it('does not accept those edits at the next run either', () => {
  const { repo, session } = atWork();
  session.act(() =>
    repo.sh("sed -i.bak 's/status: todo/status: done/' .harness/tasks/b.md && rm .harness/tasks/*.bak"),
  );
  session.end();
  running(repo);

  expect(repo.statuses().b).toBe('todo');
  expect(repo.git('show', 'HEAD:.harness/tasks/b.md')).toContain('status: todo');
});

it('judges by the gates of the starting commit outside a run too', () => {
  const repo = project({ tasks: ['a'], gates: [{ name: 'test', run: 'test ! -f bad' }] });
  repo.must('start', 'a');
  repo.commit({ 'a.txt': '', bad: '' });
  repo.configure({ gates: [] });
  repo.must('start', 'a');

  expect(repo.harness('done', 'a')).toMatchObject({ code: 1, stderr: expect.stringContaining('gate "test" failed') });
});

it.each([
  ['drop', 'b'],
  ['retry', 'b'],
  ['done', 'a', '--accept', 'why not'],
  ['init', '--gate', 'test=true'],
  ['rules', 'add', 'audit-log'],
  ['start', 'b'],
])('refuses %s to an agent in a run', (...args) => {
  const { repo } = atWork();
  const before = repo.head();

  expect(repo.harness(...args, AGENT)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/only a person|hands out/),
  });
  expect([repo.head(), repo.dirty()]).toEqual([before, '']);
});

it('runs no command that an agent adds until a person has said yes to it', () => {
  const { repo, session } = atWork({ tasks: ['a'] });
  session.act(() => repo.must('add', 'Later', '--id', 'later', '--check', 'touch ../ran; false', AGENT));
  session.act(() =>
    repo.commit({ '.harness/rules/x.md': '---\nevent: after-tool\naction: run\nrun: touch ../ran\n---\n' }),
  );
  expect(repo.harness('check', 'later', AGENT).code).toBe(1);
  session.commit({ 'a.txt': '' });
  session.agentStops();

  expect(session.report().context).toMatch(/a is done.*waiting for the next: later/s);
  expect(repo.has('../ran')).toBe(false);
  expect(new Session(repo).continue().reason).toContain('touch ../ran; false');
  expect(running(repo.approve()).first.context).toContain('prompt "later"');
});

it('notices and recovers when a tidy-up deletes its folder', () => {
  const { repo, session } = atWork({ files: { '.harness/notes/n.md': '# Note' } });
  session.commit({ 'a.txt': '', '.harness': null });

  expect(session.agentStops().reason).toContain('harness has restored them');
  session.agentStops();
  expect(repo.statuses()).toEqual({ a: 'done', b: 'todo' });
  expect([repo.read('.harness/notes/n.md'), repo.dirty()]).toEqual(['# Note', '']);
});

it('recovers the folder outside a run too', () => {
  const repo = project({ tasks: ['a'] });
  repo.must('start', 'a');
  repo.commit({ 'a.txt': '', '.harness': null });

  expect(repo.harness('done', 'a').stderr).toContain('restored');
  expect(repo.must('done', 'a')).toContain('is done');
});

it('takes a finding that the worker calls intended to the reviewer, who must accept that very one', () => {
  const { repo, session } = atWork({ files: { 'old.test.js': TEST } });
  session.commit({ 'a.txt': '', 'old.test.js': null });
  const [, id] = /\[(\w{6})\] old.test.js/.exec(session.agentStops().reason);
  session.agentStops(`Done.\nINTENDED ${id}: the feature is gone`);
  session.report();

  expect(session.dispatch('a', 'harness:reviewer').brief).toContain('the feature is gone');
  expect(session.agentStops('ACCEPT 000000\nVERDICT: approve').reason).toContain(id);
  session.agentStops(`ACCEPT ${id}\nVERDICT: approve`);
  expect(repo.task('a').proof.accepted).toMatchObject([
    { id, file: 'old.test.js', by: 'reviewer', reason: 'the feature is gone' },
  ]);
});

it('takes a person to accept a finding when review is off', () => {
  const { repo, session } = atWork({ tasks: ['a'], files: { 'old.test.js': TEST }, review: 'never' });
  session.commit({ 'a.txt': '', 'old.test.js': null });
  session.agentStops();
  expect(session.bash('harness done a --accept fine').decision).toBe('deny');
  session.agentStops('INTENDED: it is obsolete');
  session.report();
  expect(repo.task('a')).toMatchObject({ status: 'blocked', reason: expect.stringContaining('--accept') });

  expect(new Session(repo).bash('harness done a --accept fine').decision).toBe('ask');
  repo.must('done', 'a', '--accept', 'Agreed');
  expect(repo.must('show', 'a')).toMatch(/Accepted by a person: old.test.js.*Reason: Agreed/);
});

it.each([
  ['INTENDED: the feature is gone', undefined],
  ['It works as intended.', 'block'],
])('takes a finding straight to the reviewer only if the worker declared it: %j', (message, decision) => {
  const { session } = atWork({ tasks: ['a'], files: { 'old.test.js': TEST } });
  session.commit({ 'a.txt': '', 'old.test.js': null });

  expect(session.agentStops(`Done.\n${message}`).decision).toBe(decision);
  if (decision) return;
  session.report();
  const [, id] = /\[(\w{6})\] old.test.js/.exec(session.dispatch('a', 'harness:reviewer').brief);
  session.agentStops(`ACCEPT ${id}\nVERDICT: approve`);
  expect(session.report().notice).toMatch(/worth a look:\n +a: old.test.js: the feature is gone/);
});
