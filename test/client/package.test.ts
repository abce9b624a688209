import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { validateWorkflow } from '@action-validator/core';
import { expect, it } from 'vitest';
import { claude } from '../support/client';
import { freshCopy, install, pluginCommand } from '../support/install';
import { PLUGIN, project, Repo } from '../support/repo';
import { say } from '../support/scripted-model';
import { Session } from '../support/session';

const filesIn = (folder) =>
  readdirSync(join(PLUGIN, folder), { recursive: true })
    .filter((name) => /\.(md|yml)$/.test(name))
    .map((name) => join(folder, name));
const read = (file) => readFileSync(join(PLUGIN, file), 'utf8');

it.each([[[]], [['--profile', 'directory']]])('passes strict validation %j', (options) => {
  const repo = new Repo();
  const { dir } = freshCopy(repo);

  for (const target of [dir, join(dir, '.claude-plugin/plugin.json')])
    expect(pluginCommand(repo, 'validate', target, '--strict', ...options)).toContain('passed');
});

it('installs at project scope with no package, in under 3 MB and 400 always-on tokens', async () => {
  const repo = project({ tasks: ['a'] });
  install(repo, 'project');
  const installed = repo.at('../home/.claude/plugins/cache');
  const { requests } = await claude(repo, 'Hello', () => say('Hello.'), []);

  expect(JSON.parse(repo.read('.claude/settings.json')).enabledPlugins).toEqual({ 'harness@harness': true });
  expect(requests[0].all).toContain('harness: 0/1 tasks done');
  expect(installed.sh('find . -name node_modules')).toBe('');
  expect(Number(installed.sh('find . -type f -exec cat {} + | wc -c'))).toBeLessThan(3_000_000);
  expect(Number(/Always-on:\s*~?(\d+) tok/.exec(pluginCommand(repo, 'details', 'harness'))[1])).toBeLessThanOrEqual(
    400,
  );
});

it.each([
  ['a packed tarball', (source) => join(source.dir, source.sh('npm pack --silent'))],
  [
    'a git URL',
    (source) =>
      source.sh('git init -q && git add -A && git commit -qm All && git clone -q . ../published') ||
      `git+file://${source.base}/published`,
  ],
])('installs the command from %s, offline', (_, publish) => {
  const repo = project();
  const result = repo.exec('npm', [
    'install',
    '--global',
    '--offline',
    '--prefix',
    '../global',
    publish(freshCopy(repo)),
  ]);

  expect(result).toMatchObject({ code: 0, stdout: expect.stringContaining('added 1 package') });
  expect(repo.sh('../global/bin/harness rules add audit-log && ../global/bin/harness status')).toContain(
    'No tasks yet',
  );
  expect(new Session(repo, { PATH: `${repo.base}/global/bin:${repo.env.PATH}` }).start().context).not.toContain(
    'Another program',
  );
});

it('gives the plugin and the package one version', () => {
  expect(JSON.parse(read('.claude-plugin/plugin.json')).version).toBe(JSON.parse(read('package.json')).version);
});

it('names only commands and options that exist, in prompts and docs', () => {
  const repo = new Repo();
  const text = ['README.md', ...['commands', 'agents', 'skills', 'templates', 'docs', 'examples'].flatMap(filesIn)]
    .map(read)
    .join('\n');
  const calls = [...text.matchAll(/(?:`|\(|^ *)harness ((?:rules|context|docs) [a-z]+|[a-z]+)([^`\n)#]*)/gm)].filter(
    (call) => /^[`(]/.test(call[0]) || /--/.test(call[2]),
  );
  const help = new Map(
    [...new Set(calls.map(([, name]) => name))].map((name) => [name, repo.must(...name.split(' '), '--help')]),
  );

  for (const [, name, rest] of calls) {
    for (const expected of [
      `Usage: harness ${name}`,
      ...(rest.replace(/"[^"]*"|'[^']*'/g, '').match(/--[a-z-]+/g) ?? []),
    ])
      expect(help.get(name)).toContain(expected);
  }
});

it('pre-approves no subcommand that can add a command', () => {
  const approved =
    filesIn('commands')
      .map((file) => /^allowed-tools:.*/m.exec(read(file))?.[0])
      .join() + project().json('plan').permissions;

  expect(approved).not.toMatch(/harness"?[ :](\*|init|add|import|run|rules (add|enable|\*)|plan \*)/);
});

it.each(filesIn('examples').filter((file) => file.endsWith('.yml')))('ships a valid workflow in %s', (file) => {
  expect(validateWorkflow(read(file)).errors).toEqual([]);
});
