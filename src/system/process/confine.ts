// Has the operating system confine a command. It sees the machine's programs and its own folders, and nothing else:
// what is not listed is out of reach, so a gap here makes a command fail and never lets it do harm.

import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { delimiter, dirname, isAbsolute, join } from 'node:path';
import { once } from '../collections';
import { isFolder, isWithin, realPath } from '../files/files';
import { outermost } from '../files/paths';
import { headline, lines } from '../text/text';
import { findProgram } from './programs';

export interface Bounds {
  /** The folder that it may change, apart from the `.git` in it. */
  writable: string;
  /** Stands in for the home folder. */
  scratch: string;
  readable: string[];
  /** Out of sight even if a folder of programs holds it. */
  hidden: string;
}

interface Launch {
  file: string;
  args: string[];
  env: Record<string, string | undefined>;
}

const SYSTEM = ['/usr', '/bin', '/sbin', '/lib', '/lib32', '/lib64', '/etc', '/opt', '/nix/store', '/snap', '/sys'];
/** Toolchains and their packages, without the logins that lie beside them. */
const IN_HOME = `.cargo/registry .cargo/git .rustup go/pkg .m2/repository .m2/wrapper .gradle/caches .gradle/wrapper
  .nuget/packages .gem/ruby .local/lib .local/share/uv/python .local/share/pnpm .local/share/mise .local/share/pipx
  .cache/node .cache/ms-playwright .pyenv .rbenv .asdf`.split(/\s+/);
const PLAIN_VARIABLE =
  /^(CI|NO_COLOR|LANG|LC_\w+|TZ|TERM|USER|LOGNAME|\w*PATH|HARNESS_SLOT|npm_config_yes|BASH_FUNC_bunx%%)$/;

/** Where a program's libraries are: beside its `bin`, unless that folder holds the user's own things too. */
function installationOf(folder: string, home: string): string {
  const above = dirname(folder);
  const holdsMore = isWithin(home, above) || isWithin(tmpdir(), above) || /\/\.(local|cargo)$/.test(above);
  return /\/(\.?bin|shims)$/.test(folder) && !holdsMore ? above : folder;
}

function programFolders({ env }: Launch, { writable }: Bounds): string[] {
  const home = realPath(homedir());
  const programs = [process.execPath, join(env.VIRTUAL_ENV ?? writable, 'bin/python')].map(realPath);
  const folders = [...(env.PATH?.split(delimiter) ?? []), ...programs.map(dirname)].filter(isAbsolute);
  const installations = folders
    .flatMap((folder) => [folder, realPath(folder)])
    .map((folder) => installationOf(folder, home));
  return outermost(
    [...SYSTEM, ...installations, ...IN_HOME.map((path) => join(home, path))].filter(
      (folder) =>
        existsSync(folder) && !isWithin(folder, writable) && (SYSTEM.includes(folder) || !isWithin(home, folder)),
    ),
  );
}

function withBubblewrap(launch: Launch, cwd: string, bounds: Bounds): string[] {
  const { writable, scratch, readable, hidden } = bounds;
  const asItIs = (option: string, path: string): string[] => [option, path, path];
  const mounts = [
    ['--tmpfs', '/tmp'],
    ['--bind', scratch, realPath(homedir())],
    ...programFolders(launch, bounds)
      .filter((folder) => !isWithin(folder, hidden))
      .map((folder) => asItIs('--ro-bind', folder)),
    ['--tmpfs', hidden],
    asItIs('--bind', writable),
    ...[...readable, join(writable, '.git')].map((folder) => asItIs('--ro-bind-try', folder)),
  ];
  // A mount covers what was mounted below it before.
  mounts.sort((a, b) => String(a.at(-1)).length - String(b.at(-1)).length);
  const apart = ['--unshare-all', '--die-with-parent', '--cap-drop', 'ALL', '--dev', '/dev', '--proc', '/proc'];
  return [...apart, ...mounts.flat(), '--chdir', cwd, '--'];
}

/** macOS cannot give a command a loopback of its own, so there it has no network at all. */
function withSandboxExec(launch: Launch, bounds: Bounds): string[] {
  const { writable, scratch, readable, hidden } = bounds;
  const below = (...paths: string[]): string =>
    paths.map((path) => `(subpath ${JSON.stringify(realPath(path))})`).join(' ');
  const profile = lines(
    '(version 1) (allow default) (deny network*) (deny appleevent-send) (deny signal) (allow signal (target same-sandbox))',
    '(deny mach-lookup (global-name "com.apple.SecurityServer") (global-name "com.apple.securityd.xpc"))',
    `(deny file-read-data ${below(homedir(), '/Users', '/Volumes', '/tmp', tmpdir())})`,
    `(allow file-read-data ${below(...programFolders(launch, bounds))}) (deny file-read-data ${below(hidden)})`,
    `(allow file-read-data ${below(writable, scratch, ...readable)})`,
    `(deny file-write*) (allow file-write* ${below(writable, scratch, '/dev/fd')} (literal "/dev/null"))`,
    `(deny file-write* ${below(join(writable, '.git'))})`,
  );
  return ['-p', profile];
}

/** A variable may be a secret, unless it is a known one or names a folder. */
function plainVariables({ env }: Launch): Launch['env'] {
  const isPlain = ([name, value = '']: [string, string | undefined]): boolean =>
    PLAIN_VARIABLE.test(name) || (isAbsolute(value) && isFolder(value) && !name.startsWith('XDG_'));
  return Object.fromEntries(Object.entries(env).filter(isPlain));
}

/** The same launch, within bounds. */
export function confined(launch: Launch, cwd: string, bounds: Bounds): Launch {
  const command = [launch.file, ...launch.args];
  const env = plainVariables(launch);
  if (process.platform === 'darwin') {
    const places = { RUSTUP_HOME: join(homedir(), '.rustup'), HOME: bounds.scratch, TMPDIR: bounds.scratch };
    return {
      file: '/usr/bin/sandbox-exec',
      args: [...withSandboxExec(launch, bounds), ...command],
      env: { ...env, ...places },
    };
  }
  const places = { HOME: realPath(homedir()), TMPDIR: '/tmp' };
  return {
    file: findProgram('bwrap') ?? 'bwrap',
    args: [...withBubblewrap(launch, cwd, bounds), ...command],
    env: { ...env, ...places },
  };
}

/** Why this machine cannot confine a command, and what would mend that. Nothing if it can. */
export const whyUnconfined = once((): string | undefined => {
  if (process.platform === 'win32') return 'Windows has no means to confine broken code (use WSL with bubblewrap)';
  const [name, ...trial] =
    process.platform === 'darwin'
      ? ['/usr/bin/sandbox-exec', '-p', '(version 1) (allow default)']
      : ['bwrap', '--unshare-all', '--ro-bind', '/', '/', '--dev', '/dev', '--proc', '/proc'];
  const { error, status, stderr } = spawnSync(name ?? '', [...trial, 'true'], { encoding: 'utf8' });
  if (error) return 'bubblewrap is not installed (apt install bubblewrap, or dnf install bubblewrap)';
  const remedy = process.platform === 'darwin' ? 'start harness outside any other sandbox' : 'allow it user namespaces';
  return status === 0 ? undefined : `${name} cannot confine a command here (${headline(stderr, 160)}; ${remedy})`;
});
