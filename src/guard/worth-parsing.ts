import { looksSecret } from './secret-names';

/** Every program that the guard or the walker knows to be able to destroy something, or to run other code. */
const WATCHED =
  /^(rm|rmdir|unlink|shred|srm|rimraf|del|trash|mv|cp|install|ln|dd|tee|truncate|rsync|scp|patch|tar|unzip|curl|wget|eval|source|trap|su|(ba|z|da|k|a|fi)?sh|.*\.sh|pwsh|powershell|mkfs.*|mke2fs|mkswap|wipefs|blkdiscard|s?fdisk|sgdisk|parted|diskutil|cryptsetup|nvme|dropdb|git-filter-repo|--accept|-delete|-exec|-execdir|-ok|--in-place.*)$/;
const HARMLESS_GIT =
  /\bgit(?: +(?:--no-pager|-C +[\w./-]+))* +(?:status|diff|log|show|blame|grep|ls-files|rev-parse|describe|shortlog|fetch|pull|remote|tag|init|clone|add|commit|merge|rebase|cherry-pick|revert)(?=\s|$)/g;
const SIGNS = [
  /--no-veri|\bcommit\b.* -[a-zA-Z]*n|HUSKY|LEFTHOOK|SKIP=/s,
  /\b(drop|truncate|flush(all|db))/i,
  /\b(psql|mysql|mariadb|sqlite3?|duckdb|mongo(sh)?)\b/,
  /\b(sed|perl)\b.* -\w*i|\bsort\b.* -o/s,
  /\b(python[\d.]*|node|bun|deno|ruby|perl)\b(.*( -\w*[cep]\b| --eval| --print| eval |<| -( |$))|\s*$)/s,
  // Words that only the shell can spell out, and scripts that it would read.
  /(^|[;&|(\n]\s*)(\$|`|\. |[\w.~-]*\/)|(^|[\s/])\.\w*[*?[{]|\w\{.*,/,
];

/**
 * Whether a command could matter to the guard or the push gates. It errs towards yes, and exists so that an
 * ordinary command never pays for loading the shell parser.
 */
export function isWorthParsing(command: string): boolean {
  if (command.length > 10_000 || command.includes("$'")) return true;
  const bare = command.replace(/\\\n|["'\\]/g, '');
  if (bare.replace(/\d?>+ *(&[\d-]|\/dev\/null\b)/g, '').includes('>')) return true;
  const words = bare.split(/[\s;&|()`<>=:,@{}]+/);
  if (words.some((word) => looksSecret(word) || WATCHED.test(word.replace(/^.*\//, '')))) return true;
  return /\bgit\b/.test(bare.replace(HARMLESS_GIT, '')) || SIGNS.some((sign) => sign.test(bare));
}
