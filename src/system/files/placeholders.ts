import { join } from 'node:path';
import { inspect, readBytes } from './files';

function isMountPoint(path: string): boolean {
  const escaped = path.replace(/[ \t\n\\]/g, (sign) => `\\${sign.charCodeAt(0).toString(8).padStart(3, '0')}`);
  const mounts = readBytes('/proc/self/mountinfo')?.toString().split('\n') ?? [];
  return mounts.some((mount) => mount.split(' ')[4] === escaped);
}

/**
 * Claude Code's Bash sandbox keeps a command from making files such as `.bashrc` by mounting something empty in
 * their place. From outside, for as long as the command runs, each is an empty read-only file.
 */
export function isPlaceholder(folder: string, path: string): boolean {
  const found = inspect(join(folder, path));
  if (found?.isCharacterDevice()) return true;
  if (process.platform !== 'linux' || !found?.isFile() || found.size > 0) return false;
  const isReadOnlyDotfile = (found.mode & 0o222) === 0 && /(^|\/)\./.test(path);
  return isReadOnlyDotfile || isMountPoint(join(folder, path));
}
