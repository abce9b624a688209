import { resolve } from 'node:path';
import { lookUp } from '../system/collections';
import { realPath } from '../system/files/files';
import { resolveCommit, splitOutput, tryGit } from '../system/git/git';
import { type Flags, readFlags } from '../system/shell/flags';
import { type Invocation, isKnown, resolveFrom, UNKNOWN } from '../system/shell/invocation';
import {
  discarding,
  type GuardContext,
  type Hazard,
  touchingSecrets,
  type Uncommitted,
  uncommittedIn,
} from './context';
import { gitFlags } from './git-flags';
import { losingIgnored } from './ignored-data';

type Finder = (flags: Flags, call: Invocation) => Uncommitted[];

const tracked = (cwd: string, paths: readonly string[] = []): Uncommitted[] =>
  uncommittedIn(cwd, paths).filter(({ untracked }) => !untracked);
const forced = (flags: Flags): boolean => flags.has('-f', '--force');

/** Restoring loses what is not staged. From a revision it also loses what is staged, and untracked files it names. */
function restored(cwd: string, paths: readonly string[], fromRevision: boolean): Uncommitted[] {
  const named = new Set(paths.map((path) => resolveFrom(cwd, path)));
  return paths.length === 0
    ? []
    : uncommittedIn(cwd, paths).filter(
        (file) => file.modified || (fromRevision && (file.staged || named.has(file.path))),
      );
}

function pathsOf(flags: Flags, from = 0): string[] {
  return flags.has('--pathspec-from-file') ? [':/'] : flags.operands.slice(from);
}

function cleaned({ cwd }: Invocation, flags: Flags): string[] {
  if (flags.has('-n', '--dry-run', '-i', '--interactive')) return [];
  const scope = ['-d', '-x', '-X'].filter((flag) => flags.has(flag));
  const excludes = flags.values('-e', '--exclude').map((pattern) => `--exclude=${pattern}`);
  const words = [...scope, ...excludes, '--', ...flags.operands].map((word) => word.replaceAll(UNKNOWN, '*'));
  const listing = tryGit(cwd, ['-c', 'core.quotePath=false', 'clean', '--dry-run', '-ff', ...words]);
  return splitOutput(listing).map((line) => line.replace(/^Would remove "?|"$/g, ''));
}

const FINDERS: Record<string, Finder> = {
  reset: (flags, { cwd }) =>
    flags.has('--hard') ? tracked(cwd) : flags.has('--merge') ? tracked(cwd).filter(({ staged }) => staged) : [],
  checkout: (flags, { cwd }) => {
    const [first = ''] = flags.operands;
    const hasRevision = flags.afterDashes
      ? flags.operands.length > flags.afterDashes.length
      : first === '-' || !isKnown(first) || resolveCommit(cwd, first) !== undefined;
    const paths = flags.has('-b', '-B', '--orphan') ? [] : pathsOf(flags, hasRevision ? 1 : 0);
    if (flags.has('-p', '--patch', '--ours', '--theirs')) return [];
    return paths.length === 0 && forced(flags) ? tracked(cwd) : restored(cwd, paths, hasRevision);
  },
  switch: (flags, { cwd }) => (forced(flags) || flags.has('--discard-changes') ? tracked(cwd) : []),
  restore: (flags, { cwd }) => {
    const staged = flags.has('-S', '--staged');
    if ((staged && !flags.has('-W', '--worktree')) || flags.has('-p', '--patch', '--ours', '--theirs')) return [];
    return restored(cwd, pathsOf(flags), staged || flags.has('-s', '--source'));
  },
  'checkout-index': (flags, { cwd }) =>
    forced(flags) && !flags.has('--prefix')
      ? restored(cwd, flags.has('-a', '--all', '--stdin') ? ['.'] : flags.operands, false)
      : [],
  'read-tree': (flags, { cwd }) =>
    flags.has('-u') && flags.has('--reset') && !flags.has('-n', '--dry-run') ? tracked(cwd) : [],
  rm: (flags, { cwd }) =>
    forced(flags) && !flags.has('--cached', '-n', '--dry-run') ? tracked(cwd, pathsOf(flags)) : [],
  mv: (flags, { cwd }) =>
    forced(flags)
      ? uncommittedIn(cwd, flags.operands.slice(-1)).filter(
          ({ path }) => path === resolveFrom(cwd, flags.operands.at(-1) ?? ''),
        )
      : [],
  apply: (flags, call) => (flags.has('-R', '--reverse') && !flags.has('--cached', '--check') ? reversedDiff(call) : []),
  worktree: (flags, { cwd }) =>
    flags.operands[0] === 'remove' && forced(flags) ? uncommittedIn(resolveFrom(cwd, flags.operands[1] ?? '')) : [],
  submodule: (flags, { cwd }) =>
    forced(flags) && /^(deinit|update)$/.test(flags.operands[0] ?? '')
      ? tracked(cwd).flatMap(({ path }) => uncommittedIn(path, ['.']))
      : [],
};

/** `git diff | git apply -R` undoes what the diff shows. */
function reversedDiff({ input, substitutions }: Invocation): Uncommitted[] {
  const diff = [...input.from, ...substitutions].find(({ name, args }) => name === 'git' && args[0] === 'diff');
  const paths = diff ? readFlags(diff.args.slice(1)).operands.filter((word) => word !== 'HEAD') : [];
  return diff && !paths.some((word) => isKnown(word) && resolveCommit(diff.cwd, word)) ? tracked(diff.cwd, paths) : [];
}

/** Notes work that this command puts away, so that discarding it later on the same line is no loss. */
function noteSaving(context: GuardContext, subcommand: string, flags: Flags, { chain, cwd }: Invocation): void {
  const [action = 'push', ...paths] = flags.operands;
  if (subcommand === 'add')
    context.addedAll ||=
      flags.operands.length === 0 ? flags.has('-A', '--all') : action === '.' && cwd === context.project.top;
  if (subcommand === 'commit' && (context.addedAll || flags.has('-a', '--all')))
    context.saved = { untracked: context.addedAll === true, chain };
  if (subcommand !== 'stash') return;
  if (action === 'pop' || action === 'apply') context.saved = undefined;
  if (action !== 'push' && action !== 'save') return;
  context.stashed = true;
  const whole = (action === 'save' || paths.length === 0) && !flags.has('-k', '--keep-index', '--staged', '-p');
  const ignored = flags.has('-a', '--all');
  if (whole) context.saved = { untracked: ignored || flags.has('-u', '--include-untracked'), ignored };
}

/** Git commands that throw away uncommitted or untracked work. */
export function gitDiscards(context: GuardContext, original: Invocation): Hazard[] {
  const call = isKnown(original.cwd) ? original : { ...original, cwd: context.project.top };
  if (call.name === 'patch' && readFlags(call.args, '-d -i -o -p -r').has('-R', '--reverse'))
    return discarding(context, call.chain, reversedDiff(call));
  const [subcommand = '', ...args] = call.args;
  const flags = gitFlags(call.args);
  if (call.name !== 'git' || flags.has('-h', '--help') || (call.indirect && !isKnown(original.cwd + args.join())))
    return [];
  noteSaving(context, subcommand, flags, call);
  if (subcommand !== 'clean') return discarding(context, call.chain, lookUp(FINDERS, subcommand)?.(flags, call) ?? []);
  const paths = cleaned(call, flags);
  if (paths.length === 0) return [];
  const specs = paths.map((path) => `:(literal)${path}`);
  const targets = paths.map((path) => resolve(realPath(call.cwd), path));
  const files = uncommittedIn(call.cwd, specs, true).filter(({ untracked, ignored }) => untracked || ignored);
  return [
    ...discarding(context, call.chain, files),
    ...touchingSecrets(context, targets, 'delete'),
    ...losingIgnored(context, call.chain, files, targets),
  ];
}
