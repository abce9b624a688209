import { tmpdir } from 'node:os';
import { expect, it } from 'vitest';
import { git } from '../../src/system/git/git';

const runAlias = (script) => () => git(tmpdir(), ['-c', `alias.try=!${script}`, 'try']);

it.skipIf(process.platform === 'win32')('names the signal that ended git, and the folder', () => {
  expect(runAlias('kill -XFSZ $PPID')).toThrow(
    `git try failed in ${tmpdir()}: a file grew past the size limit, see ulimit -f (SIGXFSZ).`,
  );
});

it('gives the exit code when git says nothing, and its words when it does', () => {
  expect(runAlias('exit 7')).toThrow(`git try failed in ${tmpdir()}: it ended with exit code 7 and no message.`);
  expect(runAlias('echo why >&2; exit 7')).toThrow(/^git try failed: why$/);
});
