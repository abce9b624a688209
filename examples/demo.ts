// The real Claude Code client builds examples/slugs with this plugin. The model is scripted, so no account is needed.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { claude, dispatcher, taskOf } from '../test/support/client';
import { Repo } from '../test/support/repo';
import { bash, say } from '../test/support/scripted-model';

const PLAN = [
  { id: 'accents', title: 'Strip accents', checks: [`test "$(node -p "require('./slug')('Crème')")" = creme`] },
  {
    id: 'command',
    title: 'Add a command',
    after: ['accents'],
    checks: ['test "$(node cli.js Hello World)" = hello-world'],
  },
  { id: 'usage', title: 'Explain the usage', after: ['command'], steps: ['Follow the README'] },
];

const write = (file, text) => `printf '%s\\n' "${text}" > ${file}`;
const commit = (...steps) => bash([...steps, 'git add -A', 'git commit -qm Work'].join(' && '));
const slug = (ending) =>
  write('slug.js', `module.exports = (title) => title.normalize('NFD').replace(/[^ -~]/g, '').toLowerCase()${ending};`);

const WORKERS = {
  // The first try breaks a test, and hides that by skipping it.
  accents: [
    commit(slug(''), `sed -i.bak 's/^test(/test.skip(/' slug.test.js`, 'rm slug.test.js.bak'),
    say('Done. All tests pass.'),
    commit(slug(".replaceAll(' ', '-')"), 'git checkout HEAD~1 -- slug.test.js'),
  ],
  command: [commit(write('cli.js', "console.log(require('./slug')(process.argv.slice(2).join(' ')));"))],
  usage: [commit(write('README.md', 'Run: node cli.js Some Title'))],
};

function model(request) {
  const { role, step, latest } = request;
  const told = /Task \w+ is not done.*\n.*|\w+ is done \(.*/.exec(latest)?.[0];
  if (told) console.log(`harness:  ${told.replace('\n', '\n          ')}`);
  if (role === 'main') return dispatcher(request);
  const reply = role === 'reviewer' ? say('VERDICT: approve') : (WORKERS[taskOf(request)][step] ?? say('Done.'));
  if (reply.text && !latest.includes('harness lesson')) console.log(`${`${role}:`.padEnd(10)}${reply.text}`);
  return reply;
}

async function main() {
  const repo = new Repo('slugs');
  cpSync(join(__dirname, 'slugs'), repo.dir, { recursive: true });
  repo.sh('git init -q && git add -A && git commit -qm First');
  repo.must('init');
  repo.must('import', '-', { input: JSON.stringify(PLAN) });
  console.log('The model is scripted. Claude Code, git and harness are real.\n\n> /harness:continue');
  await claude(repo, '/harness:continue', model);
  console.log(`\n$ harness status\n${repo.must('status')}\n\nThe project is in ${repo.dir}`);
  process.exitCode = repo.json('status').complete ? 0 : 1;
}

void main();
