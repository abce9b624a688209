import { expect, it } from 'vitest';
import { fileTask, project } from '../support/repo';
import { REVIEWER, running } from '../support/session';

const WORKER = 'harness:incremental-workflow';

it('shows a whole reason and the remedy for a block', () => {
  const repo = project({ tasks: ['a'] });
  const session = running(repo);
  const reason = `${'The sandbox key is refused. '.repeat(30)}Ask for a new one.`;
  session.dispatch('a');
  session.commit({ 'part.txt': '' });
  session.act(() => repo.must('block', 'a', '--reason', reason));
  session.agentStops();
  const { notice, context } = session.report();

  expect(notice).toContain(reason);
  expect(notice).toMatch(/harness\/blocked\/a.*harness retry a.*Next: settle/s);
  expect(repo.must('status')).toContain(reason);
  expect(context.length).toBeLessThan(500);
});

it('shows in the status why the task at hand was sent back', () => {
  const repo = project({ tasks: ['a'] });
  const session = running(repo);
  session.dispatch('a');
  session.agentStops();

  expect(repo.must('status')).toMatch(/attempt 2\)\n +sent back: nothing has been committed/);
});

it.each([
  ['Made it.\n**NOT TRIED:** Safari', ['Safari']],
  ["Made it. I couldn't test the mail, having no key.", ["I couldn't test the mail, having no key."]],
  ['Made it.\nNot tried: nothing.', undefined],
])('keeps what a worker did not try from %j', (message, untried) => {
  const repo = project({ tasks: ['a'] });
  const session = running(repo);
  session.dispatch('a');
  session.commit({ 'a.txt': '' });
  session.agentStops(message);

  expect(repo.task('a').proof.untried).toEqual(untried);
});

it('counts a task that regressed and was blocked as blocked', () => {
  const repo = project({ tasks: [fileTask('a', { checks: ['test -f a.txt -a ! -f b.txt'] }), 'b'] });
  const session = running(repo);
  session.build('a');
  session.build('b');
  session.build('a', { 'b.txt': null });

  expect(session.build('b').context).toContain('This run: 1 done, 1 blocked. Plan: 1/2 done.');
});

it('asks for no lesson when nothing was changed to get through', () => {
  const repo = project({ tasks: ['a'], review: 'always' });
  const session = running(repo);
  session.build('a');
  session.review('a', 'VERDICT: changes');

  expect(session.dispatch('a').brief).not.toContain('harness lesson');
  expect(session.agentStops().raw).toBe('');
  expect(session.report().context).toContain(REVIEWER);
});

it.each([
  [{ 'README.md': '# Demo\n\n[![badge](x)](y)\n\nKeeps bees.\n\nMore.' }, 'Keeps bees.'],
  [{ '.harness/aim.md': 'Sells honey.\n', 'README.md': 'Keeps bees.' }, 'Sells honey.'],
])("tells a worker the project's aim, and what it may run", (files, aim) => {
  const { brief } = running(project({ tasks: ['a'], files })).dispatch('a');

  expect(brief).toContain(`What the project is for\n${aim}`);
  expect(brief).toContain('You may run');
});

it('tells a worker when checking takes longer than the Bash tool waits', () => {
  const repo = project({ tasks: ['a'], gates: [{ name: 'test', run: 'true' }] });
  repo.must('start', 'a');
  const state = JSON.parse(repo.read('.git/harness/state.json'));
  expect(state.work[0].baseline.seconds).toBeTypeOf('number');
  state.work[0].baseline.seconds = 180;
  repo.write({ '.git/harness/state.json': JSON.stringify(state) });

  expect(repo.must('start', 'a')).toContain('about 3 min, so give the Bash tool a timeout');
});

it('names an aim that cannot be read, and briefs without it', () => {
  const repo = project({ tasks: ['a'], files: { '.harness/aim.md': 'a\0b and more text' } });
  const session = running(repo);

  expect(session.start().notice).toContain('.harness/aim.md: this is not a text file');
  expect(session.dispatch('a').brief).toContain('# Task a');
});

it('names the model in the call, asks once for it, and starts a fresh worker for the last attempt', () => {
  const models = { worker: 'claude-haiku-9', lastAttempt: 'fable' };
  const session = running(project({ tasks: ['a'], models, limits: { attempts: 2 } }));

  expect(session.first.context).toContain('model "haiku"');
  expect(session.dispatch('a').reason).toContain('model "haiku"');
  expect(session.dispatch('a', WORKER, { model: 'haiku' }).raw).toBe('');
  expect(session.agentStops().raw).toBe('');
  expect(session.report().context).toContain('model "fable"');
  session.dispatch('a');
  expect(session.dispatch('a').notice).toContain('not started on fable');
});

it('refuses by name a model that a session cannot start', () => {
  const repo = project({ tasks: ['a'], models: { worker: 'zebra-1' } });

  expect(running(repo).first.reason).toMatch(/harness.json: models.worker is "zebra-1"/);
  expect(repo.json('status').run).toBe(null);
});

it('refuses a worker in a worktree of its own', () => {
  const session = running(project({ tasks: ['a'] }));

  expect(session.dispatch('a', WORKER, { isolation: 'worktree' }).reason).toContain('without isolation');
});
