import { symlinkSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { findProgram } from '../../src/system/process/programs';
import { runCommand } from '../../src/system/process/run-command';
import { fileTask, project, Repo } from '../support/repo';
import { byHand, gate } from '../support/stub';

const onLinux = describe.runIf(process.platform === 'linux');
const CODE = 'function double(n) {\n  return n * 2;\n}\nmodule.exports = { double };\n';
const testOf = (more = '') =>
  `const { double } = require('./a.js');\n${more}\nrequire('assert').equal(double(2), 4);\n`;
const withTask = (more) => project({ tasks: [fileTask('a', { checks: ['node a.test.js'] })], ...more });
const outcomes = (repo) => repo.task('a').proof.experiments.map(({ outcome }) => outcome);

onLinux('a confined command', () => {
  const repo = new Repo().write({ '.git/HEAD': '', '../outside/file': 'mine', '../scratch/.keep': '' });
  const run = (command, env = {}) => {
    const confinedTo = {
      writable: repo.dir,
      scratch: join(repo.base, 'scratch'),
      readable: [],
      hidden: join(repo.base, 'outside'),
    };
    return runCommand(command, {
      cwd: repo.dir,
      timeout: 60,
      log: join(repo.base, 'log'),
      env,
      mask: String,
      confinedTo,
    });
  };

  it('writes in its checkout and its scratch folder, and nowhere else', async () => {
    const { output } = await run(
      'touch here ~/there /tmp/t && echo wrote; echo x > ../outside/file; echo x > ../beside; echo x > .git/HEAD',
    );

    expect([output, repo.has('here'), repo.has('../scratch/there')]).toEqual([
      expect.stringContaining('wrote'),
      true,
      true,
    ]);
    expect([repo.read('../outside/file'), repo.has('../beside'), repo.read('.git/HEAD')]).toEqual(['mine', false, '']);
  });

  it("reads none of the user's files or variables", async () => {
    repo.write({ '../home/key': 'mine' });
    const { output } = await run('cat ../home/key ../outside/file 2>/dev/null; echo "[$ANY_NAME]"', {
      ANY_NAME: 'plain',
    });

    expect(output).toBe('[]\n');
  });

  it("has a loopback of its own, and reaches no server of the user's by port or by socket file", async () => {
    const [byPort, byFile] = [createServer((peer) => peer.end()), createServer((peer) => peer.end())];
    await new Promise((done) => byPort.listen(0, '127.0.0.1', done));
    await new Promise((done) => byFile.listen(join(repo.base, 'socket'), done));
    const connect = (target) => run(`node -e "net.connect(${target}).on('connect', () => process.exit())"`);
    const own = run(
      `node -e "const s = net.createServer().listen(0, '127.0.0.1', () => net.connect(s.address().port, '127.0.0.1', process.exit))"`,
    );
    const codes = [
      await own,
      await connect(`${byPort.address().port}, '127.0.0.1'`),
      await connect(`'${repo.base}/socket'`),
    ];
    for (const server of [byPort, byFile]) server.close();

    expect(codes.map(({ exitCode }) => exitCode)).toEqual([0, 1, 1]);
  });
});

onLinux('experiments', () => {
  it("delete none of the user's files when a clean-up function is broken", () => {
    const repo = withTask({ files: { '.gitignore': '.env\n' } });
    repo.write({ '.env': `UPLOADS=${repo.base}/uploads\n`, '../uploads/contract.pdf': 'only copy' });
    const code = `const fs = require('fs');
function isExpired(name) {
  return name.endsWith('.expired');
}
exports.isExpired = isExpired;
exports.prune = (folder) => { for (const name of fs.readdirSync(folder)) if (isExpired(name)) fs.unlinkSync(folder + '/' + name); };`;
    const test = `const { prune, isExpired } = require('./a.js'), fs = require('fs');
const folder = /UPLOADS=(.*)/.exec(fs.readFileSync('.env', 'utf8'))[1];
fs.mkdirSync(folder, { recursive: true });
prune(folder);
require('assert').equal(isExpired('a.pdf'), false);`;

    expect([byHand(repo, 'a', { 'a.js': code, 'a.test.js': test }).code, repo.read('../uploads/contract.pdf')]).toEqual(
      [0, 'only copy'],
    );
    expect(outcomes(repo)).toContain('failed');
  });

  it('get the local settings without their secrets', () => {
    const repo = withTask({ files: { '.gitignore': '.env\ncerts\n' }, checkout: { copy: ['certs'] } });
    repo.write({ '.env': 'ZONE=Europe/Berlin\nPAY=madeUp12345678\n', 'certs/dev.key': 'private' });
    const show =
      "const fs = require('fs'), env = fs.readFileSync('.env', 'utf8'); console.log(env.includes('madeUp'), env.includes('Berlin'), fs.existsSync('certs/dev.key'));";
    byHand(repo, 'a', { 'a.js': CODE, 'a.test.js': testOf(show) });
    const printed = (folder) => repo.read(`.git/harness/logs/a/${folder}check-1.log`).trim();

    expect([printed(''), printed('unbroken-1/')]).toEqual(['true true true', 'false true false']);
  });

  it.each([
    ['init.sh builds', { 'init.sh': 'mkdir -p dist; cp a.js dist/ || true' }, {}],
    ['a gate builds', {}, { gates: gate('mkdir -p dist; cp a.js dist/ || true') }],
    ['the build builds', {}, { checkout: { build: 'mkdir -p dist; cp a.js dist/ || true' } }],
  ])('try the broken code, not what %s from the sound code', (_, files, settings) => {
    const repo = withTask({ files: { '.gitignore': 'dist\n', ...files }, ...settings });
    byHand(repo, 'a', { 'a.js': CODE, 'a.test.js': testOf().replace('./a.js', './dist/a.js') });

    expect([repo.task('a').proved, outcomes(repo).at(-1)]).toEqual([true, 'failed']);
  });

  it('are skipped, with the reason and a review due, if the unbroken checks need what confinement takes away', () => {
    const repo = withTask().write({ '../outside': '' });
    const needy = testOf(`require('fs').readFileSync('${repo.base}/outside');`);

    expect(byHand(repo, 'a', { 'a.js': CODE, 'a.test.js': needy }).stdout).toMatch(
      /unproved.*fails on the unbroken code too/s,
    );
    expect([new Set(outcomes(repo)), repo.task('a').proof.verdict]).toEqual([new Set(['skipped']), 'not-reviewed']);
  });

  it('are skipped without bubblewrap, and the proof and the doctor say what to install', () => {
    const repo = withTask({ gates: gate('node a.test.js') }).write({ '../bin/.keep': '' });
    for (const name of ['git', 'bash', 'sh', 'node', 'ps'])
      symlinkSync(findProgram(name), join(repo.base, 'bin', name));
    repo.env = { ...repo.env, PATH: join(repo.base, 'bin') };
    byHand(repo, 'a', { 'a.js': CODE, 'a.test.js': testOf() });
    const advice = expect.stringContaining('apt install bubblewrap');

    expect(repo.task('a').proof).toMatchObject({ verdict: 'not-reviewed', doubts: [advice] });
    expect([repo.harness('doctor').stdout, repo.json('doctor', '--gates').gates]).toMatchObject([
      advice,
      [{ canFail: null, detail: advice }],
    ]);
  });
});

onLinux('doctor --gates', () => {
  it('confines the broken code too', () => {
    const files = {
      'a.js': CODE,
      'a.test.js': testOf("if (double(1) !== 2) require('fs').writeFileSync(process.env.HOME + '/harmed', '');"),
    };
    const repo = project({ files, gates: gate('node a.test.js') });

    expect([repo.json('doctor', '--gates').gates[0].canFail, repo.has('../home/harmed')]).toEqual([true, false]);
  });
});
