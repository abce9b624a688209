import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { lockCheckout, taskFile } from '../../src/checkout/location';
import { HARNESS, PLUGIN, Repo, until } from '../support/repo';
import { running, Session } from '../support/session';
import { snapshot } from '../support/snapshot';
import { byHand, executable, HONEST, runWith } from '../support/stub';
import { openTerminal } from '../support/terminal';

const LOCAL = '.claude/settings.local.json';
const PRODUCT = /\ba\.txt"?$/;
const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
const link = (repo, path, target) => symlinkSync(target, join(repo.dir, path));

function repository(files = {}, name = 'project') {
  const repo = new Repo(name);
  repo.git('init', '-q');
  repo.commit({ 'README.md': '# Demo\n', ...files }, 'First');
  return repo;
}

function install(repo, gate = 'true', { grants = true } = {}) {
  repo.must('init', '--git-hook', '--gate', `test=${gate}`);
  repo.must('add', 'Make a', '--id', 'a', '--check', 'test -f a.txt');
  if (grants) repo.must('plan', '--grant');
  return repo;
}

/** As if another clone, or an earlier release, had set the project up. */
const forget = (repo) => repo.write({ [`${repo.git('rev-parse', '--git-common-dir')}/harness/originals.json`]: null });
const uninstall = (repo) => repo.must('uninstall', '--yes');
const savedIn = (out) => /What no commit held is in (.*)/.exec(out)[1];

const THEIR_FILES = {
  'AGENTS.md': '\ufeff# Agents\r\n\r\nBe kind.',
  'CLAUDE.md': utf16('Mine\r\n'),
  '.gitattributes': '/init.sh text eol=lf\n*.png binary',
  '.prettierignore': '',
  'init.sh': '#!/bin/sh\necho mine\n',
  'claude-progress.txt': '2020-01-01T00:00:00Z my own entry\nNo line end',
  '.harness/pipeline.yaml': 'theirs: true\n',
  '.harness/spec.md': 'Of another tool\n',
  '.harness/rules/theirs.md': '---\nevent: stop\nenabled: false\n---\n',
};
const PRETTIER = ': prettier --config x';

const KINDS = {
  'a plain repository': () => repository(),
  'files of the same names, with CRLF, a BOM, UTF-16 and no final newline': () => repository(THEIR_FILES),
  'empty files and folders': () => {
    const repo = repository({ 'AGENTS.md': '', 'CLAUDE.md': '\n', '.gitattributes': '', 'claude-progress.txt': '' });
    repo.sh('mkdir .claude .harness; rm -r .git/hooks .git/info');
    return repo;
  },
  'links, within the repository and out of it': () => {
    const repo = repository({ 'docs/agents.md': 'Ours' }).write({ '../shared': '* text\n', '../hook': '#!/bin/sh\n' });
    link(repo, 'AGENTS.md', 'docs/agents.md');
    link(repo, 'CLAUDE.md', 'AGENTS.md');
    link(repo, '.prettierignore', '../shared');
    link(repo, '.git/hooks/pre-push', '../../../hook');
    repo.sh('git add -A; git commit -qm Link');
    return repo;
  },
  'staged and unstaged changes of the user': () => {
    const repo = repository({ 'AGENTS.md': 'One\n', 'b.txt': '1' }).write({ 'AGENTS.md': 'Two\n', 'b.txt': '2' });
    repo.git('add', '-A');
    return repo.write({ 'AGENTS.md': 'Three', 'b.txt': '3', 'CLAUDE.md': 'Untracked' });
  },
  'core.autocrlf': () => {
    const repo = repository({ 'AGENTS.md': 'One\n' });
    repo.sh('git config core.autocrlf true; rm AGENTS.md; git checkout -q .');
    return repo;
  },
  'a subfolder with an odd name, on a detached HEAD': () => {
    const repo = repository({ 'äpp [1]/AGENTS.md': 'Mine' }, 'my repö');
    repo.git('checkout', '-q', '--detach');
    return repo.at('äpp [1]');
  },
  'a linked worktree': () => {
    const repo = repository();
    repo.git('worktree', 'add', '-q', '../linked');
    return repo.at('../linked');
  },
  'a shell hook that was switched off, and permissions of the same kind': () =>
    repository().write({
      '.git/hooks/pre-push': '#!/bin/bash\necho mine',
      '.git/info/exclude': '*.bak',
      [LOCAL]: '\ufeff{\r\n\t"permissions": {"allow": ["Bash(git add *)", /* why */ "Bash(mkdir *)"]}\r\n}',
    }),
  'a hook in another language': () => executable(repository(), '.git/hooks/pre-push', '#!/usr/bin/env node\n'),
  husky: () => {
    const repo = repository({ '.husky/pre-push': 'npm test\n' }).write({
      '.husky/_/.gitignore': '*',
      '.husky/_/h': '',
    });
    repo.git('config', 'core.hooksPath', '.husky/_');
    return repo;
  },
};

describe('leaves only the product work, byte for byte', () => {
  it.each(Object.keys(KINDS))('with %s', (kind) => {
    const repo = KINDS[kind]();
    const before = snapshot(repo);
    install(repo, PRETTIER);
    expect(byHand(repo).out).toContain('done');
    uninstall(repo);

    expect(snapshot(repo, PRODUCT)).toEqual(before);
    expect(repo.git('show', 'HEAD:./a.txt')).toBe('a');
  });

  it('after an unattended run that shared its plan through a remote', () => {
    const repo = repository();
    repo.addRemote();
    const before = snapshot(repo, /^remote\.git/);
    install(repo).must('rules', 'add', 'audit-log');
    repo.must('lesson', '--symptom', 'It fails', '--cause', 'A typo', '--prevention', 'Read');
    expect(runWith(repo, HONEST, ['--remote', 'origin']).code).toBe(0);
    repo.git('update-ref', 'refs/harness/seen/b', 'HEAD');
    repo.must('report');
    uninstall(repo);

    expect(snapshot(repo, /^remote\.git|\ba\.txt$/)).toEqual(before);
  });

  it.each([
    ['files of ours', {}],
    ["files of the user's", THEIR_FILES],
  ])('from history alone, with %s', (_, files) => {
    const repo = repository(files).write({
      [LOCAL]: '{\n  "permissions": {\n    "allow": [\n      "Bash(git add *)",\n      "Bash(rm *)"\n    ]\n  }\n}\n',
    });
    const before = snapshot(repo);
    byHand(install(repo, PRETTIER, { grants: false }));
    uninstall(forget(repo));

    expect(snapshot(repo, PRODUCT)).toEqual(before);
  });

  it('but for permission rules that nothing records, whose file it names', () => {
    const repo = install(repository());
    const rules = repo.read(LOCAL);

    expect(uninstall(forget(repo))).toContain(`${LOCAL}: nothing records which of its rules are ours`);
    expect([repo.read(LOCAL), repo.git('status', '--porcelain')]).toEqual([rules, '']);
  });

  it('when the settings cannot be read, and the plan is gone from the disk', () => {
    const repo = repository();
    const before = snapshot(repo);
    install(repo).commit({ '.harness/harness.json': '{ "gates": [' });
    uninstall(repo.write({ '.harness/tasks': null }));

    expect(snapshot(repo)).toEqual(before);
  });

  it('when it is killed at any step and repeated', () => {
    const repo = repository({ 'AGENTS.md': 'Mine', '.harness/spec.md': 'Theirs' });
    const before = snapshot(repo);
    install(repo).write({ '.harness/aim.md': 'An aim\n' });
    repo.sh('git add -A; git commit -qm Plan; cp -a . ../tmp/installed');
    const preload = ['--require', join(PLUGIN, 'test/support/fault.cjs'), HARNESS, 'uninstall', '--yes'];
    let at = 1;
    for (; repo.exec(process.execPath, preload, { env: { FAULT: 'kill', FAULT_AT: `${at}` } }).signal; at++) {
      uninstall(repo);
      expect(snapshot(repo, /^tmp\/installed/), `killed at step ${at}`).toEqual(before);
      repo.sh('find . -mindepth 1 -delete; cp -a ../tmp/installed/. .');
    }

    expect(at).toBeGreaterThan(10);
  }, 900_000);
});

describe('loses nothing', () => {
  it('of what the user wrote around our parts, and keeps it as staged or unstaged as it was', () => {
    const repo = install(repository({ 'AGENTS.md': 'Old' }));
    const around = (file, head, tail) => ({ [file]: head + repo.read(file) + tail });
    repo.commit({ ...around('AGENTS.md', '', 'Committed\n'), ...around('.gitattributes', '', '*.png binary\n') });
    repo.write(around('AGENTS.md', 'Staged\n', '')).git('add', 'AGENTS.md');
    repo.write({
      ...around('AGENTS.md', '', 'Unstaged\n'),
      ...around('claude-progress.txt', '', 'By hand\n'),
      ...around('.git/hooks/pre-push', '', 'echo mine\n'),
      ...around('.git/info/exclude', '', '*.bak\n'),
      [LOCAL]: repo.read(LOCAL).replace('"Bash(git mv *)",', '$&\n      // Mine\n      "Bash(docker *)",'),
    });
    uninstall(repo);

    expect([repo.git('show', 'HEAD:AGENTS.md'), repo.git('show', ':AGENTS.md'), repo.read('AGENTS.md')]).toEqual([
      'Old\nCommitted',
      'Staged\nOld\nCommitted',
      'Staged\nOld\nCommitted\nUnstaged\n',
    ]);
    expect(
      ['.gitattributes', 'claude-progress.txt', '.git/hooks/pre-push', LOCAL].map((file) => repo.read(file)),
    ).toEqual([
      '*.png binary\n',
      'By hand\n',
      '#!/bin/sh\necho mine\n',
      '{\n  "permissions": {\n    "allow": [\n      // Mine\n      "Bash(docker *)"\n    ]\n  }\n}\n',
    ]);
    expect(repo.read('.git/info/exclude')).toMatch(/# \*~\n\*\.bak\n$/);
  });

  it('of the settings that Claude Code added beside our rules', () => {
    const repo = install(repository());
    uninstall(repo.write({ [LOCAL]: JSON.stringify({ ...JSON.parse(repo.read(LOCAL)), model: 'opus' }) }));

    expect(repo.read(LOCAL)).toBe('{"model":"opus"}');
  });

  it('that no commit holds', () => {
    const rule = '---\nevent: bash\npattern: sudo\n---\nNo.\n';
    const repo = install(repository());
    repo.commit({ '.harness/spec.md': 'First\n', '.harness/rules/old.md': rule });
    const written = {
      '.harness/spec.md': 'Second\n',
      '.harness/rules/new.md': rule,
      '.harness/notes/db.md': '# The database\n',
      '.harness/tasks/list.txt': 'Of another tool\n',
      'init.sh': `${repo.read('init.sh')}make\n`,
    };
    const task = `${repo.read('.harness/tasks/a.md')}More words\n`;
    const out = uninstall(repo.write({ ...written, '.harness/tasks/a.md': task, '.git/harness/kept/a/db': 'Data' }));

    for (const [file, text] of Object.entries(written)) {
      expect(repo.read(file)).toBe(text);
      expect(out.split('Left:')[1]).toContain(file);
    }
    expect([repo.has('.harness/rules/old.md'), repo.has('.harness/tasks/a.md')]).toEqual([false, false]);
    expect(['.harness/tasks/a.md', 'kept/a/db'].map((file) => repo.read(join(savedIn(out), file)))).toEqual([
      task,
      'Data',
    ]);
  });

  it('of what was written between our markers', () => {
    const repo = install(repository());
    const edited = repo.read('AGENTS.md').replace('## Rules', '$&\n\nMine');

    expect(repo.read(join(savedIn(uninstall(repo.write({ 'AGENTS.md': edited }))), 'AGENTS.md'))).toBe(edited);
  });

  it('of a plan that git ignores', () => {
    const repo = repository({ '.gitignore': '.harness/\nclaude-progress.txt\ninit.sh\nCLAUDE.md\n' });
    const before = snapshot(repo);
    byHand(install(repo));
    const saved = repo.at(savedIn(uninstall(repo)));

    expect(snapshot(repo, /harness-saved|\ba\.txt$/)).toEqual(before);
    expect(saved.read('.harness/tasks/a.md') + saved.read('claude-progress.txt')).toMatch(/status: done[\s\S]*done a/);
  });

  it("of a killed run's work, and names the branches that hold some", async () => {
    const repo = install(repository());
    repo.git('branch', 'harness/blocked/merged');
    const worker = 'head -1 >/dev/null; echo draft > a.txt; echo data > x.db; echo $$ > ~/pid; sleep 600';
    executable(repo, '../stub', `#!/bin/bash\n${worker}\n`).commit({ '.gitignore': '*.db\n' });
    const run = repo.spawn(process.execPath, [HARNESS, 'run', '--claude', join(repo.base, 'stub')]);
    await until(() => repo.has('../home/pid'));
    expect(repo.harness('uninstall', '--yes')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('A run is on'),
    });
    run.child.kill('SIGKILL');
    await run.done;
    const out = uninstall(repo);

    expect(out).toContain('the branch harness/unfinished/a: it has unmerged work');
    expect(repo.git('branch', '--list', 'harness/*').trim()).toBe('harness/unfinished/a');
    expect(repo.git('show', 'harness/unfinished/a:a.txt')).toBe('draft');
    expect([repo.read(join(savedIn(out), 'kept/a/x.db')), repo.has('../home/.cache/harness')]).toEqual([
      'data\n',
      false,
    ]);
  });
});

describe('leaves to others', () => {
  it('what another project of the repository needs, also when it is repeated', () => {
    const outer = repository({ 'app/README.md': '' });
    const empty = snapshot(outer);
    byHand(install(outer));
    const before = snapshot(outer, /home\/\.cache/);
    const inner = outer.at('app').write({ '.harness/harness.json': '{}' });
    inner.must('init', '--git-hook');
    uninstall(inner);

    expect(uninstall(inner)).toContain('nothing to remove');
    expect(snapshot(outer, /home\/\.cache/)).toEqual(before);
    uninstall(outer);
    expect(snapshot(outer, PRODUCT)).toEqual(empty);
  });

  it('what another worktree shares, until it is uninstalled there too', () => {
    const repo = install(repository());
    repo.git('worktree', 'add', '-q', '../linked');

    expect(uninstall(repo)).toContain('uninstall there too');
    expect([repo.has('.harness'), repo.has('.git/hooks/pre-push')]).toEqual([false, true]);
    uninstall(repo.at('../linked'));
    expect(['.git/harness', '.git/hooks/pre-push', '../linked/.harness'].filter((path) => repo.has(path))).toEqual([]);
  });

  it('their checkouts, the shared cache and a hook outside the repository', () => {
    const repo = repository();
    repo.git('config', '--global', 'core.hooksPath', join(repo.base, 'hooks'));
    const other = repo.clone('other');
    for (const each of [repo, other]) byHand(install(each));
    const theirs = other.json('checkouts');

    expect(uninstall(repo)).toMatch(/other repositories may share this hook[\s\S]*other projects use this cache/);
    expect([other.json('checkouts', '--all'), theirs.checkouts.length > 0]).toEqual([theirs, true]);
  });

  it("a folder in which the files of our names are another tool's", () => {
    const repo = repository({ ...THEIR_FILES, '.harness/harness.json': '{"agents": [], "stages": []}' });
    const before = snapshot(repo);

    expect([uninstall(repo), snapshot(repo)]).toEqual([expect.stringContaining('nothing to remove'), before]);
  });
});

describe('the command', () => {
  it('only lists without a terminal, and ends with how to remove the plugin', () => {
    const repo = install(repository({ 'AGENTS.md': 'Mine\n' }));
    const before = snapshot(repo);
    const listed = repo.must('uninstall');

    expect(snapshot(repo)).toEqual(before);
    for (const line of ['AGENTS.md: our block\n', '.harness/tasks/: 1 file', 'permission rules', 'uninstall --yes'])
      expect(listed).toContain(line);
    expect(uninstall(repo)).toContain('claude plugin uninstall harness@harness');
    expect(repo.git('log', '-1', '--format=%s')).toBe('chore(harness): uninstall');
    repo.git('revert', '--no-edit', 'HEAD');
    expect(snapshot(repo).committed).toEqual(before.committed);
  });

  it.each([
    ['\r', 'Nothing was removed', true],
    ['y\r', 'harness is removed', false],
  ])('asks on a terminal, and takes %j', async (keys, words, isThere) => {
    const repo = install(repository());
    const terminal = openTerminal(repo, [process.execPath, HARNESS, 'uninstall']);
    await terminal.shows('Go ahead? [y/N]');
    terminal.type(keys);
    await terminal.shows(words);
    await terminal.close();

    expect(repo.has('.harness')).toBe(isThere);
  });

  it('is refused to agents, during a run and during a merge, and changes nothing', () => {
    const repo = install(repository());
    const refusal = (env) => {
      const before = snapshot(repo);
      const { code, stderr } = repo.harness('uninstall', '--yes', { env });
      expect([code, snapshot(repo)]).toEqual([1, before]);
      return stderr;
    };

    for (const env of [{ CLAUDECODE: '1' }, { HARNESS_RUN: 'x' }, { CLAUDE_CODE_SESSION_ID: 'x' }])
      expect(refusal(env)).toContain('Only a person');
    expect(new Session(repo).bash('env -i harness uninstall --yes')).toMatchObject({
      decision: 'deny',
      reason: expect.stringContaining(`${HARNESS} uninstall`),
    });
    repo.write({ '.git/MERGE_HEAD': repo.head() });
    expect(refusal()).toContain('merge is in progress');
    running(repo.write({ '.git/MERGE_HEAD': null }));
    expect(refusal()).toContain('A run is on');
  });

  it('waits for a checkout that is in use, and leaves one whose work is not on record', () => {
    const repo = install(repository());
    byHand(repo);
    const [checkout] = repo.json('checkouts').checkouts;
    const release = lockCheckout(checkout);
    const { code, stderr } = repo.harness('uninstall', '--yes');
    release();

    expect([code, stderr, repo.dirty()]).toEqual([1, expect.stringContaining(`is using ${checkout}`), '']);
    repo.write({ [taskFile(checkout)]: 'b', [`${checkout}/draft`]: 'Work' });
    expect([uninstall(repo), repo.read(`${checkout}/draft`)]).toEqual([
      expect.stringContaining('may hold work'),
      'Work',
    ]);
  });

  it('leaves a folder in which the hooks start nothing, and which can be set up again', () => {
    const repo = install(repository());
    executable(repo, '../bin/node', '#!/bin/sh\necho started');
    const env = { PATH: `${repo.base}/bin:${repo.env.PATH}`, CLAUDE_PLUGIN_ROOT: PLUGIN };
    const hook = () => repo.exec('sh', [join(PLUGIN, 'hooks/enter.sh')], { env }).out;

    expect(hook()).toBe('started\n');
    uninstall(repo);
    expect([hook(), repo.harness('status').code]).toEqual(['', 1]);
    expect(install(repo).statuses()).toEqual({ a: 'todo' });
  });
});
