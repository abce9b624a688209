// Installs what is missing: the packages, bubblewrap, and with --tests the programs that the tests start. It runs
// before any package is there, so it is plain JavaScript.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { findChromium } from './find-chromium.mjs';

const INSTALLED = 'node_modules/.installed-lockfile';
const PACKAGE_MANAGERS = [
  {
    install: 'apt-get install -y -qq',
    refresh: 'apt-get update -qq',
    ps: 'procps',
    chromium: 'chromium',
    bwrap: 'bubblewrap',
  },
  { install: 'dnf install -y', ps: 'procps-ng', chromium: 'chromium', bwrap: 'bubblewrap' },
  { install: 'pacman -S --noconfirm', ps: 'procps-ng', chromium: 'chromium', bwrap: 'bubblewrap' },
  { install: 'brew install --cask', asUser: true, chromium: 'google-chrome' },
];

const has = (program) => !spawnSync(program, ['--version'], { stdio: 'ignore' }).error;

function stop(message) {
  console.error(message);
  process.exit(1);
}

function run(command) {
  console.error(`$ ${command}`);
  const { status } = spawnSync(command, { shell: true, stdio: 'inherit' });
  if (status !== 0) stop('That command failed. Run it yourself, then try again.');
}

function installPackages() {
  const lockfile = readFileSync('pnpm-lock.yaml');
  if (existsSync(INSTALLED) && readFileSync(INSTALLED).equals(lockfile)) return;
  run('npx --yes pnpm@10 install --frozen-lockfile --prod=false --config.confirmModulesPurge=false');
  writeFileSync(INSTALLED, lockfile);
}

function installPrograms(isForTests) {
  const lacksBubblewrap = process.platform === 'linux' && !has('bwrap');
  const lacksPs = isForTests && process.platform !== 'win32' && !has('ps');
  const missing = [lacksBubblewrap && 'bwrap', lacksPs && 'ps', isForTests && !findChromium() && 'chromium'].filter(
    Boolean,
  );
  if (missing.length === 0) return;
  const need = `This needs ${missing.join(' and ')}`;
  const manager = PACKAGE_MANAGERS.find(
    (candidate) => missing.every((name) => candidate[name]) && has(candidate.install.split(' ')[0]),
  );
  if (!manager) stop(`${need}. Install what is missing, then try again.`);
  console.error(`${need}, which the system's package manager will now install.`);
  const sudo = manager.asUser || process.getuid?.() === 0 ? '' : 'sudo ';
  if (manager.refresh) run(sudo + manager.refresh);
  run(`${sudo}${manager.install} ${missing.map((name) => manager[name]).join(' ')}`);
}

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
installPackages();
installPrograms(process.argv.includes('--tests'));
