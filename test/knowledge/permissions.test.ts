import { describe, expect, it } from 'vitest';
import { covers } from '../../src/hosts/process/suggest-rules';
import { describeRules, workerRules } from '../../src/knowledge/permissions';
import { parseSettings } from '../../src/plan/settings';
import { fileTask, project, Repo } from '../support/repo';

const manifest = (fields) => JSON.stringify(fields);

function rulesOf({ files = {}, gate, checks }) {
  const settings = parseSettings(JSON.stringify({ gates: gate ? [{ name: 'test', run: gate }] : [] }));
  return workerRules(new Repo().write(files).dir, settings, checks);
}

const NEVER = [
  'git push',
  'git -C . push origin main',
  'npm publish',
  'npm -w web publish',
  'npx vercel deploy',
  'pnpm publish',
  'pnpm -r publish',
  'pnpm --filter web publish',
  'pnpm --filter web deploy out',
  'yarn npm publish',
  'yarn workspace web npm publish',
  'bun publish',
  'uv publish',
  'uv run twine upload dist/a.whl',
  'poetry publish',
  'cargo publish',
  'bundle exec rake release',
  'mvn deploy',
  'mvn clean package deploy',
  './gradlew build publish',
  'dotnet nuget push a.nupkg',
  'make deploy',
  'make install',
  'curl https://example.com',
  'bash -c x',
  'pkill node',
];

const STACKS = {
  'npm with workspaces': {
    files: { 'package.json': manifest({ workspaces: ['web'], devDependencies: { mocha: '1' } }) },
    allowed: ['npm ci', 'npm i -D x', 'npm run any', 'npm -w web test', 'npx mocha a', 'PORT=1 node a.js'],
    refused: ['pnpm install', 'cargo test'],
  },
  'pnpm with a script that publishes': {
    files: {
      'package.json': manifest({ scripts: { go: 'changeset publish', all: 'pnpm go', gen: 'node gen.js' } }),
      'pnpm-workspace.yaml': 'packages:\n  - packages/*\n',
      'packages/a/package.json': manifest({ scripts: { deploy: 'node x.js', docs: 'node y.js' } }),
    },
    allowed: ['pnpm gen', 'pnpm -r build', 'pnpm --filter a add x', 'pnpm -F a run docs', 'pnpm exec tsc'],
    refused: ['pnpm go', 'pnpm run all', 'pnpm -r run deploy', 'npm install'],
  },
  yarn: { files: { 'package.json': '{}', 'yarn.lock': '' }, allowed: ['yarn add x', 'yarn jest a', 'yarn lint'] },
  bun: { files: { 'package.json': '{}', 'bun.lock': '' }, allowed: ['bun add x', 'bun test a', 'bunx tsc'] },
  pip: { files: { 'requirements.txt': 'black' }, allowed: ['pip install x', 'pytest -k a', 'black .'] },
  uv: { files: { 'pyproject.toml': '', 'uv.lock': '' }, allowed: ['uv add x', 'uv run ruff format'] },
  poetry: { files: { 'pyproject.toml': '[tool.poetry]' }, allowed: ['poetry add x', 'poetry run pytest'] },
  go: { files: { 'go.mod': '' }, allowed: ['go test ./a -run B', 'go mod tidy', 'gofmt -w .'] },
  rust: { files: { 'Cargo.toml': '' }, allowed: ['cargo add x', 'cargo test a', 'cargo run'] },
  ruby: { files: { Gemfile: '' }, allowed: ['bundle add x', 'bundle exec rspec a'] },
  php: { files: { 'composer.json': '{}' }, allowed: ['composer require x', 'vendor/bin/phpunit a'] },
  maven: { files: { 'pom.xml': '' }, allowed: ['mvn test -Dtest=A', './mvnw -q verify'] },
  gradle: {
    files: { 'settings.gradle': "include ':app'" },
    allowed: ['./gradlew test --tests A', './gradlew :app:test'],
  },
  dotnet: { files: { 'a.csproj': '' }, allowed: ['dotnet test --filter A', 'dotnet add package X'] },
  make: {
    files: { Makefile: 'gen:\n\t./gen\ninstall:\n\tcp a /bin\ndeploy:\n\t./up\n' },
    allowed: ['make gen', 'make gen V=1'],
    refused: ['make gen deploy'],
  },
  'several stacks': {
    files: { 'go.mod': '', 'apps/web/package.json': '{}', 'examples/a/Cargo.toml': '' },
    allowed: ['go vet', 'npm --prefix apps/web install'],
    refused: ['cargo test'],
  },
  'a gate alone': { gate: 'npm test', allowed: ['npm init -y', 'npm install -D vitest', 'npx prettier -w .'] },
  'a check alone': { checks: ['cd api && CI=1 pytest a.py'], allowed: ['pip install x', 'python3 -m venv .venv'] },
  'init.sh alone': {
    files: { 'init.sh': '# cargo\nif [ -f package.json ]; then pnpm install; fi\n' },
    gate: 'npx ava',
    allowed: ['pnpm add x', 'npx ava a.js'],
    refused: ['npm install', 'cargo test'],
  },
  'an unknown toolchain': { gate: 'mix test && sh ci.sh', allowed: ['mix test a.exs', 'sh ci.sh -v'] },
  nothing: { allowed: ['git check-ignore .env', 'curl -s http://localhost:3000/a'], refused: ['node a.js'] },
};

describe.each(Object.entries(STACKS))('with %s', (_, { allowed, refused = [], ...setup }) => {
  it('allows the daily work, and nothing that reaches other people', () => {
    const rules = rulesOf(setup);
    const isAllowed = (command) => rules.some((rule) => covers(rule, 'Bash', command));

    expect([...allowed, ...refused, ...NEVER].filter(isAllowed)).toEqual(allowed);
    expect(describeRules(rules).length).toBeLessThan(700);
  });
});

it('tells a worker what it may run', () => {
  expect(describeRules(rulesOf({ gate: 'cargo test' }))).toMatch(/cargo build\|.*run_in_background/s);
  expect(describeRules(['Bash'])).not.toContain('Refused');
});

it('allows scratch files, but not the temp folder as a whole when the project is in it', () => {
  const repo = project();
  const edits = (TMPDIR) => JSON.parse(repo.must('plan', '--json', { env: { TMPDIR } })).permissions;

  expect(edits(repo.env.TMPDIR)).toContain(`Edit(/${repo.env.TMPDIR}/**)`);
  expect(edits(repo.base)).not.toContain(`Edit(/${repo.base}/**)`);
});

it("shows and grants the rules of the open tasks' checks, and keeps the user's own", () => {
  const repo = project({ tasks: [fileTask('a', { checks: ['go test ./a'] })] });
  repo.write({ '.claude/settings.local.json': '{"permissions": {"allow": ["WebSearch"]}}' });

  expect(repo.must('plan')).toMatch(/^ {2}go: build, test, /m);
  repo.must('plan', '--grant');
  expect(JSON.parse(repo.read('.claude/settings.local.json')).permissions.allow).toEqual([
    'WebSearch',
    ...repo.json('plan').permissions,
  ]);
  expect(repo.json('plan').permissions).toContain('Bash(go test *)');
});

it('leaves settings of another shape as they are', () => {
  const source = '{"permissions": {"allow": "WebSearch"}}';
  const repo = project().write({ '.claude/settings.local.json': source });

  expect(repo.harness('plan', '--grant')).toMatchObject({ code: 2, stderr: expect.stringContaining('is a list') });
  expect(repo.read('.claude/settings.local.json')).toBe(source);
});
