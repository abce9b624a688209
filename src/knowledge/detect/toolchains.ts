import { inline, scriptsIn } from '../../system/formats/project-scripts';
import { shellQuote } from '../../system/text/text';
import { detectNode } from './node';
import { type Commands, chooseScripts, type Folder, namedIn, type Stack } from './stack';

type Detector = (folder: Folder) => Stack | undefined;

const all = (text: string, pattern: RegExp): string[] => [...text.matchAll(pattern)].map(([, found = '']) => found);
const when = (condition: unknown, command: string): string | undefined => (condition ? command : undefined);
const members = (manifest: string): string[] =>
  all(/^members\s*=\s*\[([^\]]*)/m.exec(manifest)?.[1] ?? '', /["']([^"']+)["']/g);

function scriptCommands(folder: Folder, file: string, program: string): Commands {
  const scripts = scriptsIn(file, folder.read(file)) ?? new Map();
  // `make install` copies a program onto the system.
  return chooseScripts(
    (name) =>
      scripts.has(name) &&
      !(
        name === 'install' &&
        !/\b(pip|npm|pnpm|yarn|uv|poetry|bundle|composer) (install|ci|sync)\b/.test(inline(name, scripts))
      )
        ? inline(name, scripts)
        : undefined,
    (name) => `${program} ${name}`,
  );
}

const python: Detector = (folder) => {
  if (!folder.has(/^(pyproject\.toml|setup\.(py|cfg)|requirements.*\.txt)$/)) return undefined;
  const text = ['pyproject.toml', 'setup.cfg', 'setup.py', 'requirements.txt', 'requirements-dev.txt']
    .map(folder.read)
    .join('\n')
    .replace(/^\s*#.*/gm, '');
  const uses = (tool: string): boolean =>
    new RegExp(`\\b${tool}\\b`, 'i').test(text) ||
    folder.has(new RegExp(`^\\.?${tool}(\\.ini|\\.toml|config\\.json)?$`));
  const manager =
    folder.has('uv.lock') || text.includes('[tool.uv')
      ? 'uv'
      : folder.has('poetry.lock') || text.includes('[tool.poetry')
        ? 'poetry'
        : 'pip';
  const run = (command: string): string => (manager === 'pip' ? command : `${manager} run ${command}`);
  const requirements = ['requirements.txt', 'requirements-dev.txt']
    .filter(folder.has)
    .map((file) => `-r ${file}`)
    .join(' ');
  const django = folder.has('manage.py');
  return {
    name: 'python',
    packageManager: manager,
    frameworks: namedIn(text, { django: 'Django', flask: 'Flask', fastapi: 'FastAPI', pytest: 'pytest' }),
    workspaces: members(text),
    commands: {
      install: { uv: 'uv sync', poetry: 'poetry install', pip: `pip install ${requirements || '-e .'}` }[manager],
      dev: when(django, run('python manage.py runserver')),
      test:
        when(uses('pytest') || folder.files.some((file) => file.endsWith('conftest.py')), run('pytest')) ??
        when(django, run('python manage.py test')),
      lint: when(uses('ruff'), run('ruff check .')) ?? when(uses('flake8'), run('flake8')),
      typecheck: when(uses('mypy'), run('mypy .')) ?? when(uses('pyright'), run('pyright')),
    },
  };
};

const go: Detector = (folder) => {
  if (!folder.has(/^go\.(mod|work)$/)) return undefined;
  const workspaces = all(folder.read('go.work'), /^\s*(?:use\s+)?(\.\/\S+)/gm);
  const packages = folder.has('go.mod') ? './...' : workspaces.map((path) => shellQuote(`${path}/...`)).join(' ');
  return {
    name: 'go',
    packageManager: 'go',
    frameworks: namedIn(folder.read('go.mod'), {
      'gin-gonic/gin': 'Gin',
      'labstack/echo': 'Echo',
      'gofiber/fiber': 'Fiber',
      'github.com/spf13/cobra': 'Cobra',
    }),
    workspaces,
    commands: {
      install: 'go mod download',
      build: `go build ${packages}`,
      test: `go test ${packages}`,
      lint: folder.has(/^\.golangci\./) ? 'golangci-lint run' : `go vet ${packages}`,
    },
  };
};

const rust: Detector = (folder) => {
  if (!folder.has('Cargo.toml')) return undefined;
  const manifest = folder.read('Cargo.toml');
  const scope = manifest.includes('[workspace]') ? ' --workspace' : '';
  return {
    name: 'rust',
    packageManager: 'cargo',
    frameworks: namedIn(manifest, {
      axum: 'Axum',
      'actix-web': 'Actix Web',
      rocket: 'Rocket',
      tokio: 'Tokio',
      tauri: 'Tauri',
    }),
    workspaces: members(manifest),
    commands: {
      install: 'cargo fetch',
      dev: when(folder.files.includes('src/main.rs'), 'cargo run'),
      build: `cargo build${scope}`,
      test: `cargo test${scope}`,
      lint: `cargo clippy${scope}`,
    },
  };
};

const ruby: Detector = (folder) => {
  if (!folder.has('Gemfile')) return undefined;
  const frameworks = namedIn(folder.read('Gemfile'), {
    rails: 'Rails',
    sinatra: 'Sinatra',
    rspec: 'RSpec',
    'rspec-rails': 'RSpec',
  });
  const rails = frameworks.includes('Rails');
  return {
    name: 'ruby',
    packageManager: 'bundler',
    frameworks,
    workspaces: [],
    commands: {
      install: 'bundle install',
      dev: when(rails, 'bundle exec rails server'),
      test:
        when(frameworks.includes('RSpec') || folder.has('.rspec'), 'bundle exec rspec') ??
        when(rails, 'bundle exec rails test') ??
        when(/TestTask|:test\b/.test(folder.read('Rakefile')), 'bundle exec rake test'),
      lint: when(folder.has('.rubocop.yml') || folder.read('Gemfile').includes('rubocop'), 'bundle exec rubocop'),
    },
  };
};

const php: Detector = (folder) => {
  if (!folder.has('composer.json')) return undefined;
  const manifest = folder.read('composer.json');
  const tool = (name: string, command: string): string | undefined =>
    when(manifest.includes(name), `vendor/bin/${command}`);
  return {
    name: 'php',
    packageManager: 'composer',
    frameworks: namedIn(manifest, { 'laravel/framework': 'Laravel', 'symfony/framework-bundle': 'Symfony' }),
    workspaces: [],
    commands: {
      dev: when(folder.has('artisan'), 'php artisan serve'),
      test: tool('pestphp/pest', 'pest') ?? tool('phpunit/phpunit', 'phpunit'),
      lint: tool('php_codesniffer', 'phpcs'),
      typecheck: tool('phpstan/phpstan', 'phpstan analyse'),
      ...scriptCommands(folder, 'composer.json', 'composer'),
      install: 'composer install',
    },
  };
};

const JVM_FRAMEWORKS = {
  'org.springframework.boot': 'Spring Boot',
  'spring-boot-starter': 'Spring Boot',
  'io.quarkus': 'Quarkus',
};

const maven: Detector = (folder) => {
  if (!folder.has('pom.xml')) return undefined;
  const [pom, program] = [folder.read('pom.xml'), folder.has('mvnw') ? './mvnw' : 'mvn'];
  const commands = {
    dev: when(pom.includes('spring-boot'), `${program} spring-boot:run`),
    build: `${program} package`,
    test: `${program} test`,
  };
  return {
    name: 'maven',
    packageManager: 'maven',
    frameworks: namedIn(pom, JVM_FRAMEWORKS),
    workspaces: all(pom, /<module>([^<]+)/g),
    commands,
  };
};

const gradle: Detector = (folder) => {
  if (!folder.has(/^(build|settings)\.gradle(\.kts)?$/)) return undefined;
  const read = (name: string): string => folder.read(`${name}.gradle`) + folder.read(`${name}.gradle.kts`);
  const program = folder.has('gradlew') ? './gradlew' : 'gradle';
  const workspaces = all(all(read('settings'), /^\s*include\b(.*)/gm).join(), /["']:?([^"']+)["']/g).map((name) =>
    name.replaceAll(':', '/'),
  );
  const commands = {
    dev: when(read('build').includes('springframework.boot'), `${program} bootRun`),
    build: `${program} build`,
    test: `${program} test`,
  };
  return {
    name: 'gradle',
    packageManager: 'gradle',
    frameworks: namedIn(read('build'), JVM_FRAMEWORKS),
    workspaces,
    commands,
  };
};

const dotnet: Detector = (folder) => {
  if (!folder.has(/\.(slnx?|[cf]sproj)$/)) return undefined;
  const projects = folder.files.filter((file) => /\.[cf]sproj$/.test(file));
  return {
    name: 'dotnet',
    packageManager: 'dotnet',
    frameworks: namedIn(projects.slice(0, 50).map(folder.read).join(), {
      'microsoft.net.sdk.web': 'ASP.NET Core',
      xunit: 'xUnit',
      nunit: 'NUnit',
    }),
    workspaces: projects.filter((file) => file.includes('/')).map((file) => file.replace(/\/[^/]*$/, '')),
    commands: { install: 'dotnet restore', build: 'dotnet build', test: 'dotnet test' },
  };
};

export const TOOLCHAINS: Detector[] = [detectNode, python, go, rust, ruby, php, maven, gradle, dotnet];

/** The targets of a Makefile or justfile. */
export function taskRunnerCommands(folder: Folder): Commands {
  const file = ['justfile', 'Justfile', 'Makefile', 'makefile', 'GNUmakefile'].find(folder.has);
  return file ? scriptCommands(folder, file, /just/i.test(file) ? 'just' : 'make') : {};
}
