import { basename, join } from 'node:path';
import { lookUp } from '../system/collections';
import { inspect, isFolder, isWithin, listFolder } from '../system/files/files';
import { type Flags, readFlags } from '../system/shell/flags';
import { type Invocation, isKnown, resolveFrom, UNKNOWN } from '../system/shell/invocation';
import type { GuardContext, Hazard } from './context';
import { type Act, hazardsAt } from './targets';

type Effects = [Act, string[]][];

const ON_ANOTHER_HOST = /^[\w@.-]{2,}:/;

/** The files that copying `source` to `target` replaces. */
function replaced(cwd: string, source: string, target: string): string[] {
  const [from, to] = [resolveFrom(cwd, source), resolveFrom(cwd, target)];
  if (!isKnown(from + to) || !isFolder(to)) return [target];
  return isFolder(from) && !inspect(from)?.isSymbolicLink()
    ? listFolder(from).flatMap((name) => replaced(cwd, join(from, name), join(to, name)))
    : [];
}

function transfer({ cwd, name }: Invocation, flags: Flags): { sources: string[]; targets: string[] } {
  const folder = flags.value('-t', '--target-directory');
  const sources = folder ? flags.operands : flags.operands.slice(0, -1);
  const destination = folder ?? flags.operands.at(-1) ?? '';
  const path = resolveFrom(cwd, destination);
  const into =
    folder !== undefined || destination.endsWith('/') || (isKnown(path) && isFolder(path) && !flags.has('-T'));
  const targetOf = (source: string): string =>
    into && !(name === 'rsync' && source.endsWith('/')) ? `${destination}/${basename(source)}` : destination;
  const keeps = name !== 'rsync' && flags.has('-n', '--no-clobber');
  return {
    sources,
    targets:
      keeps || ON_ANOTHER_HOST.test(destination)
        ? []
        : sources.flatMap((source) => replaced(cwd, source, targetOf(source))),
  };
}

const remove = ({ args }: Invocation): Effects => [['delete', readFlags(args, '-n -s').operands]];
const copy = (call: Invocation): Effects => [
  ['overwrite', transfer(call, readFlags(call.args, '-t --target-directory -m -o -g -S')).targets],
];
const inPlace =
  (otherValued: string) =>
  ({ args }: Invocation): Effects => {
    const flags = readFlags(args, `-e -f -i? --expression ${otherValued}`);
    return flags.has('-i', '--in-place')
      ? [['edit', flags.operands.filter(Boolean).slice(flags.has('-e', '-f', '--expression') ? 0 : 1)]]
      : [];
  };
const writesTo =
  (names: string, otherValued: string) =>
  ({ args }: Invocation): Effects => {
    const paths = readFlags(args, `${names} ${otherValued}`).values(...names.split(' '));
    return [['overwrite', paths.filter((path) => path !== '-')]];
  };
const writesInput = ({ args }: Invocation): Effects => {
  const { has, operands } = readFlags(args);
  return has('-a', '--append') ? [] : [['overwrite', operands]];
};

/** What each program does to the files that it is given. */
const PROGRAMS: Record<string, (call: Invocation) => Effects> = {
  rm: ({ args, cwd }) => {
    const { operands, has } = readFlags(args);
    const isRealFolder = (word: string): boolean =>
      isKnown(word + cwd) && inspect(resolveFrom(cwd, word))?.isDirectory() === true;
    // Without -r, rm leaves folders alone.
    return [['delete', has('-r', '-R', '--recursive') ? operands : operands.filter((word) => !isRealFolder(word))]];
  },
  rmdir: ({ args }) => [['move', readFlags(args).operands]],
  unlink: remove,
  shred: remove,
  srm: remove,
  rimraf: remove,
  'del-cli': remove,
  truncate: ({ args }) => [['revert', readFlags(args, '-s --size -r').operands]],
  cp: copy,
  install: (call) => (call.args.includes('-d') ? [] : copy(call)),
  ln: (call) => (readFlags(call.args).has('-f', '--force') ? copy(call) : []),
  mv: (call) => {
    const flags = readFlags(call.args, '-t --target-directory -S');
    const { sources, targets } = transfer(call, flags);
    return [
      [flags.operands.at(-1) === '/dev/null' ? 'delete' : 'move', sources],
      ['overwrite', targets],
    ];
  },
  rsync: (call) => {
    const flags = readFlags(call.args, '-e -f --exclude --include --filter --rsh --exclude-from --files-from');
    if (flags.has('-n', '--dry-run') || ON_ANOTHER_HOST.test(flags.operands.at(-1) ?? '')) return [];
    const { sources, targets } = transfer(call, { ...flags, value: () => undefined });
    const destination = flags.operands.at(-1) ?? '';
    const mirrored = call.args.some((word) => word.startsWith('--del'))
      ? sources.map((source) => (/\/\.?$/.test(source) ? destination : `${destination}/${basename(source)}`))
      : [];
    return [
      ['delete', [...mirrored, ...(flags.has('--remove-source-files') ? sources : [])]],
      ['overwrite', targets],
    ];
  },
  dd: ({ args }) => [['overwrite', args.filter((word) => word.startsWith('of=')).map((word) => word.slice(3))]],
  tee: writesInput,
  sponge: writesInput,
  sed: inPlace(''),
  perl: inPlace('-E -I -M -m -F?'),
  sort: writesTo('-o --output', '-k -t -S -T'),
  curl: writesTo('-o --output', '-A -b -c -d -D -e -F -H -K -m -T -u -w -x -X'),
  wget: writesTo('-O --output-document', '-a -A -e -i -o -P -R -U'),
  unzip: ({ args }) => [
    ['edit', [readFlags(args, '-d').value('-d') ?? ''].filter(Boolean).map((folder) => `${folder}/*`)],
  ],
  tar: ({ args, input }) => {
    const flags = readFlags(
      args.map((word, at) => (at === 0 && !word.startsWith('-') ? `-${word}` : word)),
      '-f -C --file --directory',
    );
    const folder = flags.value('-C', '--directory') ?? '.';
    if (!flags.has('-x', '--extract'))
      return flags.has('-c', '--create')
        ? [['overwrite', [flags.value('-f', '--file') ?? '-'].filter((path) => path !== '-')]]
        : [];
    return input.from.some(isOldRevision) ? [['revert', [`${folder}/${UNKNOWN}`]]] : [['edit', [`${folder}/*`]]];
  },
};

function isOldRevision({ name, args }: Invocation): boolean {
  return name === 'git' && /^(show|cat-file|archive)$/.test(args[0] ?? '');
}

/** What a call does to files, as a program and by its redirections. */
export function effectsOf(call: Invocation): Effects {
  const effects = call.args.includes('--help') ? [] : (lookUp(PROGRAMS, call.name)?.(call) ?? []);
  const replacing = call.writes.filter(({ path, append }) => !append || path.startsWith('/dev/'));
  return [...effects, ['overwrite', replacing.map(({ path }) => path)]];
}

/** Deleting the place to which the line has moved something deletes that. */
function withMoved(context: GuardContext, { cwd, name, args }: Invocation, [act, paths]: Effects[number]): string[] {
  const absolute = paths.map((path) => resolveFrom(cwd, path));
  if (name === 'mv' && act === 'move')
    context.moved = [...(context.moved ?? []), { sources: absolute, to: resolveFrom(cwd, args.at(-1) ?? '') }];
  const gone = act === 'delete' ? context.moved?.filter(({ to }) => absolute.some((path) => isWithin(to, path))) : [];
  return [...paths, ...(gone ?? []).flatMap(({ sources }) => sources)];
}

/** Deleting and overwriting. */
export function fileHazards(context: GuardContext, call: Invocation): Hazard[] {
  const reverts = [call, ...call.input.from, ...call.substitutions].some(isOldRevision);
  return effectsOf(call).flatMap(([act, paths]) =>
    hazardsAt(context, call, withMoved(context, call, [act, paths]), act === 'overwrite' && reverts ? 'revert' : act),
  );
}
