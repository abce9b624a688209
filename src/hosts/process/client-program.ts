import { dirname, join } from 'node:path';
import { execaSync } from 'execa';
import { skimText } from '../../system/files/decode';
import { inspect } from '../../system/files/files';

/**
 * The file and first arguments that start the client. Node does not spawn a `.cmd` shim, and
 * cmd.exe takes 8,191 characters at most, so what the shim points to is started instead.
 */
export function clientCommand(program: string): [file: string, args: string[]] {
  if (!/\.(cmd|bat)$/i.test(program)) return [program, []];
  const named = skimText(program).matchAll(/"%~?dp0%?\\?([^"]+)" +%\*/gi);
  const target = [...named]
    .map(([, path = '']) => join(dirname(program), ...path.split('\\')))
    .find((path) => inspect(path));
  // execa hands any other shim to cmd.exe.
  if (!target) return [program, []];
  return /\.[cm]?js$/i.test(target) ? [process.execPath, [target]] : [target, []];
}

/** What `claude --version` prints. Throws if the client does not start. */
export function clientVersionText(program: string): string {
  const [file, args] = clientCommand(program);
  return execaSync(file, [...args, '--version'], { timeout: 10_000, stdin: 'ignore' }).stdout;
}
