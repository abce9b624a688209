import { expect, it } from 'vitest';
import { project, Repo } from '../support/repo';
import { running, Session } from '../support/session';

function started(setup) {
  const repo = project(setup);
  repo.write({ 'mine.txt': 'the user was here first' });
  const session = new Session(repo);
  session.start();
  session.prompt();
  return { repo, session };
}

it("names only the agent's files, whenever the user made theirs", () => {
  const { repo, session } = started();
  session.edit('written.txt');
  repo.write({ 'meanwhile.txt': '' });
  session.act(() => repo.write({ 'scripted.txt': '', 'README.md': null }));
  session.edit('written.txt', 'again');
  repo.write({ 'meanwhile.txt': 'again' });

  expect(session.stop()).toMatchObject({
    decision: 'block',
    reason: expect.stringContaining('changes: README.md, scripted.txt, written.txt.'),
  });
});

it("never holds a stop for the user's changes or another session's", () => {
  const { repo, session } = started();
  session.act(() => {});
  new Session(repo).edit('theirs.txt');

  expect(session.stop().raw).toBe('');
});

it('holds once for each distinct state', () => {
  const { session } = started();
  session.edit('a.txt', 'one');
  const stops = [session.stop(), session.stop()];
  session.prompt();
  stops.push(session.stop());
  session.edit('a.txt', 'two');
  stops.push(session.stop());

  expect(stops.map(({ decision }) => decision)).toEqual(['block', undefined, undefined, 'block']);
});

it("does not tell the agent to commit a file that holds the user's work too", () => {
  const { session } = started();
  session.edit('mine.txt', 'both');

  expect(session.stop().reason).toMatch(/^You changed files that also hold.*mine.txt. Do not commit/);
});

it.each([
  ['plan mode', {}, { permission_mode: 'plan' }],
  ['cleanStop off', { cleanStop: 'off' }, {}],
  ['cleanStop run', { cleanStop: 'run' }, {}],
])('lets go with %s', (_, settings, fields) => {
  const { session } = started(settings);
  session.edit('a.txt');

  expect(session.stop(fields).raw).toBe('');
});

it('holds up to the breaker in a run, and then ends the run', () => {
  const session = running(project({ tasks: ['a'] }));
  session.edit('stray.txt');
  const stops = Array.from({ length: 7 }, () => session.stop());

  expect(stops.map(({ decision, context }) => decision ?? (context ? 'go on' : 'free'))).toEqual([
    'block',
    'block',
    'block',
    'go on',
    'go on',
    'go on',
    'free',
  ]);
});

it('lets go, and says why, when the settings are broken', () => {
  const { repo, session } = started();
  session.edit('a.txt');
  repo.write({ '.harness/harness.json': '{"gates": [' });

  expect(session.stop()).toMatchObject({ decision: undefined, notice: expect.stringContaining('fault') });
});

it("says and writes nothing without harness.json, even beside another product's .harness", () => {
  const repo = new Repo().write({ '.harness/features.json': '{}' });
  repo.git('init', '-q');
  const session = new Session(repo);
  const listing = () => repo.sh('find .. | sort');
  const before = listing();

  expect(
    [
      session.start(),
      session.prompt(),
      session.continue(),
      session.bash('git reset --hard'),
      session.stop(),
      session.end(),
    ]
      .map(({ raw }) => raw)
      .join(''),
  ).toBe('');
  expect(listing()).toBe(before);
});
