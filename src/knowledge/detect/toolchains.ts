import { shellQuote } from '../../system/text/text';
import { detectNode } from './node';
import { detectPython } from './python';
import {
  all,
  cargoStyleMembers,
  type Folder,
  fieldsOf,
  keysOf,
  namedIn,
  type Offer,
  type Stack,
  scriptCommands,
  scriptOffers,
  scriptsOf,
  usual,
  when,
} from './stack';

/** Its `offers` are the project's own scripts. Its usual commands are added to them. */
type Detector = (folder: Folder) => (Omit<Stack, 'offers'> & { offers?: Offer[] }) | undefined;

const go: Detector = (folder) => {
  if (!folder.has(/^go\.(mod|work)$/)) return undefined;
  const workspaces = all(folder.read('go.work'), /^\s*(?:use\s+)?(\.\/\S+)/gm);
  const packages = folder.has('go.mod') ? './...' : workspaces.map((path) => shellQuote(`${path}/...`)).join(' ');
  return {
    name: 'go',
    packageManager: 'go',
    frameworks: namedIn(folder.read('go.mod').replace(/^module .*|.*\/\/ indirect/gm, ''), {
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
  const { dependencies, workspace } = folder.toml('Cargo.toml');
  const crates = Object.entries({ ...fieldsOf(fieldsOf(workspace).dependencies), ...fieldsOf(dependencies) });
  // A crate with a path is the project's own.
  const foreign = crates.filter(([, source]) => !fieldsOf(source).path).map(([name]) => name);
  return {
    name: 'rust',
    packageManager: 'cargo',
    frameworks: namedIn(foreign.join(), {
      axum: 'Axum',
      'actix-web': 'Actix Web',
      rocket: 'Rocket',
      tokio: 'Tokio',
      tauri: 'Tauri',
    }),
    workspaces: cargoStyleMembers(manifest),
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
  if (!folder.has(/^(Gemfile|gems\.rb)$/)) return undefined;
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
    // The Gemfile of a gem lists what it is developed with.
    frameworks: frameworks.filter((name) => name === 'RSpec' || !folder.has(/\.gemspec$/)),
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
  const scripts = scriptsOf(folder, 'composer.json');
  const commandOf = (name: string): string => `composer ${name}`;
  const tool = (name: string, command: string): string | undefined =>
    when(manifest.includes(name), `vendor/bin/${command}`);
  return {
    name: 'php',
    packageManager: 'composer',
    frameworks: namedIn(keysOf(folder.json('composer.json').require).join(), {
      'laravel/framework': 'Laravel',
      'symfony/framework-bundle': 'Symfony',
    }),
    commands: {
      dev: when(folder.has('artisan'), 'php artisan serve'),
      test: tool('pestphp/pest', 'pest') ?? tool('phpunit/phpunit', 'phpunit'),
      // A coding standard brings the program with it.
      lint:
        tool('php_codesniffer', 'phpcs') ??
        when(folder.has(/^\.?phpcs\.xml/) && manifest.includes('coding-standard'), 'vendor/bin/phpcs'),
      typecheck: tool('phpstan/phpstan', 'phpstan analyse'),
      ...scriptCommands(scripts, commandOf),
      install: 'composer install',
    },
    offers: scriptOffers('composer.json', scripts, commandOf),
    // A library in another language may have the file only to be listed.
    selfContained:
      !/"(require-dev|autoload)"/.test(manifest) && folder.has('package.json') && !folder.has('composer.lock'),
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

const elixir: Detector = (folder) => {
  if (!folder.has('mix.exs')) return undefined;
  return {
    name: 'elixir',
    commands: { install: 'mix deps.get', build: 'mix compile', test: 'mix test' },
  };
};

const withUsual =
  (detector: Detector) =>
  (folder: Folder): Stack | undefined => {
    const stack = detector(folder);
    return stack && { ...stack, offers: [...(stack.offers ?? []), ...usual(stack.commands)] };
  };

export const TOOLCHAINS: ((folder: Folder) => Stack | undefined)[] = [
  detectNode,
  detectPython,
  ...[go, rust, ruby, php, maven, gradle, dotnet, elixir].map(withUsual),
];
