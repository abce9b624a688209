import { spawn, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join, resolve } from 'node:path';
import { noteYes } from '../../src/plan/approvals';
import { projectAt } from '../../src/plan/project';
import { itemsOf } from '../../src/run/approval';
import { settingsFaults, viewOf } from '../../src/store/view';
import { identify, isAlive } from '../../src/system/process/liveness';
import { findShell } from '../../src/system/process/programs';

export const PLUGIN = resolve(__dirname, '../..');
export const HARNESS = join(PLUGIN, 'bin/harness');
export const IS_WINDOWS = process.platform === 'win32';

/** Where node, git and the usual tools are. Outside Linux they have no fixed place. */
const SYSTEM_PATH = process.platform === 'linux' ? ['/usr/local/bin', '/usr/bin', '/bin'] : [process.env.PATH];

/** Windows has its own names for these folders, and its programs do not start without the rest. */
function windowsVariables({ HOME, TMPDIR }) {
  const { SystemRoot, ComSpec, PATHEXT } = process.env;
  return { SystemRoot, ComSpec, PATHEXT, USERPROFILE: HOME, TEMP: TMPDIR, TMP: TMPDIR };
}

export const scratch = () => realpathSync.native(mkdtempSync(join(process.env.HARNESS_SCRATCH ?? tmpdir(), 's-')));

/** A real git repository in a scratch folder, with an environment built from nothing. */
export class Repo {
  constructor(name = 'project', base = scratch()) {
    this.base = base;
    this.dir = join(base, name);
    this.env = {
      PATH: [dirname(process.execPath), ...SYSTEM_PATH].join(delimiter),
      HOME: join(base, 'home'),
      TMPDIR: join(base, 'tmp'),
      LANG: 'C.UTF-8',
      GIT_CONFIG_NOSYSTEM: '1',
    };
    if (IS_WINDOWS) Object.assign(this.env, windowsVariables(this.env));
    for (const folder of [this.dir, this.env.HOME, this.env.TMPDIR]) mkdirSync(folder, { recursive: true });
    writeFileSync(
      join(this.env.HOME, '.gitconfig'),
      '[user]\nname = Test\nemail = test@example.com\n[init]\ndefaultBranch = main\n[gc]\nauto = 0\n',
    );
  }

  /** The same environment in another folder. */
  at(path) {
    return Object.assign(Object.create(Repo.prototype), this, { dir: resolve(this.dir, path) });
  }

  exec(program, args, { input = '', env, timeout } = {}) {
    const { status, stdout, stderr, signal } = spawnSync(program, args, {
      cwd: this.dir,
      env: { ...this.env, ...env },
      input,
      timeout,
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
    });
    return { code: status, signal, stdout, stderr, out: stdout + stderr };
  }

  /** Starts a process. `done` resolves with its result, and `output()` is what it has printed so far. */
  spawn(program, args, { env, input = '', detached } = {}) {
    const child = spawn(program, args, { cwd: this.dir, env: { ...this.env, ...env }, detached });
    let out = '';
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (out += chunk));
    child.stdin.on('error', () => {}).end(input);
    const done = new Promise((finish) => child.on('close', (code) => finish({ code, out })));
    return { child, done, output: () => out };
  }

  harness(...args) {
    const options = typeof args.at(-1) === 'object' ? args.pop() : {};
    return this.exec(process.execPath, [HARNESS, ...args], options);
  }

  /** A harness command that must succeed. */
  must(...args) {
    return succeeded(this.harness(...args));
  }

  json(...args) {
    return JSON.parse(this.harness(...args, '--json').stdout);
  }

  git(...args) {
    return succeeded(this.exec('git', args));
  }

  sh(script) {
    return succeeded(this.exec(IS_WINDOWS ? findShell() : 'bash', ['-ec', script]));
  }

  /** Writes files; `null` deletes one. */
  write(files) {
    for (const [name, content] of Object.entries(files)) {
      const path = resolve(this.dir, name);
      mkdirSync(dirname(path), { recursive: true });
      if (content === null) rmSync(path, { recursive: true, force: true });
      else writeFileSync(path, content);
    }
    return this;
  }

  commit(files, message = 'Work') {
    this.write(files);
    this.git('add', '-A', '--', ...Object.keys(files));
    this.git('commit', '-q', '-m', message, '--', ...Object.keys(files));
    return this.head();
  }

  read(name) {
    return readFileSync(resolve(this.dir, name), 'utf8');
  }

  has(name) {
    return existsSync(resolve(this.dir, name));
  }

  head() {
    return this.git('rev-parse', 'HEAD');
  }

  dirty() {
    return this.git('status', '--porcelain');
  }

  task(id) {
    return this.json('show', id);
  }

  statuses() {
    return Object.fromEntries(this.json('list').map(({ id, status }) => [id, status]));
  }

  trailers(revision = 'HEAD') {
    return this.git('log', '--reverse', '--format=%(trailers:key=Harness-Task,valueonly)', revision)
      .split('\n')
      .filter(Boolean);
  }

  configure(changes) {
    const settings = { ...JSON.parse(this.read('.harness/harness.json')), ...changes };
    this.commit({ '.harness/harness.json': `${JSON.stringify(settings, null, 2)}\n` }, 'Configure');
    return this.approve();
  }

  /** What `harness plan --yes` does, without its process. Settings that cannot be read have nothing to approve. */
  approve() {
    const view = viewOf(projectAt(this.dir));
    if (settingsFaults(view).length === 0) noteYes(view.home, itemsOf(view, view.plan().tasks));
    return this;
  }

  /** Adds a bare remote called origin. */
  addRemote() {
    const remote = this.at('../remote.git');
    this.git('init', '-q', '--bare', remote.dir);
    this.git('remote', 'add', 'origin', remote.dir);
    this.git('push', '-q', '-u', 'origin', 'main');
    return remote;
  }

  clone(name, ...options) {
    this.git('clone', '-q', ...options, `file://${this.dir}`, join(this.base, name));
    return this.at(join(this.base, name));
  }
}

function succeeded({ code, out, stdout }) {
  if (code !== 0) throw new Error(`exit ${code}: ${out}`);
  return stdout.trimEnd();
}

/** A task that is done once `<id>.txt` exists. */
export const fileTask = (id, fields) => ({ id, title: `Make ${id}`, checks: [`test -f ${id}.txt`], ...fields });

/** A harness project with these files, settings and tasks, all committed and approved. A task given as an id is a `fileTask`. */
export function project({ name, files, tasks = [], ...settings } = {}) {
  const repo = new Repo(name);
  repo.git('init', '-q');
  repo.write({
    'README.md': '# Demo\n',
    ...files,
    '.harness/harness.json': `${JSON.stringify({ version: 1, gates: [], ...settings }, null, 2)}\n`,
    '.gitattributes': 'claude-progress.txt merge=union\n',
  });
  if (tasks.length > 0)
    repo.must('import', '-', {
      input: JSON.stringify(tasks.map((task) => (typeof task === 'string' ? fileTask(task) : task))),
    });
  repo.git('add', '-A');
  repo.git('commit', '-qm', 'First');
  return repo.approve();
}

export async function until(condition, what = 'a condition') {
  for (let tries = 0; tries < 1600; tries++) {
    if (await condition()) return;
    await new Promise((resume) => setTimeout(resume, 50));
  }
  throw new Error(`Gave up waiting for ${what}`);
}

export function isRunning(pid) {
  if (IS_WINDOWS) return isAlive(identify(Number(pid)));
  return /^[^Z]/.test(spawnSync('ps', ['-o', 'stat=', '-p', String(pid).trim()], { encoding: 'utf8' }).stdout.trim());
}

/** The file of a spec with these requirements, numbered from R1. */
export const specFile = (...texts) => ({
  '.harness/spec.md': `> Keep my NOTES.\n\n## Requirements\n\n${texts.map((text, at) => `- R${at + 1}: ${text}\n`).join('')}`,
});

export const states = (repo) => Object.fromEntries(repo.json('spec').map(({ id, state }) => [id, state]));
