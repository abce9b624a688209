import { describe, expect, it } from 'vitest';
import { readObservations } from '../../src/acceptance/read-reply';
import { fileTask, project, specFile, states } from '../support/repo';
import { EVALUATOR, running, Session } from '../support/session';
import { runWith } from '../support/stub';

const notes = (settings) =>
  project({
    files: {
      ...specFile('Notes are saved.', 'Notes are listed.'),
      'app.js': '',
      'package.json': '{"scripts":{"start":"node app.js"}}',
    },
    tasks: [fileTask('a', { covers: ['R1'] }), fileTask('b', { covers: ['R2'] })],
    ...settings,
  });

function built(settings) {
  const repo = notes(settings);
  const session = running(repo);
  session.build('a');
  return { repo, session, last: session.build('b') };
}

function mend(session, id, files) {
  session.build(id, files);
  return session.review(id, 'VERDICT: approve');
}

const judged = (brief) => /each of these\n([^#]*)/.exec(brief)[1].match(/(?<=^- )\w+/gm);

describe('the evaluator', () => {
  it('is told of a committed file that the build rewrites, and so is a worker in a checkout', () => {
    const repo = notes({ checkout: { build: 'echo more >> README.md' } });
    repo.commit({ 'README.md': 'Notes\n' });
    const { briefs } = runWith(repo);

    expect(briefs).toMatch(/only what your task causes: README.md.*Evaluate the product.*wrote README.md/s);
  });

  it('is not called for a small job, whose report says which verdicts it has outdated', () => {
    const { session } = built();
    session.evaluate('R1: met - saved\nR2: met - listed');
    const id = /prompt "([^"]+)"/.exec(session.type('do', 'Tidy the app').context)[1];

    expect(mend(session, id, { 'app.js': '// Tidy' }).notice).toMatch(
      /since the evaluator tried R1, R2.*harness:verify/,
    );
  });

  it("is told to start the product with the project's package manager, and of no test watcher", () => {
    const manifest = { packageManager: 'pnpm@10.0.0', scripts: { start: 'node app.js', dev: 'vitest' } };
    const repo = notes();
    repo.commit({ 'package.json': JSON.stringify(manifest) });
    const session = running(repo);
    for (const id of ['a', 'b']) session.build(id);

    expect(session.dispatch('evaluate', EVALUATOR).brief).toContain('to start it: pnpm run start (node app.js)\n');
  });

  it("comes after the last task, with the request and none of the workers' words", () => {
    const repo = notes();
    const session = running(repo);
    expect(states(repo)).toEqual({ R1: 'planned', R2: 'planned' });
    expect(session.dispatch('evaluate', EVALUATOR).reason).toContain('not due');
    expect(session.dispatch('a').brief).toMatch(/R1: Notes are saved\.\n(?!- R2)/);
    session.commit({ 'a.txt': 'a' });
    session.agentStops('I BUILT IT WELL\nNOTICED: app.js never saves');
    session.report();
    expect(session.build('b').context).toContain('harness:evaluator');
    expect(repo.json('status')).toMatchObject({
      complete: false,
      requirements: [{ state: 'built' }, { state: 'built' }],
    });
    const { brief, notice } = session.evaluate('R1: met - saved one\nR2: unverified - no screen here');

    expect(brief).toMatch(/npm run start[\s\S]*Keep my NOTES/);
    expect(brief).not.toMatch(/BUILT IT WELL|never saves|Make a/);
    expect(notice).toMatch(/saw and left.*\n *a: app.js never saves/);
    expect(notice).toMatch(/1\/2 met, 1 unverified[\s\S]*R2 unverified: .*\n *no screen here/);
    expect(repo.json('spec')[0]).toEqual({ id: 'R1', text: 'Notes are saved.', tasks: ['a'], state: 'met' });
    expect(repo.must('status')).toMatch(/^Requirements: 1\/2 met, 1 unverified/);
    expect([repo.json('status').complete, repo.dirty(), states(repo.clone('other')).R1]).toEqual([false, '', 'met']);
  });

  it('is not believed if it ran nothing or changed the code', () => {
    const { repo, session } = built();
    session.evaluate('R1: met - looks right', () => {});
    const { brief } = session.evaluate('R1: met\nR2: met', (checkout) =>
      session.act(() => repo.at(checkout).write({ 'app.js': 'mended' })),
    );

    expect([brief, repo.must('spec', 'r1')]).toEqual([
      expect.stringContaining('ran nothing'),
      expect.stringContaining('the evaluator changed app.js'),
    ]);
    expect([states(repo), repo.read('app.js')]).toEqual([{ R1: 'unverified', R2: 'unverified' }, '']);
  });

  it('is replaced once if it gives no verdict, and again if it is lost', () => {
    const { repo, session } = built();
    session.dispatch('evaluate', EVALUATOR);
    expect(session.report().context).toContain('harness:evaluator');
    expect(session.evaluate('Let me think.').context).toContain('harness:evaluator');
    expect(session.evaluate('Let me think.').context).toContain('The run is over');
    expect(states(repo).R1).toBe('unverified');
  });

  it('is kept in its checkout and away from the code', () => {
    const { repo, session } = built();
    session.evaluate('R1: met\nR2: met', (checkout) => {
      const write = (path) => session.before('Write', { file_path: path, content: '' }).decision;
      expect(session.bash('node app.js')).toMatchObject({
        decision: undefined,
        input: { command: `cd ${checkout} && node app.js` },
      });
      expect(session.bash('node app.js', { permission_mode: 'auto' }).reason).toContain(`cd ${checkout} &&`);
      expect(session.bash(`cd ${checkout} && node app.js &`, { permission_mode: 'auto' }).reason).toContain('outlive');
      expect(session.bash(`echo > ${repo.dir}/app.js`).decision).toBe('deny');
      expect([`${repo.dir}/app.js`, `${checkout}/app.js`, `${checkout}/.harness/evidence/try.js`].map(write)).toEqual([
        'deny',
        'deny',
        'allow',
      ]);
    });
  });

  it('shares a large spec with others', () => {
    const texts = Array.from({ length: 10 }, (_, at) => `Thing ${at}.`);
    const ids = texts.map((_, at) => `R${at + 1}`);
    const session = running(project({ files: specFile(...texts), tasks: [fileTask('a', { covers: ids })] }));
    session.build('a');
    const reply = ids.map((id) => `${id}: met`).join('\n');
    const [first, second] = [session.evaluate(reply), session.evaluate(reply)];

    expect([judged(first.brief), judged(second.brief)]).toEqual([ids.slice(0, 5), ids.slice(5)]);
    expect(second.notice).toContain('10/10 met');
  });

  it('works on demand, builds nothing, and needs a spec', () => {
    const repo = notes();
    const session = running(repo, 'a');
    session.build('a');
    expect(session.type('verify').context).toContain('harness:evaluator');
    const { brief, context } = session.evaluate('R1: unmet - lost');

    expect([judged(brief), repo.statuses()]).toEqual([['R1'], { a: 'done', b: 'todo', 'mend-r1': 'todo' }]);
    expect(context).toContain('The run is over');
    expect(new Session(project({ tasks: ['a'] })).type('verify').reason).toContain('lists no requirements');
  });
});

describe('what is unmet', () => {
  it('becomes a task with no command, and all is tried again once that is built', () => {
    const { repo, session } = built();
    session.evaluate(
      'R1: met\nR2: unmet - the list is empty; $(touch pwned)\n  1. save a note\nGAP: an empty note crashes it',
    );
    expect(repo.task('mend-r2')).toMatchObject({
      checks: [],
      covers: ['R2'],
      steps: ['the list is empty; $(touch pwned)', 'save a note'],
    });
    expect(states(repo)).toEqual({ R1: 'met', R2: 'unmet' });
    expect(repo.task('mend-r2').body).toMatch(/Other tasks mend .*G1 \(an empty note crashes it/);
    expect(mend(session, 'mend-r2', { 'b.txt': 'listed' }).brief).toContain('R2: Notes are listed.');
    mend(session, 'mend-g1', { 'empty.txt': 'refused' });
    const { brief, notice } = session.evaluate('R1: met\nR2: met\nG1: met');

    expect(judged(brief)).toEqual(['R1', 'R2', 'G1']);
    expect(notice).toContain('The plan is complete');
    repo.commit({ 'app.js': 'shared by all' });
    expect(states(repo)).toEqual({ R1: 'built', R2: 'built' });
    expect(repo.must('spec')).toContain('Its verdict, met, is outdated: app.js changed since.');
  });

  it('is handed over after the rounds of mending', () => {
    const { repo, session } = built({ limits: { mendingRounds: 1 } });
    session.evaluate('R1: met\nR2: unmet - empty');
    mend(session, 'mend-r2', { 'b.txt': 'try' });

    expect(session.evaluate('R1: met\nR2: unmet - still empty').notice).toMatch(
      /not met yet[\s\S]*R2 unmet.*\n *still empty/,
    );
    expect(Object.keys(repo.statuses())).toEqual(['a', 'b', 'mend-r2']);
    expect(session.continue().context).toContain('mend-r2-2');
  });

  it('is dismissed, if it is a gap, by dropping its task', () => {
    const { repo, session } = built();
    session.evaluate('R1: met\nR2: met\nGAP: no dark mode');
    session.end();
    repo.must('drop', 'mend-g1');

    expect(repo.json('status')).toMatchObject({ complete: true, gaps: [] });
  });
});

describe('the spec and its verdicts, in a run', () => {
  it.each(['.harness/spec.md', '.harness/verdicts.json'])('are not for a worker to change: %s', (file) => {
    const repo = notes();
    const session = running(repo);
    session.dispatch('a');
    expect(session.before('Write', { file_path: `${repo.dir}/${file}`, content: '' }).decision).toBe('deny');
    session.commit({ 'a.txt': 'a', [file]: '' });

    expect(session.agentStops().reason).toContain(`${file}: the plan or its settings were edited`);
    expect(repo.json('spec')).toHaveLength(2);
  });
});

it.each([
  ['- **R1**: met — fine', { id: 'R1', state: 'met', saw: 'fine' }],
  ['| r02 | Notes are listed in order | Not met | empty |', { id: 'R2', state: 'unmet', saw: 'empty' }],
  ['3. R3 (the total is met): partially met: off by one', { id: 'R3', state: 'unmet', saw: 'off by one' }],
  ['❌ G1 - UNVERIFIED. no browser', { id: 'G1', state: 'unverified', saw: 'no browser' }],
  ['R1: met - at first\nR1: unmet - then not', { id: 'R1', state: 'unmet', saw: 'then not' }],
  ['**Gap:** nothing is shown after a save', { state: 'unmet', saw: 'nothing is shown after a save' }],
  ['GAP: none found.\nR1 would be met if it ran.', undefined],
])("reads the evaluator's %j", (reply, expected) => {
  expect(readObservations(reply)).toEqual(expected ? [expected] : []);
});
