import { looksSecret } from '../system/files/secret-names';

const ALWAYS = `rm rmdir unlink shred srm rimraf del-cli mv cp install ln dd tee sponge truncate rsync patch tar unzip
  curl wget eval source trap su sh bash zsh dash ksh ash fish pwsh powershell parallel
  mke2fs mkswap mkdosfs mkntfs wipefs blkdiscard fdisk gdisk cfdisk sfdisk sgdisk parted diskutil cryptsetup
  nvme hdparm badblocks mdadm pvcreate pvremove vgremove vgreduce lvremove lvreduce lvresize lvconvert
  dmsetup zfs zpool btrfs
  psql pgcli mysql mysqladmin mariadb sqlite sqlite3 duckdb sqlcmd clickhouse clickhouse-client cockroach cqlsh
  mongo mongosh redis-cli dropdb git-filter-repo --accept -delete -exec -execdir -ok -okdir`;
const ONE_LINER = / -\w*[cepi]\b| --eval| --print|<| -( |$)|\|/;
const RISKY_GIT =
  /\bgit\b(?!(?: +(?:--no-pager|-C +[\w./-]+))* +(?:status|diff|log|show|blame|grep|ls-files|rev-parse|fetch|pull|remote|tag|init|clone|add|commit|merge|rebase|cherry-pick|revert)(?:\s|$))|--no-v|\bcommit\b.* -[a-zA-Z]*n|HUSKY|LEFTHOOK|SKIP|OVERCOMMIT|GIT_CONFIG/s;
const VOLUMES = /\bvolume\s.*\b(remove|prune)|\bsystem\s.*\breset|\s--vol|\b(down|prune)\b.*\s-\w*v/s;
const HOOK_MANAGER = /pre[-_]commit|prek|lefthook|husky|overcommit/;

/** Programs that matter only in some uses. A pattern is compiled only when its program occurs. */
const SOMETIMES = new Map([
  ['git', RISKY_GIT],
  ['gh', /repo +delete/],
  ['chmod', /hook|husky|pre-|post-|-msg|[*?$`]/],
  ['uninstall', HOOK_MANAGER],
  ['--uninstall', HOOK_MANAGER],
  ...['xargs', 'gxargs'].map((name) => [name, /xargs(?! +(-[0r] +)*(wc|ls|echo)\s)/] as const),
  ...['docker', 'docker-compose', 'podman', 'podman-compose', 'nerdctl'].map((name) => [name, VOLUMES] as const),
  ['sed', / -\w*i| --in/],
  ['sort', / -\w*o| --out/],
  ...['python', 'node', 'bun', 'tsx', 'ruby', 'perl'].map((name) => [name, ONE_LINER] as const),
]);

/** Words that only the shell can spell out, and script files that it would read. */
const INDIRECT = /(^|[;&|(\n])\s*(\$|`|\. |[\w.~-]*\/)|\.\w*[*?[{]|\{.*,|>(?! *&[\d-]| *\/dev\/null\b)/;

/**
 * Whether a command could matter to the guard or the push gates. It errs towards yes, and exists so that an
 * ordinary command never pays for loading the shell parser.
 */
export function isWorthParsing(command: string): boolean {
  if (command.length > 10_000 || command.includes("$'")) return true;
  const bare = command.replace(/\\\n|["'\\]/g, '');
  const always = ALWAYS.split(/\s+/);
  const words = bare.split(/[\s;&|()`<>=:,@{}]+/);
  const matters = (word: string, at: number): boolean => {
    const file = word.slice(word.lastIndexOf('/') + 1);
    const name = file.endsWith('.exe') ? file.slice(0, -4) : file;
    const isPackageInstall = name === 'install' && ['npm', 'pnpm', 'yarn', 'pip'].includes(words[at - 1] ?? '');
    if ((always.includes(name) && !isPackageInstall) || name.endsWith('.sh') || name.startsWith('mkfs')) return true;
    return SOMETIMES.get(name.startsWith('python') ? 'python' : name)?.test(bare) || looksSecret(word);
  };
  return words.some(matters) || INDIRECT.test(bare);
}
