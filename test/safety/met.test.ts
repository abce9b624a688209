import { describe, expect, it } from 'vitest';
import { fileTask, project, specFile, states } from '../support/repo';
import { running, Session } from '../support/session';
import { HONEST, runWith } from '../support/stub';

const shop = (files) => {
  const tasks = [fileTask('a', { covers: ['R1', 'R2'] })];
  return project({ review: 'never', tasks, files: { ...specFile('Pay.', 'Refund.'), ...files } });
};

function built(files) {
  const repo = shop(files);
  const session = running(repo);
  session.build('a');
  return { repo, session };
}

describe('an unverified requirement', () => {
  const silent = (repo) => runWith(repo, `[ $HARNESS_TASK = evaluation ] || { ${HONEST}; }`);

  it('keeps each run from exiting 0, and is tried again, until a person waives it', () => {
    const repo = shop();
    const [first, second] = [silent(repo), silent(repo)];
    expect([first.code, second.code, second.workers]).toEqual([1, 1, 2]);
    expect([first.out, repo.json('status').complete]).toEqual([
      expect.stringContaining('harness spec R1 --waive'),
      false,
    ]);
    for (const id of ['R1', 'R2']) repo.must('spec', id, '--waive', 'Tried by hand');
    repo.commit({ later: '' });

    expect([silent(repo), states(repo)]).toMatchObject([
      { code: 0, workers: 0 },
      { R1: 'waived', R2: 'waived' },
    ]);
    repo.commit(specFile('Pay by card.', 'Refund.'));
    expect(states(repo).R1).toBe('built');
  });

  it('is the only kind that can be waived, and not by a model', () => {
    const repo = shop();

    expect(repo.harness('spec', 'R1', '--waive', 'No').stderr).toContain('R1 is planned');
    expect(new Session(repo).bash('harness spec R1 --waive Fine').decision).toBe('ask');
  });
});

describe("an evaluator's answer", () => {
  it('is asked for again where it cannot be read', () => {
    const { repo, session } = built();
    session.evaluate('R1: met - paid\nR2: met? No, it crashed');
    expect(states(repo)).toEqual({ R1: 'met', R2: 'built' });

    expect(session.evaluate('R2: met - refunded').brief).toContain('An earlier try did not count');
    expect(states(repo)).toEqual({ R1: 'met', R2: 'met' });
  });

  it.each([
    ['adds a module', { 'words.js': '' }, 'unverified'],
    ['adds a template', { 'home.ejs': '' }, 'unverified'],
    ['changes the configuration', { 'config.json': '{}' }, 'unverified'],
    ['changes the manifest', { 'package.json': '{"type": "module"}' }, 'unverified'],
    ['installs a package', { 'node_modules/extra/index.js': '' }, 'unverified'],
    ['installs where init.sh does not', { 'web/node_modules/extra/index.js': '' }, 'unverified'],
    ['only has the product write its data', { 'data.json': '[1]', 'new.csv': '', 'node_modules/.cache/x': '' }, 'met'],
  ])('when it %s', (_, changes, state) => {
    const setup = {
      'web/package.json': '{}',
      'package.json': '{}',
      'data.json': '[]',
      '.gitignore': 'node_modules\n',
      'init.sh': 'mkdir -p node_modules/dep; touch node_modules/dep/index.js',
    };
    const { repo, session } = built(setup);
    const evaluate = () =>
      session.evaluate('R1: met - paid\nR2: met - refunded', (top) => session.act(() => repo.at(top).write(changes)));
    evaluate();
    if (state !== 'met') evaluate();

    expect(states(repo)).toEqual({ R1: state, R2: state });
  });

  it('cannot be about a file that its shell wrote, as the call is refused', () => {
    const { session } = built({ '.gitignore': 'config.json\n', 'config.example.json': '{}' });
    const commands = [
      'echo {} > words.json',
      'sed -i s/a/b/ README.md',
      'cp config.example.json config.json',
      'echo 1 > .harness/evidence/in.csv',
    ];
    let decisions;
    session.evaluate('R1: met - paid\nR2: met - refunded', () => {
      decisions = commands.map((command) => session.bash(command).decision);
    });

    expect(decisions).toEqual(['deny', 'deny', undefined, undefined]);
  });

  it('holds only for the files of the commit that was tried', () => {
    const { repo, session } = built();
    session.evaluate('R1: met - paid\nR2: met - refunded');
    expect(repo.json('status').complete).toBe(true);
    repo.commit({ 'lib/called-by-a.js': '' });

    expect([states(repo), repo.json('status').complete]).toEqual([{ R1: 'built', R2: 'built' }, false]);
  });
});
