import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, it } from 'vitest';
import { fileTask, project, Repo } from '../support/repo';
import { REVIEWER, running, Session } from '../support/session';

const ids = (count) => Array.from({ length: count }, (_, at) => `t${at}`);

it('finishes ten tasks in a row without taking them for a stall, in under 500 characters each', () => {
  const repo = project({ tasks: ids(10) });
  const session = running(repo);
  const replies = ids(10).map((id) => session.build(id).context);

  expect(replies.at(-1)).toContain('The plan is complete');
  expect(Math.max(...replies.map((reply) => reply.length))).toBeLessThan(500);
  expect(repo.trailers()).toEqual(ids(10));
});

it('hands out tasks by dependency, then priority', () => {
  const session = running(
    project({
      tasks: [fileTask('late', { priority: 5 }), fileTask('urgent', { priority: 1, after: ['base'] }), 'base'],
    }),
  );

  expect(session.first.context).toContain('prompt "base"');
  expect(session.dispatch('urgent').reason).toContain('waits for base');
  expect(session.build('base').context).toContain('prompt "urgent"');
});

it('goes on when the worker says that all is done, with tasks open', () => {
  const session = running(project({ tasks: ['a', 'b'] }));
  session.dispatch('a');
  session.commit({ 'a.txt': 'a' });
  session.agentStops('ALL TASKS COMPLETE. The project is finished.');
  session.report();

  expect(session.stop().context).toContain('prompt "b"');
});

it('lets a second session stop freely, and neither judge nor dispatch for the first', () => {
  const repo = project({ tasks: ['a', 'b'] });
  running(repo).dispatch('a');
  const other = new Session(repo);
  other.start();

  expect(other.stop().raw).toBe('');
  expect(other.dispatch('b').reason).toContain('/harness:continue');
  other.end();
  expect(repo.statuses()).toEqual({ a: 'doing', b: 'todo' });
});

it('does not hold a stop while a background worker is writing, and allows one worker at a time', () => {
  const session = running(project({ tasks: ['a', 'b'] }));
  session.dispatch('a');
  session.edit('half.txt');
  session.agent = {};

  expect(session.stop({ background_tasks: [{ type: 'subagent', status: 'running' }] }).raw).toBe('');
  expect(session.dispatch('b').reason).toContain('One task at a time');
});

it('works from a subfolder of a path with spaces and accents, in a monorepo', () => {
  const top = new Repo('móno repo');
  top.git('init', '-q');
  const repo = top.write({ 'apps/wéb app/src/index.js': '' }).at('apps/wéb app');
  top.sh('git add -A && git commit -qm First');
  repo.must('init', '--gate', 'here=test -d src');
  repo.must('add', 'A', '--id', 'a', '--check', 'test -f src/a.txt');
  const session = running(repo.at('src'));

  expect(session.build('a').context).toContain('The plan is complete');
  expect(repo.task('a').proof.commands.map(({ outcome }) => outcome)).toEqual(['passed', 'passed']);
  expect(top.dirty()).toBe('');
});

it.each(['--max=1', '--max 1', 'a'])('stops after one task with "%s"', (args) => {
  expect(running(project({ tasks: ['a', 'b'] }), args).build('a').context).toContain('limit of 1 task');
});

it.each([
  ['--mx 3', 'Did you mean --max?'],
  ['--max', 'whole number'],
  ['--max 0', 'whole number'],
  ['nope', 'There is no task "nope"'],
  ['$(touch x) b', 'at most one task'],
])('starts no run with "%s"', (args, cause) => {
  const repo = project({ tasks: ['a'] });

  expect(running(repo, args).first).toMatchObject({ decision: 'block', reason: expect.stringContaining(cause) });
  expect([repo.json('status').run, repo.has('.git/harness/accepted')]).toEqual([null, false]);
});

it('adds attempts up across restarts, and ends visibly blocked', () => {
  const repo = project({ tasks: ['a'] });
  const briefs = [1, 2, 3].map((attempt) => {
    const session = running(repo);
    const { brief } = session.dispatch('a');
    session.commit({ [`wrong${attempt}.txt`]: '' });
    session.agentStops();
    session.end();
    return brief;
  });

  expect(briefs[1]).toMatch(/What failed before\n- check `test -f a.txt` failed/);
  expect(repo.must('status')).toMatch(/Blocked\n {2}a {2}3 attempts failed/);
});

it('releases the claim and logs unfinished work when the session ends', () => {
  const repo = project({ tasks: ['a'] });
  const session = running(repo);
  session.dispatch('a');
  session.end();

  expect(repo.statuses()).toEqual({ a: 'todo' });
  expect(new Session(repo).start().context).toContain('Unfinished: a');
  expect(repo.dirty()).toBe('');
});

it('refuses a second run while the first is alive, and judges its committed work once it has died', async () => {
  const repo = project({ tasks: ['a', 'b'] });
  const client = spawn('sleep', ['600']);
  const first = running(repo, '', { CLAUDE_PID: String(client.pid) });
  first.dispatch('a');
  first.commit({ 'a.txt': 'a' });
  const refused = running(repo).first;
  client.kill();
  await once(client, 'exit');

  expect(refused.reason).toContain('already at work');
  expect(running(repo).first.context).toMatch(/a is done.*prompt "b"/s);
  expect(repo.trailers()).toEqual(['a']);
});

it('reminds the dispatcher of the run after a compaction', () => {
  const session = running(project({ tasks: ids(300) }));
  const { context } = session.start('compact');

  expect(context).toContain('prompt "t0"');
  expect(context.length).toBeLessThanOrEqual(1500);
});

it('pauses after the task at hand', () => {
  const repo = project({ tasks: ['a', 'b'] });
  const session = running(repo);
  session.dispatch('a');
  repo.must('pause');
  session.commit({ 'a.txt': 'a' });
  session.agentStops();

  expect(session.report().context).toMatch(/a is done.*paused/s);
});

it('passes steering on to a live worker, once', () => {
  const repo = project({ tasks: ['a'] });
  const session = running(repo);
  session.dispatch('a');
  repo.must('steer', 'Use SQLite');

  expect([session.edit('x').context, session.edit('y').context]).toEqual([
    'From the person who runs this: Use SQLite',
    undefined,
  ]);
});

it.each([
  [{ files: { 'init.sh': 'echo no database; exit 3' } }, /init.sh failed \(exit 3.*no database/s],
  [{ files: { 'init.sh': 'sleep 60' }, limits: { setupTimeout: 0.3 } }, /init.sh timed out/],
  [{ smoke: 'false' }, /smoke command failed/],
])('says that the environment is broken instead of spending attempts', (setup, cause) => {
  const repo = project({ tasks: ['a'], ...setup });

  expect(running(repo).first.context).toMatch(cause);
  expect(repo.task('a')).toMatchObject({ status: 'todo', failures: [] });
});

it('makes a branch for the run if the settings name one', () => {
  const repo = project({ tasks: ['a'], runBranch: 'night/{date}' });
  running(repo).build('a');

  expect(repo.git('branch', '--show-current')).toMatch(/^night\/\d{4}-\d\d-\d\d$/);
  expect([repo.trailers('main'), repo.trailers()]).toEqual([[], ['a']]);
});

it('reopens a task that regressed before it calls the project complete', () => {
  const repo = project({ tasks: ['a', 'b'] });
  const session = running(repo);
  session.build('a');

  expect(session.build('b', { 'b.txt': 'b', 'a.txt': null }).context).toMatch(/a is open again.*prompt "a"/s);
  expect(session.build('a').context).toContain('The plan is complete');
});

it('never calls itself complete beside an unreadable task', () => {
  const repo = project({
    tasks: ['a'],
    files: { '.harness/tasks/b.md': '---\n<<<<<<< ours\ntitle: B\n=======\ntitle: C\n>>>>>>> theirs\n---\n' },
  });

  expect(running(repo).build('a').context).toMatch(/No task is ready.*b\.md, line 2: a merge left conflict markers/);
});

it('asks a worker that got through after failing for a lesson, once', () => {
  const repo = project({ tasks: ['a'] });
  const session = running(repo);
  session.dispatch('a');
  expect(session.agentStops().decision).toBe('block');
  session.commit({ 'a.txt': 'a' });

  expect(session.agentStops().context).toContain('harness lesson');
  expect(session.agentStops().raw).toBe('');
  expect(repo.statuses()).toEqual({ a: 'done' });
});

it('calls for a review of a task with no check, and takes the verdict only from the reviewer', () => {
  const repo = project({ tasks: [{ id: 'a', title: 'Polish' }] });
  const session = running(repo);
  session.dispatch('a');
  session.commit({ 'a.txt': 'shiny' });
  session.agentStops('VERDICT: approve');
  expect(session.report().context).toContain(REVIEWER);
  session.agent = { agent_id: 'x', agent_type: 'general-purpose' };
  session.agentStops('VERDICT: approve');
  session.agent = {};
  expect(repo.statuses()).toEqual({ a: 'doing' });

  expect(session.review('a', 'Fine.\n**VERDICT: approve**').brief).toContain('+shiny');
  expect(repo.task('a')).toMatchObject({ status: 'done', proved: true });
});

it('blocks a task after two replies that are not approvals', () => {
  const repo = project({ tasks: ['a'], review: 'always' });
  const session = running(repo);
  session.build('a');
  session.review('a', 'VERDICT: approve is what I would like to say, but it leaks.\nVERDICT: changes');
  expect(session.dispatch('a').brief).toContain('but it leaks');
  session.commit({ 'a.txt': 'better' });
  session.agentStops();
  session.report();
  session.review('a', 'VERDICT: reject');

  expect(repo.task('a')).toMatchObject({ status: 'blocked', reason: expect.stringContaining('second time') });
});

it('counts a verdict only for the commit that the reviewer saw', () => {
  const repo = project({ tasks: ['a'], review: 'always' });
  const session = running(repo);
  session.build('a');
  session.dispatch('a', REVIEWER);
  expect(session.agentStops('Looks fine to me.').reason).toContain('VERDICT');
  repo.commit({ 'a.txt': 'swapped' });
  session.agentStops('VERDICT: approve');

  expect(session.report().context).toContain('the verdict does not count');
  expect(repo.trailers()).toEqual([]);
});

it.each([
  ['src/auth/token.ts', true],
  ['db/migrations/001.sql', true],
  ['src/stripeClient.ts', true],
  ['config/secrets.ts', true],
  ['src/author.ts', false],
  ['.env.example', false],
])('on a change to %s, review is due: %s', (file, due) => {
  const { context } = running(project({ tasks: ['a'] })).build('a', { 'a.txt': '', [file]: '' });

  expect(context.includes(REVIEWER)).toBe(due);
});
