import { expect, it } from 'vitest';
import { breakage } from '../../src/verify/gate-trial/breakages';
import { PLUGIN, project } from '../support/repo';

const TSC = 'tsc --noEmit';
const testOf = (body) =>
  `const assert = require('node:assert');\nconst { double } = require('./double.js');\n${body}\n`;
const part = (folder, body = 'assert.equal(double(2), 4);') => ({
  [`${folder}/double.js`]: 'exports.double = function double(n) {\n  return n * 2;\n};\n',
  [`${folder}/double.test.js`]: testOf(body),
});
const gatesOf = (runs) => Object.entries(runs).map(([name, run]) => ({ name, run }));

function tried(files, runs, settings) {
  const repo = project({ files, gates: gatesOf(runs), ...settings });
  const tools = Object.values(runs).includes(TSC) ? `${PLUGIN}/node_modules/.bin:` : '';
  const env = { PATH: tools + repo.env.PATH };
  const report = JSON.parse(repo.harness('doctor', '--gates', '--json', { env }).stdout);
  const verdict = ({ passed, canFail, isWeak }) =>
    !passed ? 'red' : canFail === null ? 'unknown' : !canFail ? 'cannot fail' : isWeak ? 'weak' : 'sound';
  return { repo, report, verdicts: Object.fromEntries(report.gates.map((gate) => [gate.name, verdict(gate)])) };
}

it('runs a sound gate outside the tree, and says its time and what it noticed', () => {
  const repo = project({ files: part('src'), gates: gatesOf({ test: 'pwd >> ~/runs; node src/double.test.js' }) });
  repo.write({ 'src/double.js': 'unfinished (' });
  const before = [repo.dirty(), repo.git('for-each-ref')];
  expect(repo.must('doctor')).not.toContain('passed');
  const out = repo.must('doctor', '--gates');

  expect(out).toMatch(
    /without your uncommitted changes\nok +gate +test: passed in [\d.]+ s\. It goes red with the func/,
  );
  expect(repo.read('../home/runs')).not.toContain(repo.dir);
  expect([repo.dirty(), repo.git('for-each-ref'), repo.read('src/double.js')]).toEqual([...before, 'unfinished (']);
});

it('says how long a variant may take, and that one was stopped', () => {
  const files = part('src', 'if (double(2) !== 4) setInterval(() => {}, 1000);');
  const repo = project({ files, gates: [{ name: 'test', run: 'node src/double.test.js', timeout: 8 }] });
  const { out } = repo.harness('doctor', '--gates');

  expect(out).toContain('Running gate test with the functions of 1 source file emptied, for at most 8 s');
  expect(out).toMatch(/It goes red with a syntax error.*emptied it did not end, and was stopped after 8 s\./);
});

it('tells a compiler that reads the source from one that reads none or checks no types', () => {
  const files = {
    'src/a.ts': 'export const a: number = 1;\n',
    'tsconfig.json': '{"files": [], "references": [{"path": "./tsconfig.app.json"}]}',
    'tsconfig.app.json': '{"include": ["src"], "compilerOptions": {"types": [], "composite": true, "lib": ["es5"]}}',
  };
  const app = `${TSC} -p tsconfig.app.json`;
  const { report, verdicts } = tried(files, { typecheck: TSC, types: app, 'types-off': `${app} --noCheck` });

  expect([report.ok, verdicts]).toEqual([false, { typecheck: 'cannot fail', types: 'sound', 'types-off': 'weak' }]);
});

it('judges each gate of a workspace by its own part, however small', () => {
  const many = Array.from({ length: 160 }, (_, at) => [
    `big/f${at}.js`,
    'exports.f = function f() {\n  return 1;\n};\n',
  ]);
  const files = { ...Object.fromEntries(many), ...part('small'), ...part('vague', '') };
  const runs = { 'test-small': 'cd small && node double.test.js', 'test-vague': 'node vague/double.test.js' };

  expect(tried(files, { ...runs, last: 'node --check big/f99.js' }).verdicts).toEqual({
    'test-small': 'sound',
    'test-vague': 'weak',
    last: 'sound',
  });
});

it('is not fooled by a hidden exit code, or by a script that checks nothing', () => {
  const files = {
    ...part('src'),
    'scripts/lint.js': "require('./shared.js');",
    'scripts/shared.js': '',
    'lone.test.js': '',
  };
  const runs = {
    a: 'true',
    b: 'node src/double.test.js || true',
    lint: 'node scripts/lint.js',
    test: 'node lone.test.js',
  };

  expect(tried(files, runs).verdicts).toEqual({
    a: 'cannot fail',
    b: 'cannot fail',
    lint: 'cannot fail',
    test: 'weak',
  });
});

it('accepts sound gates for other languages and other files', () => {
  const files = {
    ...part('web'),
    'bin/greet': '#!/bin/sh\necho hello\nexit 0\n',
    'data/towns.json': '[]',
  };
  const runs = {
    test: '[ "$(sh bin/greet)" = hello ]',
    tidy: '! grep -r debugger web/double.js',
    data: `node -e "require('./data/towns.json')"`,
    format: '! node --check web/double.js || ! grep "   " web/double.js',
    audit: 'true',
  };
  const { report, verdicts } = tried(files, runs);

  expect([report.ok, verdicts]).toEqual([
    true,
    { test: 'sound', tidy: 'sound', data: 'sound', format: 'sound', audit: 'unknown' },
  ]);
});

it('shows why a gate is red in a fresh clone, and names one whose paths match nothing', () => {
  const gates = [...gatesOf({ test: 'cat local.txt' }), { name: 'lint', run: 'true', paths: ['gone/**'] }];
  const repo = project({ files: part('src'), gates }).write({ 'local.txt': '' });

  expect(repo.harness('doctor', '--gates')).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(
      /FAIL +gate +test: It failed \(exit 1.*No such file.*FAIL +gate +lint.*match no file/s,
    ),
  });
});

it('claims nothing where there is nothing to break, or no checkout to break it in', () => {
  const inPlace = tried(part('src'), { test: 'true' }, { checkout: { judge: 'in-place' } });

  expect([tried({}, { test: 'true' }).verdicts, inPlace.verdicts]).toEqual(Array(2).fill({ test: 'unknown' }));
});

it('reports an init.sh that fails', () => {
  const { report } = tried({ 'init.sh': 'echo no compiler; exit 3' }, { test: 'true' });

  expect([report.ok, report.checks.at(-1).detail]).toEqual([
    false,
    expect.stringMatching(/No gate was tried.*no compiler/s),
  ]);
});

it('leaves the tests inside a Rust file whole', () => {
  const tests = '#[test]\nfn loose() { check(); }\n#[cfg(test)]\nmod tests {\n  fn check() { assert!(yes()); }\n}\n';
  const source = () => [{ path: 'src/lib.rs', after: `fn yes() -> bool { true }\n${tests}` }];
  const [text] = breakage({ source }, 'emptied', 1).texts.values();

  expect([text.includes('return'), text.endsWith(tests)]).toEqual([true, true]);
});
