import { expect, it } from 'vitest';
import { project } from '../support/repo';

/** Linux never refuses such a rename, so a preload does what Windows would. */
function addWhileBusy(code, times) {
  const repo = project().write({
    '../busy.cjs': `const fs = require('fs'), rename = fs.renameSync; let left = ${times};
      fs.renameSync = (from, to) => {
        if (to.endsWith('a.md') && left-- > 0) throw Object.assign(new Error('${code}'), { code: '${code}' });
        rename(from, to);
      };`,
  });
  const { code: exit } = repo.harness('add', 'A', '--id', 'a', { env: { NODE_OPTIONS: '--require ../busy.cjs' } });
  return [exit === 0, repo.has('.harness/tasks/a.md')];
}

it.each(['EPERM', 'EBUSY'])('tries a rename again after %s', (code) => {
  expect(addWhileBusy(code, 3)).toEqual([true, true]);
});

it('gives up on a file that stays busy', () => expect(addWhileBusy('EPERM', Infinity)).toEqual([false, false]));
