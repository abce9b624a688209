import { groupBy, unique } from '../../system/collections';
import { clip, lines } from '../../system/text/text';
import { EVERYDAY_RULES } from './everyday';

const LONGEST_LIST = 260;
const COLUMNS = 96;
/** A command's program, with its workspace option if it has one, and the rest. */
const HEAD =
  /^((?:p?npm|yarn|bun)(?: \S+\*| [\w -]+ \*| (?:--filter|workspace) \S+|(?<=\bnpm) -w \S+| -[rw])(?= )|\S+) ?(.*)/s;

/** What the client refuses under any rule but a blanket one. */
export const REFUSED_FORMS =
  'These forms are refused, or wait for the user, whatever the rules: `&` (use run_in_background, then TaskStop), $(…), shell variables, ( ), {a,b}, ' +
  'code in a heredoc (use Write), cp -r, rm with a glob, source, and cd in one call with git, a write or another cd. ' +
  'For VAR=x cmd, write export VAR=x && cmd.';

const patternOf = (rule: string): string | undefined => /^Bash\((.*)\)$/s.exec(rule)?.[1];

/** `npm ci *` and `npm test *` as `npm` with `ci` and `test`. */
function byProgram(patterns: readonly string[]): [program: string, rest: string[]][] {
  const commands = unique(patterns.map((pattern) => pattern.replace(/ -?\*$/, '')));
  return [...groupBy(commands, (command) => command.split(' ')[0] ?? '')].map(([program, all]) => [
    program,
    all.includes(program) && all.length === 1 ? [] : all.map((command) => command.slice(program.length + 1)),
  ]);
}

/** For a worker's brief: what it may run, and the forms of shell that it should not try. */
export function describeRules(rules: readonly string[]): string {
  if (rules.includes('Bash') || rules.includes('Bash(*)')) return 'You may run any shell command.';
  const prefixes = rules
    .filter((rule) => !EVERYDAY_RULES.includes(rule))
    .flatMap((rule) => patternOf(rule) ?? [])
    .filter((pattern) => /^(?!.*\.bin\/)[^*=]* -?\*$/.test(pattern));
  const isTelling = (rest: string): boolean => !/^(i|ls|list|view|why|pkg|audit|update|create|-.*|)$/.test(rest);
  const listed = byProgram(prefixes).map(([program, rest]) => {
    const verbs = unique(rest.filter(isTelling).map((words) => words.split(' ')[0]));
    return `${program} ${verbs.slice(0, 9).join('|')}${verbs.length > 9 ? '|…' : ''}`.trim();
  });
  const stack = listed.length > 0 ? `${clip(listed.join(', '), LONGEST_LIST)}; ` : '';
  return lines(
    `You may run: ${stack}the gates and checks, local git, file and text tools, curl to localhost, kill.`,
    REFUSED_FORMS,
  );
}

const withCommas = (items: readonly string[], last: string): string[] =>
  items.map((item, at) => item + (at < items.length - 1 ? ',' : last));

function wrap(heads: readonly string[], items: readonly string[]): string {
  const [first = '', ...texts] = [...withCommas(heads, ':'), ...withCommas(items, '')];
  const rows = [first];
  for (const text of texts) {
    if (`${rows.at(-1)} ${text}`.length > COLUMNS) rows.push(`    ${text}`);
    else rows[rows.length - 1] += ` ${text}`;
  }
  return rows.join('\n');
}

/** Pairs of a head and a tail as lines, on which heads with the same tails stand together. */
function table(pairs: readonly string[][]): string[] {
  const rows = [...groupBy(pairs, ([head = '']) => head)].map(([head, all]) => ({
    head,
    tails: unique(all.map(([, tail]) => tail || '(alone)')),
  }));
  return [...groupBy(rows, ({ tails }) => tails.join()).values()].map((same) =>
    wrap(
      same.map(({ head }) => head),
      same[0]?.tails ?? [],
    ),
  );
}

/** For a person: every rule, with a line for each program. */
export function listRules(rules: readonly string[]): string {
  const patterns = rules.flatMap((rule) => patternOf(rule)?.replace(/\\([\\()])/g, '$1') ?? []);
  const pairs = patterns.map((pattern) => HEAD.exec(pattern.replace(/ -?\*$/, ''))?.slice(1) ?? []);
  const isWhole = ([head]: string[]): boolean => patterns.includes(`${head} *`) && !head?.includes(' ');
  const whole = unique(pairs.filter(isWhole).map(([head = '']) => head));
  const others = rules.filter((rule) => !patternOf(rule));
  return lines(
    others.length > 0 && wrap(['Tools'], others),
    whole.length > 0 && wrap(['With any arguments'], whole),
    ...table(pairs.filter((pair) => !isWhole(pair))),
  );
}
