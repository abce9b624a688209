import { unique } from '../../system/collections';
import { PROGRAMS, type Programs } from '../detect/programs';
import { type Script, type Survey, soundsLikeShipping } from '../detect/survey';

/** A task may well add one of these. */
const USUAL_SCRIPTS = ['build', 'test', 'lint', 'format', 'typecheck', 'check', 'dev'];
const SCOPED_VERBS = /^(install|add|remove|uninstall|test|start)$/;
const MOST_VARIABLES = 6;

const words = (...parts: string[]): string => parts.filter(Boolean).join(' ');
const withArguments = (command: string): string => `${command} *`;

/** In a rule with a second wildcard, ` *` no longer stands for "or nothing". */
function bareOrWithArguments(command: string): string[] {
  return command.includes('*') ? [command, withArguments(command)] : [withArguments(command)];
}

/** For a program that takes several goals, a second one could be `deploy`. */
function withOptions(command: string): string[] {
  return [command, `${command} -*`];
}

function harmlessNames(scripts: readonly Script[]): string[] {
  const ships = (name: string): boolean => scripts.some((script) => script.ships && script.name === name);
  return unique([...USUAL_SCRIPTS, ...scripts.map(({ name }) => name)]).filter(
    (name) => /^\w[\w:.-]*$/.test(name) && !ships(name),
  );
}

function scriptCalls({ runs = [] }: Programs, scripts: readonly Script[]): string[] {
  const isAnyShipping = scripts.some(({ ships }) => ships);
  return runs.flatMap((run) =>
    run && !isAnyShipping ? [run] : harmlessNames(scripts).map((name) => words(run, name)),
  );
}

function managerCommands(manager: string, programs: Programs, survey: Survey): string[] {
  const { names, verbs, chainsVerbs, runtimes, tools = [], rareTools = [], launchers = [''] } = programs;
  const isNamed = (tool: string): boolean => survey.words.has(tool.split(' ')[0] ?? '');
  const named = [...tools, ...rareTools].filter(isNamed);
  const isNode = runtimes[0] === 'node';
  const scripts = survey.scripts.get(isNode ? 'package.json' : manager) ?? [];
  const calls = scriptCalls(programs, scripts);
  const isHarmless = (verb: string): boolean => !scripts.some(({ name, ships }) => ships && name === verb);
  const own = verbs.filter(isHarmless);
  const scopes = survey.hasParts || chainsVerbs ? (programs.scopes ?? []) : [];
  const scoped = chainsVerbs
    ? own
    : [...own.filter((verb) => SCOPED_VERBS.test(verb)), ...calls, ...named.map((tool) => `exec ${tool}`)];
  const managing = names.flatMap((name) => [
    ...[...own, ...calls].map((verb) => `${name} ${verb}`),
    ...scopes.flatMap((scope) => scoped.map((verb) => `${name} ${scope}${scope.endsWith(':') ? '' : ' '}${verb}`)),
  ]);
  const launched = [
    ...launchers.flatMap((launcher) => unique([...tools, ...named]).map((tool) => launcher + tool)),
    ...(isNode ? named.flatMap((tool) => [tool, `node_modules/.bin/${tool}`, `./node_modules/.bin/${tool}`]) : []),
  ];
  // The client takes `PORT=1 node x` for another program than `node x`.
  const starters = [...runtimes, ...(isNode ? ['npx tsx'] : [])];
  const serving = [...own, ...calls].filter((call) => /^(run|(run )?(start|dev))$/.test(call));
  const variables = unique(['PORT', ...survey.variables]).slice(0, MOST_VARIABLES);
  const assigning = variables.flatMap((variable) => [
    ...starters.map((starter) => `${variable}=* ${starter} *`),
    ...serving.map((call) => `${variable}=* ${names[0]} ${call}${call === 'run' ? ' *' : ''}`),
  ]);
  return [
    ...managing.flatMap(chainsVerbs ? withOptions : bareOrWithArguments),
    ...[...runtimes, ...launched].flatMap(bareOrWithArguments),
    ...assigning,
  ];
}

function taskRunnerCommands(runner: string, scripts: readonly Script[] | undefined): string[] {
  if (!scripts) return [];
  const targets = harmlessNames(scripts).map((name) => `${runner} ${name}`);
  if (scripts.every(({ ships }) => !ships)) return [runner, ...targets.map(withArguments)];
  return targets.flatMap((target) => [...withOptions(target), `${target} *=*`]);
}

/** A gate's script file, or its runner where that belongs to no toolchain that we know. */
function ownRunners(steps: readonly string[]): string[] {
  const script = /^((ba)?sh [\w.][\w./-]*\.sh|\.\/[\w./-]+\.sh)(?= |$)/;
  const runner = /^(?!(mvn|gradle|make|just|echo|cd|ls|rm|cat|mkdir) )[a-z][\w-]* (test|lint|check|build|fmt)(?= |$)/;
  return steps
    .flatMap((step) => (script.exec(step) ?? runner.exec(step))?.[0] ?? [])
    .filter((command) => !soundsLikeShipping(command))
    .map(withArguments);
}

/** Patterns for the commands that build, test and run what the survey found. */
export function stackCommands(survey: Survey): string[] {
  return [
    ...Object.entries(PROGRAMS).flatMap(([manager, programs]) =>
      survey.managers.includes(manager) ? managerCommands(manager, programs, survey) : [],
    ),
    ...['make', 'just'].flatMap((runner) => taskRunnerCommands(runner, survey.scripts.get(runner))),
    ...ownRunners(survey.steps),
  ];
}
