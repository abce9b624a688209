// What format version 1 stores. These texts never change: every later release has to open them whole.
import { expect, it } from 'vitest';
import { project } from '../support/repo';
import { running } from '../support/session';

const DONE = `---
id: a
title: Keep notes
status: done
priority: 2
category: core
checks:
  - npm test
steps:
  - Add a note
docs:
  - 'https://example.com'
paths:
  - src/**
order: 1
source: 1a2b3c4d.1-5e6f7a8b
proof:
  at: '2026-01-02T03:04:05.000Z'
  start: aaaaaaa
  commits:
    - bbbbbbb
  commands:
    - kind: gate
      name: test
      run: npm test
      exitCode: 0
      seconds: 1.5
      outcome: flaky
  verdict: approve
  risks:
    - it has no executable check
  attempts: 2
  accepted:
    - id: '012345'
      file: a.test.js
      detail: deleted
      by: reviewer
      reason: obsolete
  summary: Notes are kept.
  costUsd: 0.25
  tokens: 1000
---

Details.
`;

const BLOCKED = `---
id: b
title: Send mail
status: blocked
priority: 3
after:
  - a
reason: No key
parked:
  branch: harness/blocked/b
  commits:
    - ccccccc
failures:
  - gate "test" failed
---
`;

it('opens the tasks and settings of format version 1', () => {
  const repo = project().write({
    '.harness/harness.json':
      '{"version": 1, "gates": [{"name": "test", "run": "npm test"}], "review": "risky", "cleanStop": "always"}',
    '.harness/tasks/a.md': DONE,
    '.harness/tasks/b.md': BLOCKED,
  });

  expect(repo.json('plan').gates).toEqual([{ name: 'test', run: 'npm test' }]);
  expect(repo.json('list')).toMatchObject([
    {
      id: 'a',
      title: 'Keep notes',
      status: 'done',
      priority: 2,
      category: 'core',
      checks: ['npm test'],
      steps: ['Add a note'],
      docs: ['https://example.com'],
      paths: ['src/**'],
      body: 'Details.',
      proved: true,
      proof: {
        at: '2026-01-02T03:04:05.000Z',
        commits: ['bbbbbbb'],
        commands: [{ seconds: 1.5, outcome: 'flaky' }],
        attempts: 2,
        accepted: [{ id: '012345', by: 'reviewer' }],
        costUsd: 0.25,
        tokens: 1000,
      },
    },
    {
      id: 'b',
      status: 'blocked',
      after: ['a'],
      reason: 'No key',
      parked: { branch: 'harness/blocked/b', commits: ['ccccccc'] },
      failures: ['gate "test" failed'],
    },
  ]);
});

it.each([
  ['at work', {}],
  ['awaiting review', { submission: { commit: '', commits: [], findings: [], summary: 'Made.' } }],
])('takes up work that format version 1 stored %s', (_, fields) => {
  const repo = project({ tasks: ['a'] });
  const terms = { gates: [], checks: ['test -f a.txt'], paths: [], review: 'risky', timeout: 600 };
  const work = { task: 'a', top: repo.dir, branch: 'main', start: repo.head(), terms, ownWrites: {}, userFiles: [] };
  const history = { failures: ['it failed once'], rejections: 0, intended: {}, ...fields };
  repo.write({
    '.git/harness/state.json': JSON.stringify({ version: 1, byproducts: [], work: [{ ...work, ...history }] }),
  });
  repo.commit({ 'a.txt': '' });

  expect(running(repo).first.context).toContain('a is done');
  expect(repo.task('a').proof.attempts).toBe(2);
  expect(repo.task('a').proof.summary).toBe(fields.submission?.summary);
});
