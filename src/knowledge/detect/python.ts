import { unique } from '../../system/collections';
import { noxSessions, TASK_TABLES, toxEnvironments } from './gates/python-runners';
import {
  cargoStyleMembers,
  type Folder,
  fieldsOf,
  listOf,
  namedIn,
  type Offer,
  type Stack,
  scriptOffers,
  textsOf,
  usual,
  when,
} from './stack';

const MANIFEST = /^(pyproject\.toml|setup\.(py|cfg)|requirements.*\.txt|tox\.ini|pytest\.ini)$/;
const OTHER_MANIFEST = /^(package\.json|go\.mod|Cargo\.toml|CMakeLists\.txt|meson\.build|configure\.ac)$/;
const TEST_FILE = /^(tests?\/(.*\/)?)?(test_[^/]*|[^/]*_test)\.py$/;
const REQUIREMENTS = /^(requirements([-_](dev|tests?))?|(dev|test)[-_]requirements|requirements\/(dev|tests?))\.txt$/;
const CHECKERS = ['pytest', 'ruff', 'flake8', 'mypy', 'pyright'];

export function pythonManager(folder: Folder): string {
  const uses = (name: string): boolean =>
    folder.has(`${name}.lock`) || folder.read('pyproject.toml').includes(`[tool.${name}`);
  return ['uv', 'poetry'].find(uses) ?? 'pip';
}

/** A named list of requirements, with the groups that it includes. */
function requirementsIn(table: unknown, name: string): string {
  const list = listOf(fieldsOf(table)[name]);
  const included = list.flatMap((item) => textsOf(fieldsOf(item)['include-group']));
  return [list, ...included.map((other) => fieldsOf(table)[other])].flatMap(textsOf).join(' ');
}

/** The fewest of these named lists of requirements that hold the checkers, with `dev` tried first. */
function listsWithCheckers(table: unknown, installed: string): string[] {
  const rank = (name: string): number => ['testing', 'tests', 'test', 'dev'].indexOf(name);
  const lists = Object.keys(fieldsOf(table))
    .map((name) => ({ name, text: requirementsIn(table, name) }))
    .filter(({ name }) => /^[\w.-]+$/.test(name))
    .sort((a, b) => rank(b.name) - rank(a.name));
  const names = CHECKERS.filter((tool) => !installed.includes(tool)).map(
    (tool) => lists.find(({ text }) => text.includes(tool))?.name,
  );
  return lists.map(({ name }) => name).filter((name) => names.includes(name));
}

function installCommand(folder: Folder, manager: string, requirements: string[]): string | undefined {
  const { project, 'dependency-groups': table } = folder.toml('pyproject.toml');
  const groups = listsWithCheckers(table, '');
  const inGroups = groups.map((name) => requirementsIn(table, name)).join();
  const extras = listsWithCheckers(fieldsOf(project)['optional-dependencies'], inGroups);
  const flags = (flag: string, names: string[]): string => names.map((name) => ` ${flag} ${name}`).join('');
  const namedGroups = groups.filter((name) => name !== 'dev');
  if (manager === 'uv') return `uv sync${flags('--extra', extras)}${flags('--group', namedGroups)}`;
  if (manager === 'poetry') return `poetry install${flags('--extras', extras)}`;
  const isPackage =
    folder.has('setup.py') || project || (requirements.length === 0 && folder.has(/^(pyproject\.toml|setup\.cfg)$/));
  const itself = isPackage ? ` -e ${extras.length > 0 ? `'.[${extras.join()}]'` : '.'}` : '';
  const wanted = flags('-r', requirements) + itself + flags('--group', groups);
  return when(wanted, `pip install${wanted}`);
}

/** Tests with no manifest are run by whatever Python is at hand. */
function bareTests(folder: Folder): Stack | undefined {
  const tests = folder.has(/^tests?$|\.py$/) ? folder.files.filter((file) => TEST_FILE.test(file)) : [];
  if (tests.length === 0) return undefined;
  const test = testCommand(folder, tests);
  return { name: 'python', commands: { test }, offers: usual({ test }) };
}

function testCommand(folder: Folder, tests: string[]): string {
  const sources = tests.slice(0, 10).map(folder.read);
  const isPlain = sources.every((source) => /\bunittest\b/.test(source) && !/\bpytest\b/.test(source));
  const place = /^tests?(?=\/)/.exec(tests[0] ?? '')?.[0];
  const start = place && !folder.files.includes(`${place}/__init__.py`) ? ` discover -s ${place}` : '';
  return `python3 -m ${isPlain ? `unittest${start}` : 'pytest'}`;
}

function toxOffers(folder: Folder, tox: string): Offer[] {
  const selections = [...toxEnvironments(folder).keys()].map((name): [string, string] => {
    // Of `py312-mypy` and its like, those are run whose Python is at hand.
    const factor = /^(?:py)?3[\d.]+-(\w+)$/.exec(name)?.[1];
    return factor ? [factor, `-f ${factor} --skip-missing-interpreters true`] : [name || 'test', `-e ${name || 'py'}`];
  });
  const flags = new Map(selections);
  return scriptOffers(
    folder.has('tox.ini') ? 'tox.ini' : 'pyproject.toml',
    flags,
    (name) => `${tox} ${flags.get(name)}`,
  );
}

export function detectPython(folder: Folder): Stack | undefined {
  if (!folder.has(MANIFEST)) return folder.has(OTHER_MANIFEST) ? undefined : bareTests(folder);
  const requirements = unique(['requirements.txt', ...folder.files]).filter(
    (file) => REQUIREMENTS.test(file) && folder.read(file),
  );
  const text = ['pyproject.toml', 'setup.cfg', 'setup.py', ...requirements]
    .map(folder.read)
    .join('\n')
    .replace(/^\s*#.*/gm, '');
  const isRequired = (tool: string): boolean => new RegExp(`(^\\s*|["'])${tool}(?![\\w.-]| *= *\\[)`, 'im').test(text);
  const uses = (tool: string): boolean =>
    new RegExp(`\\b${tool}\\b`, 'i').test(text) || folder.has(new RegExp(`^\\.?${tool}(\\.ini|\\.toml)?$`));
  const manager = pythonManager(folder);
  const run = (command: string): string => (manager === 'pip' ? command : `${manager} run ${command}`);
  const django = folder.has('manage.py');
  const tests = folder.files.filter((file) => TEST_FILE.test(file));
  const mypySettings = [text, folder.read('mypy.ini'), folder.read('.mypy.ini')].join('\n');
  const hasScope = /^\[(tool\.)?mypy\]\s*\n((?!\[).*\n)*?(files|packages|modules)\s*=/m.test(
    mypySettings.replaceAll('\r', ''),
  );
  const checks = {
    test:
      when(uses('pytest') || folder.files.some((file) => file.endsWith('conftest.py')), run('pytest')) ??
      when(django, run('python manage.py test')) ??
      (tests.length > 0 ? run(testCommand(folder, tests)) : undefined),
    lint:
      when(uses('ruff'), run(/^(include|src) *=/m.test(text) ? 'ruff check' : 'ruff check .')) ??
      when(uses('flake8'), run('flake8')),
    // Settings for Pyright are often there for an editor alone.
    typecheck: when(uses('mypy'), run(hasScope ? 'mypy' : 'mypy .')) ?? when(isRequired('pyright'), run('pyright')),
  };
  const tasks = Object.entries(TASK_TABLES).flatMap(([program, table]) =>
    scriptOffers('pyproject.toml', new Map(Object.entries(fieldsOf(table(folder)))), (name) =>
      program.includes(' ') ? `${program} ${name}` : run(`${program} ${name}`),
    ),
  );
  const launch = (runner: string): string =>
    isRequired(runner) ? run(runner) : manager === 'uv' ? `uvx ${runner}` : runner;
  const tox = toxOffers(folder, launch('tox'));
  const nox = scriptOffers('noxfile.py', noxSessions(folder), (name) => `${launch('nox')} -s ${name}`);
  const { name, dependencies } = fieldsOf(folder.toml('pyproject.toml').project);
  const needed = dependencies ? textsOf(dependencies).join() : text;
  const frameworks = [
    ...namedIn(needed, { django: 'Django', flask: 'Flask', fastapi: 'FastAPI' }),
    ...namedIn(text, { pytest: 'pytest' }),
  ];
  return {
    name: 'python',
    packageManager: manager,
    frameworks: frameworks.filter((framework) => framework.toLowerCase() !== String(name).toLowerCase()),
    workspaces: cargoStyleMembers(text),
    commands: {
      install: installCommand(folder, manager, requirements),
      dev: when(django, run('python manage.py runserver')),
      ...checks,
    },
    offers: [...tasks, ...tox, ...nox, ...usual(checks)],
  };
}
