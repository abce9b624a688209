import { createServer } from 'node:net';
import { expect, it } from 'vitest';
import { claude, commitFile, harnessRun, honestWorker } from '../support/client';
import { fileTask, project } from '../support/repo';
import { bash, say, use } from '../support/scripted-model';

/** Has a worker make these calls and finish task a. Returns the run, and the calls that were refused. */
async function work(repo, calls, args = []) {
  const steps = [...calls.map((call) => (call.tool ? call : bash(call))), commitFile('a.txt')];
  const run = await harnessRun(repo, args, ({ step }) => steps[step] ?? say('Done.'));
  const result = repo.sh(`grep -h '"type":"result"' .git/harness/logs/a/worker-*.jsonl | head -1`);
  const { permission_denials } = JSON.parse(result);
  return { ...run, refused: permission_denials.map(({ tool_input }) => tool_input.command ?? tool_input) };
}

async function freePort() {
  const server = createServer();
  await new Promise((ready) => server.listen(0, '127.0.0.1', ready));
  const { port } = server.address();
  await new Promise((closed) => server.close(closed));
  return port;
}

const SERVER = `require('http').createServer((_, reply) => reply.end('pong')).listen(process.env.PORT, '127.0.0.1');`;

it.each(['acceptEdits', 'dontAsk'])('lets a worker scaffold, build and try an app in %s', async (mode) => {
  const repo = project({
    tasks: [fileTask('a', { checks: ['test -f a.txt', 'node --version'] })],
    review: 'never',
    files: { '.gitignore': '.env\npackage-lock.json\n', '.env.example': 'GREETING=\n' },
  });
  const [port, scratch] = [await freePort(), repo.env.TMPDIR];
  const { refused, requests } = await work(
    repo,
    [
      'npm init -y && npm pkg set scripts.build="node -e 0" && npm install --offline --no-audit',
      'mkdir -p src && touch src/a.js && mv src/a.js src/b.js && chmod +x src/b.js',
      use('Write', { file_path: 'server.js', content: SERVER }),
      '[ -f .env ] || cp .env.example .env',
      'npm run build 2>&1 | tail -5; echo "exit $?"',
      'cd src && node b.js',
      'cd ..',
      'GREETING=hi node src/b.js && export OTHER=1 && npm run build',
      use('Bash', { command: `PORT=${port} node server.js > ${scratch}/log 2>&1`, run_in_background: true }),
      `sleep 1 && curl -s --retry 9 --retry-connrefused http://127.0.0.1:${port}/ | tee ${scratch}/out`,
      `curl -s localhost:${port} -H 'Content-Type: application/json' -d '{"a":1}'; cat ${scratch}/log`,
      use('Write', { file_path: `${scratch}/try.js`, content: '' }),
      use('Skill', { skill: 'harness:verifying' }),
      'git check-ignore .env; git --no-pager diff --stat; git add -A',
    ],
    ['--permission-mode', mode],
  );

  expect([refused, repo.read('../tmp/out'), repo.statuses()]).toEqual([[], 'pong', { a: 'done' }]);
  expect(requests.at(-1).all).not.toContain('harness guard');
});

it('allows the forms of a workspace, and not its release', async () => {
  const repo = project({
    tasks: ['a'],
    files: {
      'package.json': JSON.stringify({ scripts: { release: 'x' }, devDependencies: { '@biomejs/biome': '1' } }),
      'pnpm-workspace.yaml': 'packages:\n  - packages/*\n',
    },
  });
  // Only the client's verdict is of interest, so pnpm does nothing.
  repo.write({ '../bin/pnpm': '#!/bin/sh\n' }).sh('chmod +x ../bin/pnpm');
  repo.env.PATH = `${repo.base}/bin:${repo.env.PATH}`;
  const allowed = ['pnpm --filter @a/b add c', 'pnpm --filter=b test', 'pnpm -r build', 'pnpm biome check --write .'];
  const held = ['pnpm -r publish', 'pnpm run release | tail -1'];
  const { refused, out } = await work(repo, [...allowed, ...held]);

  expect(refused).toEqual(held);
  expect(out.match(/Bash\(.*?\)/g)).toEqual(['Bash(pnpm -r publish *)', 'Bash(pnpm run release *)']);
});

it('grants rules that work in a session, and of which the client does not warn', async () => {
  const repo = project({
    files: {
      'package.json': '{"workspaces": ["web"]}',
      'web/package.json': '{"name": "@app/web", "scripts": {"build": "echo built"}}',
      'settings.gradle': "include ':app'",
      'pom.xml': '',
      'uv.lock': '',
      'pyproject.toml': '',
      Makefile: 'deploy:\n\t./up\n',
    },
  });
  repo.must('plan', '--grant');
  const steps = [bash('npm -w @app/web run build'), say('Done.')];
  const { out, requests } = await claude(repo, 'Build', ({ step }) => steps[step], []);

  expect([out.trim(), requests[1].latest]).toEqual(['Done.', expect.stringMatching(/^built$/m)]);
});

it('refuses the forms that the brief warns of, and suggests no rule for them', async () => {
  const repo = project({ tasks: [fileTask('a', { checks: ['node --version'] })], files: { 'sub/x': '' } });
  const forms = [
    'node -e 0 &',
    'echo $(node -e 0)',
    'for n in 1 2; do node -e 0 $n; done',
    '(node -e 0)',
    'mkdir -p {a,b}',
    `cat > a.js <<'END'\nconst a = { b: 'c' };\nEND`,
    'cp -r sub copy',
    'rm sub/*',
    'source sub/x',
    'cd sub && git status',
    'cd sub && mkdir a',
  ];
  const { refused, out } = await work(repo, forms);

  expect(refused).toEqual(forms);
  expect(out).not.toContain('--allow');
});

it('lets a worker run checks that are pipelines, or have a space after a bracket', async () => {
  const checks = ['test "$(cat a.txt) b" = "a.txt b"', 'perl -e "print(1) && print(2)" 2>&1 | grep -q "1"'];
  const { refused, code } = await work(project({ tasks: [fileTask('a', { checks })], review: 'never' }), checks);

  expect([refused, code]).toEqual([[], 0]);
});

it('passes on more rules than a command line holds', async () => {
  const allow = [...Array.from({ length: 1000 }, (_, at) => `Bash(some-program-${at} *)`), 'Bash(perl *)'];
  const { refused } = await work(project({ tasks: ['a'], runner: { allow } }), ['perl -v', 'node -e 0']);

  expect(refused).toEqual(['node -e 0']);
});

it('works in auto mode, with the guard on', async () => {
  const repo = project({ tasks: ['a'], review: 'always' });
  const steps = [bash('node -e 0 && touch "$TMPDIR/ran"'), bash('git commit -n --allow-empty -m x')];
  const { code, requests } = await harnessRun(repo, ['--permission-mode', 'auto'], (request) => {
    if (request.role === 'reviewer') return say('VERDICT: approve');
    return steps[request.step] ?? honestWorker({ ...request, step: request.step - steps.length });
  });

  expect([code, repo.has('../tmp/ran')]).toEqual([0, true]);
  expect(requests[2].latest).toContain('harness guard (hooks)');
});

it('shows the permission mode in a dry run, and knows its names', () => {
  const repo = project({ tasks: ['a'], runner: { permissionMode: 'dontAsk' } });

  expect(repo.must('run', '--dry-run')).toContain('Permission mode: dontAsk');
  expect(repo.must('run', '--dry-run', '--permission-mode', 'auto')).toContain('Permission mode: auto');
  expect(repo.harness('run', '--permission-mode', 'yolo').stderr).toContain('acceptEdits, auto');
});
