import { readFlags } from '../system/shell/flags';
import { type Invocation, resolveFrom } from '../system/shell/invocation';
import { readSmallFile, SHELL } from '../system/shell/scripts';
import { programName } from '../system/shell/unwrap';
import type { Hazard } from './context';

const FORMATTER = /^(mkfs.*|mke2fs|mkswap|wipefs|blkdiscard|s?fdisk|sgdisk|parted|cryptsetup|nvme|diskutil)$/;
const ONLY_LOOKS =
  /^(-l|--list|-p|--print|print|list|info|status|open|luksOpen|luksDump|smart-log|-n|--no-act|-d|--dump)$/;
const DATABASE_CLIENT =
  /^(psql|pgcli|mysql|mysqladmin|mariadb|sqlite3?|duckdb|sqlcmd|clickhouse(-client)?|cockroach|cqlsh|mongo(sh)?|redis-cli|dropdb)$/;
const REACHES_CLIENT = /^(docker|docker-compose|podman|kubectl|ssh|fly|heroku)$/;
const DESTRUCTIVE_QUERY =
  /\bdrop\s+(table|database|schema|column|view|index|keyspace|owned|materialized|role|user|type|sequence|function|trigger|extension)\b|(^|;|\s-\w+\s|=)\s*truncate\s+[\w"`]|\.drop(Database)?\(\)|\bflush(all|db)\b/im;
const INTERPRETER = /^(python[\d.]*|node|perl|ruby|php|pwsh|powershell)$/;

function wipesDevice({ name, args }: Invocation): boolean {
  if (!FORMATTER.test(name) || args.some((word) => ONLY_LOOKS.test(word) && !name.startsWith('mk'))) return false;
  if (name === 'wipefs' && !readFlags(args).has('-a', '--all', '-o')) return false;
  return name === 'diskutil'
    ? /erase|zero|partition|reformat/i.test(args[0] ?? '')
    : args.some((word) => word.startsWith('/dev/'));
}

function withoutData(query: string): string {
  return query.replace(/'(?:''|[^'\n])*'|--\s.*|\/\*[\s\S]*?\*\//g, ' ');
}

function dropsData({ name, args, input, cwd }: Invocation): boolean {
  const words = REACHES_CLIENT.test(name) ? args.filter((word) => word !== '--') : [name, ...args];
  const client = (REACHES_CLIENT.test(name) ? words.flatMap((word) => word.split(' ')) : [name])
    .map(programName)
    .find((word) => DATABASE_CLIENT.test(word));
  if (!client || args.includes('--help')) return false;
  if (client === 'dropdb' || (client === 'mysqladmin' && words.includes('drop'))) return true;
  const file = readFlags(args, '-f --file').value('-f', '--file');
  const queries = [
    ...words.map((word) =>
      REACHES_CLIENT.test(name) ? word.replace(/ -\w '(.*)'$/s, ';$1') : word.replace(/^-[ce](?=\w)/, ''),
    ),
    input.text,
    file && readSmallFile(resolveFrom(cwd, file)),
  ];
  return queries.some((query) => query && DESTRUCTIVE_QUERY.test(withoutData(query)));
}

function runsDownload({ name, args, input, substitutions }: Invocation, earlier: readonly Invocation[]): boolean {
  const isDownload = (call: Invocation): boolean => call.name === 'curl' || call.name === 'wget';
  const flags = readFlags(
    args.filter((word) => word !== '-'),
    '-o',
    true,
  );
  const [first = ''] = flags.operands;
  if (name === '\0' || name === 'eval') return substitutions.some(isDownload);
  if (!SHELL.test(name) && !INTERPRETER.test(name) && name !== 'source' && name !== '.') return false;
  if (first === '\0' || first === '/dev/fd/63') return substitutions.some(isDownload);
  const readsInput = first === '' || first === '/dev/stdin' || flags.has('-s') || args[0] === '-';
  const justSaved =
    SHELL.test(name) &&
    earlier.some((call) => isDownload(call) && [...call.writes.map(({ path }) => path), ...call.args].includes(first));
  return readsInput ? input.from.some(isDownload) : justSaved && !flags.has('-c');
}

/** Devices, databases and downloads. */
export function systemHazards(call: Invocation, earlier: readonly Invocation[]): Hazard[] {
  const hazards: (Hazard | false)[] = [
    wipesDevice(call) && {
      class: 'devices',
      loss: `wipe a device with ${call.name}`,
      safer: 'Work on an image file in the temp folder.',
    },
    dropsData(call) && {
      class: 'database',
      loss: 'drop or empty data in a database',
      safer: 'Write the change as a migration, or leave it to the user.',
    },
    runsDownload(call, earlier) && {
      class: 'download',
      loss: 'run a download that nobody has read',
      safer: 'Save it to a file in the temp folder, and read it first.',
    },
  ];
  return hazards.filter((hazard) => hazard !== false);
}
