// Which commits get into the branch.
import { describe, expect, it } from 'vitest';
import { BRANCH, changed, fileOn, finish, list, squash, subjects, team, upstream } from '../support/pull-request';
import { project } from '../support/repo';
import { runWith } from '../support/stub';

describe('tasks', () => {
  it('gives each one commit, touches nothing else, and repeats to the same commits', () => {
    const repo = team();
    finish(repo, 'a', { 'a.txt': '1' }, { 'a.txt': '2', 'ü b.bin': Buffer.from([0, 255]) });
    finish(repo, 'b');
    repo.write({ 'README.md': 'staged' }).git('add', 'README.md');
    repo.write({ 'a.txt': 'edited', 'new.txt': 'untracked' });
    const state = () => [repo.sh('git status -sb; git diff; git diff --cached; git reflog'), repo.read('.git/index')];
    const before = state();
    const first = repo.json('pr');
    expect(subjects(repo)).toEqual(['Make a', 'Make b']);
    expect(changed(repo)).toEqual(['a.txt', 'b.txt', '"\\303\\274 b.bin"']);
    expect(first).toMatchObject({ ok: true, branch: BRANCH, url: null, notes: [], tasks: [{ id: 'a' }, { id: 'b' }] });
    expect(state()).toEqual(before);
    expect(repo.remote.git('branch', '--list')).toBe('* main');
    repo.git('branch', '-D', BRANCH);
    repo.write({ '.git/harness/pull-requests.jsonl': null });
    expect(repo.json('pr').commit).toBe(first.commit);
  });

  it('takes what parallel workers landed, after a run that mentioned the command once', () => {
    const repo = team();
    for (const id of ['a', 'b']) repo.must('add', `Make ${id}`, '--id', id, '--check', `test -f ${id}.txt`);
    const { out } = runWith(repo, undefined, ['--jobs', '2']);
    expect(out.match(/harness pr makes.*runBranch/g)).toHaveLength(1);
    expect(repo.must('pr')).toContain("The tasks' checks: 2 of 2 pass.");
    expect(subjects(repo).sort()).toEqual(['Make a', 'Make b']);
  });

  it('follows a rebase, also into a clone that never had the first commits', () => {
    const repo = team();
    repo.commit({ 'mine.txt': 'x' });
    finish(repo, 'a', { 'a.txt': '1' }, { 'a.txt': '2' });
    finish(repo, 'b');
    upstream(repo, (other) => other.commit({ 'theirs.txt': 'x' }));
    repo.git('rebase', '-q', 'origin/main');
    repo.must('pr');
    expect([subjects(repo), changed(repo)]).toEqual([
      ['Make a', 'Make b'],
      ['a.txt', 'b.txt'],
    ]);
    const clone = repo.clone('clone', '--single-branch');
    const { notes } = clone.json('pr', '--base', repo.git('rev-parse', 'origin/main'));
    expect(notes.join()).toContain('The recorded commits of a, b are gone');
    expect(clone.git('rev-parse', `${BRANCH}^{tree}`)).toBe(repo.git('rev-parse', `${BRANCH}^{tree}`));
  });

  it('reads a proof of the first release, and names a task that has none', () => {
    const repo = team();
    const [start, commit] = [repo.head(), repo.commit({ 'a.txt': 'a' })].map((id) => id.slice(0, 7));
    const proof = `{at: '2026-01-02T03:04:05.000Z', start: '${start}', commits: ['${commit}'], verdict: approve, attempts: 1}`;
    repo.commit({
      '.harness/tasks/a.md': `---\ntitle: Old\nstatus: done\nproof: ${proof}\n---\n`,
      '.harness/tasks/b.md': '---\ntitle: Ticked\nstatus: done\n---\n',
    });
    expect(repo.json('pr').absent).toEqual([{ id: 'b', why: 'no-commits' }]);
    expect(subjects(repo)).toEqual(['Old']);
  });

  it('names one that changes nothing in the end, and an edit in a merge', () => {
    const repo = team();
    finish(repo, 'a', { 'a.txt': 'a' }, { 'a.txt': null });
    finish(repo, 'b');
    upstream(repo, (other) => other.commit({ 'theirs.txt': 'x' }));
    repo.sh('git merge -q --no-commit origin/main; echo more >> b.txt; git commit -qam Merge');
    const { absent, notes } = repo.json('pr');
    expect(absent).toEqual([{ id: 'a', why: 'empty' }]);
    expect(notes.join()).toContain('Merge (edits in a merge: b.txt)');
  });

  it('takes a side branch that a task merged, and both rounds of a task that regressed', () => {
    const repo = team();
    finish(repo, { id: 'a', options: ['--check', 'test -f a.txt'] }, { 'a.txt': 'a', 'first.txt': 'a' });
    repo.must('add', 'Make b', '--id', 'b');
    repo.must('start', 'b');
    repo.sh(
      'git switch -qc side; git mv a.txt b.txt; git commit -qm Side; git switch -q main; git merge -q --no-ff side',
    );
    repo.must('done', 'b');
    repo.harness('check', '--all', '--reopen');
    finish(repo, 'a', { 'a.txt': 'again' });
    expect(repo.json('pr').notes).toEqual(['More than one commit, as work in between builds on the first: a.']);
    expect([subjects(repo), changed(repo)]).toEqual([
      ['Make a', 'Make b', 'Make a'],
      ['a.txt', 'b.txt', 'first.txt'],
    ]);
  });

  it('works in a subfolder, on a detached HEAD, with a plan that git ignores', () => {
    const repo = team({ folder: 'web app', files: { '.gitignore': '.harness/\nclaude-progress.txt\n' } });
    const web = repo.at('web app');
    finish(web, 'a');
    repo.git('switch', '-q', '--detach');
    web.must('pr');
    expect(changed(repo, 'harness/pr/detached')).toEqual(['web app/a.txt']);
  });
});

describe("the user's own commits", () => {
  it('includes only those without which a task does not apply, and names the rest', () => {
    const repo = team({ files: list() });
    repo.commit(list({ 1: 'one' }), 'Prepare');
    repo.commit(list({ 1: 'one', 12: 'private' }), 'Unrelated');
    finish(repo, 'a', list({ 1: 'ONE', 12: 'private' }));
    const { stdout, stderr } = repo.harness('pr');
    expect(subjects(repo)).toEqual(['Prepare', 'Make a']);
    expect(fileOn(repo, 'list.txt')).toBe(list({ 1: 'ONE' })['list.txt']);
    expect(stderr).toMatch(
      /Included, .*\n {2}\w+ Prepare \(for a\)\nLeft out, 1 commit .*\n {2}\w+ Unrelated \(list.txt\)/,
    );
    expect(stdout).toContain('The commit "Prepare" belongs to none of the tasks');
    expect(stdout).not.toContain('Unrelated');
  });

  it("fails when a task's check needs one, until it is asked for", () => {
    const repo = team();
    const helper = repo.commit({ 'helper.sh': 'true\n' }, 'Add a helper');
    finish(repo, { id: 'a', options: ['--check', 'sh a.sh'] }, { 'a.sh': '. ./helper.sh\n' });
    const { code, stderr } = repo.harness('pr');
    expect(code).toBe(1);
    expect(stderr).toMatch(/Add a helper[\s\S]*check `sh a.sh` failed[\s\S]*--include COMMIT/);
    for (const wish of [helper, 'origin/main..HEAD']) {
      repo.must('pr', '--include', wish);
      expect(subjects(repo)).toEqual(['Add a helper', 'Make a']);
    }
    expect(repo.harness('pr', '--include', 'origin/main').code).toBe(2);
  });
});

describe('reverts', () => {
  it('leaves out a task that was reverted, by name or not, unless the revert was reverted', () => {
    const repo = team();
    const [a] = finish(repo, 'a');
    finish(repo, 'b', { 'b.txt': '1\n' }, { 'b.txt': '2\n', 'c.txt': '3\n' });
    finish(repo, 'kept');
    repo.commit({ 'b.txt': null, 'c.txt': null }, 'Think again');
    repo.git('revert', '--no-edit', a);
    expect(repo.json('pr').notes).toEqual(['Left out, as they were reverted: a, b.']);
    expect(subjects(repo)).toEqual(['Make kept']);
    repo.git('revert', '--no-edit', 'HEAD');
    repo.must('pr');
    expect(subjects(repo)).toEqual(['Make a', 'Make kept']);
  });

  it('counts a task that was undone and finished again with its new commits', () => {
    const repo = team();
    finish(repo, 'a', { 'old.txt': 'x' });
    finish(repo, 'b');
    repo.must('undo', 'a');
    expect(repo.json('pr')).toMatchObject({ tasks: [{ id: 'b' }], notes: [] });
    finish(repo, 'a', { 'new.txt': 'x' });
    expect(repo.json('pr').notes).toEqual([]);
    expect([subjects(repo), changed(repo)]).toEqual([
      ['Make b', 'Make a'],
      ['b.txt', 'new.txt'],
    ]);
  });

  it('leaves out what harness undo took back, also after a rebase, and has it again once that is reverted', () => {
    const repo = team();
    finish(repo, 'a', { 'a.txt': '1\n' }, { 'a.txt': '2\n', 'more.txt': 'x' });
    finish(repo, { id: 'b', options: ['--after', 'a'] });
    finish(repo, 'c');
    repo.must('undo', 'a', '--yes');
    expect(repo.json('pr')).toMatchObject({ tasks: [{ id: 'c' }], notes: [] });
    upstream(repo, (other) => other.commit({ 'theirs.txt': 'x' }));
    repo.git('rebase', '-q', 'origin/main');
    expect([repo.json('pr').notes, changed(repo)]).toEqual([[], ['c.txt']]);
    repo.git('revert', '--no-edit', 'HEAD');
    expect([repo.json('pr').notes, subjects(repo)]).toEqual([[], ['Make a', 'Make b', 'Make c']]);
  });

  it('agrees with status and undo, also in a clone that never had the recorded commits', () => {
    const repo = team();
    finish(repo, 'a');
    finish(repo, 'b');
    upstream(repo, (other) => other.commit({ 'theirs.txt': 'x' }));
    repo.git('rebase', '-q', 'origin/main');
    repo.commit({ 'a.txt': null }, 'Think again');
    for (const one of [repo.clone('clone', '--single-branch'), repo]) {
      const { absent, leftOut } = one.json('pr', '--base', repo.git('rev-parse', 'origin/main'));
      expect([absent, leftOut]).toEqual([[{ id: 'a', why: 'reverted' }], []]);
      expect(one.json('status').reverted).toMatchObject([{ id: 'a', whole: true }]);
      expect(one.must('undo', 'a')).toContain('reverted already');
    }
  });

  it('follows a commit that was amended, and agrees with status when that is reverted', () => {
    const repo = team();
    finish(repo, 'a');
    repo.sh(`record=$(git rev-parse HEAD); git reset -q --hard HEAD^; echo x > more.txt; git add more.txt
      git commit -q --amend -m Amended; git cherry-pick $record`);
    const amended = repo.git('rev-parse', 'HEAD^');
    finish(repo, 'b');
    expect([repo.json('pr').notes, changed(repo)]).toEqual([[], ['a.txt', 'b.txt', 'more.txt']]);
    repo.git('revert', '--no-edit', amended);
    expect(repo.json('pr').notes).toEqual(['Left out, as they were reverted: a.']);
    expect(repo.json('status').reverted).toMatchObject([{ id: 'a', whole: true }]);
  });

  it("says nothing of the user's own commits that cancel, and names the reverted part of a task", () => {
    const repo = team();
    repo.commit({ 'mine.txt': 'x' });
    const [, second] = finish(repo, 'a', { 'a.txt': 'a' }, [{ 'more.txt': 'x' }, 'More']);
    repo.commit({ 'mine.txt': null });
    repo.git('revert', '--no-edit', second);
    expect(repo.json('pr').notes).toEqual([expect.stringMatching(/^Left out of their tasks.*\n {2}\w+ More$/)]);
    expect([changed(repo), repo.json('status').reverted]).toMatchObject([['a.txt'], [{ id: 'a', whole: false }]]);
  });

  it('keeps a task that was written next to a reverted one, without that one', () => {
    const repo = team({ files: list() });
    const [a] = finish(repo, 'a', list({ 1: 'a' }));
    finish(repo, 'b', list({ 1: 'a', 2: 'b' }));
    repo.commit(list({ 2: 'b' }), `Revert\n\nThis reverts commit ${a}.`);
    repo.must('pr');
    expect([subjects(repo), fileOn(repo, 'list.txt')]).toEqual([['Make b'], list({ 2: 'b' })['list.txt']]);
  });

  it('names a revert of what the base has as left out', () => {
    const repo = team();
    const [a] = finish(repo, 'a');
    repo.must('pr');
    squash(repo);
    repo.git('revert', '--no-edit', a);
    finish(repo, 'b');
    expect(repo.json('pr').leftOut).toMatchObject([{ subject: 'Revert "Work"' }]);
  });
});

describe('the base', () => {
  it('skips tasks that were squashed into it, though it has changed their lines since', () => {
    const repo = team({ files: list() });
    finish(repo, 'a', { ...list({ 5: 'a' }), 'draft.txt': 'x' });
    finish(repo, 'b', { ...list({ 5: 'b' }), 'draft.txt': null });
    repo.must('pr');
    squash(repo);
    upstream(repo, (other) => other.commit(list({ 5: 'theirs' })));
    expect(repo.harness('pr')).toMatchObject({ code: 1, stderr: expect.stringContaining('No finished task has') });
    finish(repo, 'c', list({ 5: 'b', 12: 'c' }));
    expect(repo.json('pr').notes).toEqual(['Already in origin/main: a, b.']);
    expect([subjects(repo), fileOn(repo, 'list.txt')]).toEqual([
      ['Make c'],
      list({ 5: 'theirs', 12: 'c' })['list.txt'],
    ]);
  });

  it('says nothing of tasks that were pushed to it', () => {
    const repo = team();
    finish(repo, 'a');
    repo.git('push', '-q');
    finish(repo, 'b', { 'b.txt': 'b', 'AGENTS.md': `${repo.read('AGENTS.md')}\nUse b.\n` });
    expect(repo.json('pr', '--base', 'main').notes).toEqual([]);
    expect([subjects(repo), changed(repo)]).toEqual([['Make b'], ['AGENTS.md', 'b.txt']]);
    expect(fileOn(repo, 'AGENTS.md')).toBe(repo.read('AGENTS.md'));
  });

  it.each(['merge', 'rebase'])('refuses a conflict with it, until a %s has settled that', (how) => {
    const repo = team({ files: list() });
    finish(repo, 'a', list({ 1: 'ours' }));
    finish(repo, 'b');
    upstream(repo, (other) => other.commit(list({ 1: 'theirs' })));
    const { code, stderr } = repo.harness('pr');
    expect([code, repo.git('branch', '--list', BRANCH)]).toEqual([1, '']);
    expect(stderr).toContain('Task a conflicts with origin/main in list.txt');
    repo.exec('git', [how, 'origin/main']);
    repo.write(list({ 1: 'both' })).sh(`git add list.txt; GIT_EDITOR=true git ${how} --continue`);
    expect(repo.json('pr').leftOut).toEqual([]);
    expect([subjects(repo), fileOn(repo, 'list.txt')]).toEqual([['Make a', 'Make b'], list({ 1: 'both' })['list.txt']]);
  });

  it('is not taken for a rebased task, where its commit has the same author, second, subject and file', () => {
    const repo = team({ files: list() });
    repo.env.GIT_AUTHOR_DATE = new Date().toISOString();
    finish(repo, 'a', list({ 1: 'ours' }));
    upstream(repo, (other) => other.commit(list({ 1: 'theirs' })));
    repo.exec('git', ['rebase', 'origin/main']);
    repo.write(list({ 1: 'both' })).sh('git add list.txt; GIT_EDITOR=true git rebase --continue');
    expect(repo.git('log', '--format=%at %s', '-2', '--', 'list.txt')).toMatch(/^(.*)\n\1$/);
    expect(repo.json('pr')).toMatchObject({ leftOut: [], tasks: [{ id: 'a' }] });
    expect(fileOn(repo, 'list.txt')).toBe(list({ 1: 'both' })['list.txt']);
  });

  it('lies, without a remote, before a first task that was undone', () => {
    const repo = project();
    const start = repo.head();
    finish(repo, 'a');
    finish(repo, 'b');
    repo.must('undo', 'a');
    expect(repo.json('pr')).toMatchObject({ base: { commit: start }, tasks: [{ id: 'b' }], leftOut: [] });
  });

  it('is found without a remote, and says how', () => {
    const repo = project({ tasks: ['a'] });
    const start = repo.head();
    finish(repo, 'a');
    expect(repo.json('pr')).toMatchObject({
      base: { commit: start },
      notes: [expect.stringContaining('your last commit before the first task')],
    });
    repo.git('switch', '-qc', 'work');
    finish(repo, 'b');
    expect(repo.json('pr')).toMatchObject({ base: { name: 'main' }, tasks: [{ id: 'b' }] });
    repo.addRemote();
    expect(repo.json('pr').notes[0]).toContain('The base is origin/main, going by its name');
    expect(repo.harness('pr', '--base', 'nowhere')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('nowhere'),
    });
  });
});
