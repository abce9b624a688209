import { lookUp } from '../collections';
import { tryGit } from '../git/git';
import { readFlags } from './flags';
import { type Invocation, isKnown, resolveFrom, wordsOf } from './invocation';
import { JOBS } from './jobs';
import { plainOutput } from './output';

/** Programs that run their arguments: the options that take a value, and how many operands come before the command. */
const WRAPPERS: Record<string, [valued: string, skip?: number]> = {
  sudo: ['-u -g -h -p -C -D -R -T -U --user --group --chdir'],
  doas: ['-u -C'],
  env: ['-u -C -S --unset --chdir --split-string'],
  command: [''],
  builtin: [''],
  exec: ['-a'],
  nohup: [''],
  setsid: [''],
  busybox: [''],
  chronic: [''],
  unbuffer: [''],
  caffeinate: ['-t -w'],
  time: ['-f -o'],
  nice: ['-n --adjustment'],
  ionice: ['-c -n -p'],
  stdbuf: ['-i -o -e'],
  timeout: ['-k -s --signal --kill-after', 1],
  flock: ['-w -E', 1],
  npx: ['-p --package'],
  bunx: ['-p --package'],
  uvx: ['-p --python --from --with'],
  lvm: [''],
  'cross-env': [''],
  shx: [''],
};
const RUNNERS = /^((pnpm|yarn|npm|bundle) (exec|dlx)|(uv|poetry|pipenv|pipx) run)$/;

export function programName(program: string): string {
  return program.replace(/^.*[\\/]/s, '').replace(/\.(exe|cmd)$/i, '');
}

export function withWords(call: Invocation, [program = '', ...args]: readonly string[]): Invocation {
  return { ...call, program, name: programName(program), args };
}

function throughWrapper(call: Invocation): Invocation | undefined {
  if (RUNNERS.test(`${call.name} ${call.args[0]}`))
    return withWords(call, readFlags(call.args.slice(1), '', true).operands);
  const [valued, skip = 0] = lookUp(WRAPPERS, call.name) ?? [];
  if (valued === undefined) return undefined;
  const flags = readFlags(call.args, valued, true);
  if (call.name === 'command' && flags.has('-v', '-V')) return undefined;
  const isEnv = call.name === 'env';
  const words = [...wordsOf((isEnv && flags.value('-S', '--split-string')) || ''), ...flags.operands.slice(skip)];
  const first = words.findIndex((word) => !/^\w+=|^-$/.test(word));
  if (first < 0) return undefined;
  const folder = flags.value('--chdir', isEnv ? '-C' : '-D');
  const env = Object.fromEntries(words.slice(0, first).map((word) => word.split(/=(.*)/s)));
  return withWords(
    { ...call, cwd: resolveFrom(call.cwd, folder ?? '.'), env: { ...call.env, ...env } },
    words.slice(first),
  );
}

function throughJobs(call: Invocation, written: ReadonlyMap<string, string>): Invocation[] | undefined {
  const read = (file: string): string | undefined => plainOutput(withWords(call, ['cat', file]), written);
  const jobs = lookUp(JOBS, call.name)?.(call, read);
  const inner = { ...call, input: { from: [] }, substitutions: [...call.substitutions, ...call.input.from] };
  // With no job to start, its redirections still happen.
  return jobs && (jobs.length > 0 ? jobs : [[':']]).map((words) => withWords(inner, words));
}

function withoutGitOptions(call: Invocation): Invocation {
  const args = [...call.args];
  const config = [...call.config];
  const env = { ...call.env };
  let cwd = resolveFrom(call.cwd, call.env.GIT_WORK_TREE ?? call.env.GIT_DIR?.replace(/\.git\/?$/, '') ?? '.');
  while (args[0]?.startsWith('-') && !/^(-h|--help|--version)$/.test(args[0])) {
    const [option = '', inline] = (args.shift() as string).split(/=(.*)/s);
    const value = /^(-[Cc]|--(git-dir|work-tree|namespace|config-env))$/.test(option)
      ? (inline ?? args.shift() ?? '')
      : '';
    if (option === '-c' || option === '--config-env') config.push(value);
    if (option === '-C' || option === '--work-tree') cwd = resolveFrom(cwd, value);
    if (option === '--git-dir') env.GIT_DIR = resolveFrom(call.cwd, value);
    if (option === '--git-dir' && !call.args.some((word) => word.startsWith('--work-tree')))
      cwd = resolveFrom(cwd, value.replace(/\.git\/?$/, ''));
  }
  return { ...call, args, config, cwd, env };
}

/** What the wrappers around a call finally start: the call itself if there are none. */
export function unwrap(call: Invocation, written: ReadonlyMap<string, string>, depth = 0): Invocation[] {
  if (depth > 32) return [call];
  if (call.name === 'git') return [withoutGitOptions(call)];
  const inner = throughJobs(call, written) ?? throughWrapper(call);
  return inner ? [inner].flat().flatMap((next) => unwrap(next, written, depth + 1)) : [call];
}

const BUILT_INTO_GIT =
  /^(add|branch|checkout|clean|commit|config|diff|fetch|log|ls-files|merge|mv|pull|push|rebase|reset|restore|rev-parse|rm|show|stash|status|switch|tag|-.*)$/;

/** What a git alias stands for. `earlier` may have defined it on the same command line. */
export function gitAlias(
  { name, args: [subcommand], config, cwd }: Invocation,
  earlier: readonly Invocation[],
): string | undefined {
  if (name !== 'git' || !subcommand || !/^[\w-]+$/.test(subcommand) || BUILT_INTO_GIT.test(subcommand))
    return undefined;
  const key = `alias.${subcommand}`;
  const inline = config.findLast((setting) => setting.startsWith(`${key}=`))?.slice(key.length + 1);
  const defining = earlier.findLast(
    (call) => call.name === 'git' && call.args[0] === 'config' && call.args.at(-2) === key,
  );
  return inline ?? defining?.args.at(-1) ?? (isKnown(cwd) ? tryGit(cwd, ['config', '--get', key]) : undefined);
}
