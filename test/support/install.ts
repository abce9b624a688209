import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { CLAUDE, clientEnvironment } from './client';
import { PLUGIN } from './repo';

/** What a fresh clone of this repository holds, in a folder with a space and accents in its name. */
export function freshCopy(repo) {
  const copy = repo.at(join(repo.base, 'plügin source'));
  const files = repo
    .at(PLUGIN)
    .git('-c', 'safe.directory=*', 'ls-files', '--cached', '--others', '--exclude-standard')
    .split('\n');
  for (const file of files.filter((name) => existsSync(join(PLUGIN, name))))
    cpSync(join(PLUGIN, file), join(copy.dir, file));
  return copy;
}

export function pluginCommand(repo, ...args) {
  const { code, out } = repo.exec(CLAUDE, ['plugin', ...args], { env: clientEnvironment() });
  if (code !== 0) throw new Error(out);
  return out;
}

export function install(repo, scope = 'user') {
  pluginCommand(repo, 'marketplace', 'add', freshCopy(repo).dir, '--scope', scope);
  pluginCommand(repo, 'install', 'harness@harness', '--scope', scope);
}
