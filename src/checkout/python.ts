import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Project } from '../plan/project';
import { inspect, isFolder, listFolder, readBytes, realPath } from '../system/files/files';
import { git } from '../system/git/git';
import { relocate, withInterpreter } from './copy';

const MANIFEST = /^(pyproject\.toml|setup\.py|requirements.*\.txt)$/;
/** These tools make an environment for each folder by themselves. */
const MANAGED = /^(uv\.lock|poetry\.lock|pdm\.lock|Pipfile)$/;
const LARGEST_LAUNCHER = 4096;

const MAKE_LAYER = `import sys
sys.path = [folder for folder in sys.path if folder]
import json, site, sysconfig, venv
venv.create(sys.argv[1], system_site_packages=True, symlinks=True)
print(json.dumps({
  "packages": [site.getusersitepackages(), *site.getsitepackages()],
  "scripts": [site.getuserbase() + "/bin", sysconfig.get_path("scripts"), sys.prefix + "/bin"],
}))`;

export function scriptsOf(environment: string): string {
  return join(environment, process.platform === 'win32' ? 'Scripts' : 'bin');
}

/** Whether pip, run in this project with no virtual environment, would install into the user's own Python. */
export function installsGlobally(root: string, script: string): boolean {
  const names = listFolder(root);
  const hasPackage = (): boolean => git(root, ['ls-files', '--', '*/pyproject.toml', '*/setup.py']) !== '';
  const usesPip = names.some((name) => MANIFEST.test(name)) || /\bpip3?\b/.test(script) || hasPackage();
  return usesPip && !names.some((name) => MANAGED.test(name));
}

function smallFiles(folder: string): { name: string; text: string }[] {
  return listFolder(folder).flatMap((name) => {
    const stats = inspect(realPath(join(folder, name)));
    const isSmall = stats?.isFile() && stats.size < LARGEST_LAUNCHER && (stats.mode & 0o004) !== 0;
    return isSmall ? [{ name, text: readFileSync(join(folder, name), 'latin1') }] : [];
  });
}

/**
 * Makes a virtual environment that sees all the packages of the user's Python, and takes what is installed from now
 * on. The user's launchers and editable installs get counterparts in it that lead to the checkout.
 */
export function makeLayer(home: Project, top: string, layer: string, env: NodeJS.ProcessEnv): void {
  const made = spawnSync('python3', ['-c', MAKE_LAYER, layer], { cwd: join(top, home.prefix), env, encoding: 'utf8' });
  const lib = join(layer, 'lib');
  const own = listFolder(lib).map((version) => join(lib, version, 'site-packages'))[0];
  if (made.status !== 0 || !own) return;
  const { packages, scripts } = JSON.parse(made.stdout) as { packages: string[]; scripts: string[] };
  const python = Buffer.from(join(scriptsOf(layer), 'python')).toString('latin1');
  for (const { name, text } of scripts.filter(isFolder).flatMap(smallFiles)) {
    const path = join(scriptsOf(layer), name);
    if (!/^#!\/\S*\/python3?(\.\d+)?\n/.test(text) || existsSync(path)) continue;
    writeFileSync(path, withInterpreter(text, python), { encoding: 'latin1', mode: 0o755 });
  }
  // The checkout has a user folder of its own. This is read last, so the pointers below come before the user's.
  writeFileSync(join(own, 'zz-user.pth'), `import site; site.addsitedir(${JSON.stringify(packages[0])})\n`);
  for (const folder of packages) {
    const pointers = listFolder(folder).filter((name) => /\.pth$|^_+editable_.*\.py$/.test(name));
    for (const name of pointers.filter((other) => !existsSync(join(own, other)))) {
      const text = readBytes(join(folder, name))?.toString('latin1') ?? '';
      const moved = relocate(text, [[home.top, top]]);
      if (moved !== text || name.startsWith('__editable__')) writeFileSync(join(own, name), moved, 'latin1');
    }
  }
}
