import { execFileSync, spawn } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { MEGABYTE, readText } from '../../src/system/files/decode';

const folder = mkdtempSync(join(tmpdir(), 'harness-pipes-'));
afterAll(() => rmSync(folder, { recursive: true }));

function pipeFrom(name, command) {
  const path = join(folder, name);
  execFileSync('mkfifo', [path]);
  spawn('sh', ['-c', `${command} > "$0"`, path], { stdio: 'ignore' });
  return path;
}

it('reads a file up to the limit and no further', () => {
  const path = join(folder, 'file');
  writeFileSync(path, 'x'.repeat(MEGABYTE));

  expect(readText(path)).toHaveLength(MEGABYTE);
  expect(() => readText(path, 'file', MEGABYTE - 1)).toThrow('file: the file is larger than the limit');
});

describe.skipIf(process.platform === 'win32')('a file with no size', () => {
  it('is refused at the limit if it never ends', () => {
    expect(() => readText('/dev/zero')).toThrow('/dev/zero: the file is larger than the limit of 1 MB.');
    expect(() => readText(pipeFrom('endless', 'yes'), 'list')).toThrow('list: the file is larger');
  });

  it('is read whole if it ends', () => {
    expect(readText(pipeFrom('finite', 'yes | head -n 200000'))).toBe('y\n'.repeat(200_000));
  });
});
