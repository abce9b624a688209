import { homedir, tmpdir } from 'node:os';
import { projectAt, SETUP_SCRIPT } from '../../plan/project';
import { unique } from '../../system/collections';
import { isWithin, realPath, relativePath } from '../../system/files/files';

const each = (prefix: string, names: string): string[] => names.split(/,\s+/).map((name) => `Bash(${prefix}${name} *)`);

/** Rules for every project. The client allows ls, grep, tail, sleep and their like by itself. */
export const EVERYDAY_RULES = [
  ...each('git ', 'add, commit, mv, rm, restore, checkout, reset, cherry-pick'),
  ...each('git ', 'status, diff, log, show, check-ignore, ls-tree, merge-base, rev-list'),
  ...each('git --no-pager ', 'diff, log, show'),
  // None of these can add a command to the plan.
  ...each('harness ', 'check, show, list, status, spec, block, context, lesson'),
  ...each('', 'mkdir, touch, cp, mv, rm, chmod, sed, awk, tee, echo, printf, mktemp'),
  ...each('', 'export, set -e, set -o pipefail, command -v, xargs grep, xargs cat, xargs wc, kill, lsof'),
  ...each('', `./${SETUP_SCRIPT}, bash ${SETUP_SCRIPT}, sh ${SETUP_SCRIPT}`),
  // A path or a port ends the host's name. Ports go by their first digit, as the client reads `:*` as a prefix rule.
  // A second address fits too, and is for the guard to stop.
  ...['localhost', '127.0.0.1'].flatMap((host) =>
    ['/', ...[...'123456789'].map((digit) => `:${digit}`)].map((end) => `Bash(curl *${host}${end}*)`),
  ),
  'Skill(harness:verifying)',
  'Skill(harness:handing-off)',
];

/** An absolute path as a rule names it. */
export function rulePath(folder: string): string {
  return `/${folder.replaceAll('\\', '/').replace(/^(\w):/, (_, drive) => `/${drive.toLowerCase()}`)}`;
}

/** Scratch files. Where the project or the home folder is in the temp folder, that part stays out. */
export function scratchRules(root: string): string[] {
  // A worker's checkout lies elsewhere, so it is the place of the user's repository that counts.
  const project = projectAt(root);
  const kept = [(project?.source ?? project)?.commonDir ?? root, homedir()].map(realPath);
  const folders = process.platform === 'win32' ? [tmpdir()] : [tmpdir(), '/tmp'];
  return unique(folders.flatMap((folder) => [folder, realPath(folder)])).flatMap((folder) => {
    const real = realPath(folder);
    const inside = kept.filter((path) => isWithin(path, real)).map((path) => relativePath(real, path));
    // A pattern that matches a folder covers all that is in it.
    if (inside.some((path) => /^$|^[^/]*\./.test(path))) return [];
    const pattern = `${rulePath(folder)}/${inside.length > 0 ? '*.*' : '**'}`;
    return [`Read(${pattern})`, `Edit(${pattern})`];
  });
}
