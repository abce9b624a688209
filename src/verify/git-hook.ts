import { chmodSync, existsSync, readFileSync, renameSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { noteOriginals } from '../plan/originals';
import type { Project } from '../plan/project';
import { unique } from '../system/collections';
import { editBytes } from '../system/files/edit-bytes';
import { inspect, readBytes, writeAtomic } from '../system/files/files';
import { hooksFolder } from '../system/git/read';
import { isExecutable, launcher } from '../system/process/programs';
import { shellQuote } from '../system/text/text';

export const KEPT = 'pre-push.before-harness';
export const SHEBANG = '#!/bin/sh\n';
export const CALL_KEPT = `[ ! -x "$(dirname "$0")/${KEPT}" ] || exec "$(dirname "$0")/${KEPT}" "$@"\n`;
const OUR_LINES = /^# harness: run the gates of \.\/(.*) on what is pushed\r?\n[\s\S]*?\nHARNESS_REFS\r?\n/gm;

function launcherFile({ commonDir }: Project): string {
  return join(commonDir, 'harness', 'launcher');
}

/** The plugin's folder moves with every update, so the hook looks the program up in a file that each session renews. */
export function renewLauncher(project: Project): void {
  const known = readBytes(launcherFile(project))?.toString();
  if (known !== undefined && known !== launcher()) writeAtomic(launcherFile(project), launcher());
}

function ourLines({ prefix }: Project): string {
  return `# harness: run the gates of ./${prefix} on what is pushed
harness_refs=$(cat)
harness_program=$(cat "$(git rev-parse --git-common-dir)/harness/launcher" 2>/dev/null) || harness_program=
if [ -f "$harness_program" ]; then
  printf '%s\\n' "$harness_refs" | node "$harness_program" pre-push ${shellQuote(`./${prefix}`)} || exit 1
elif [ -n "$harness_program" ]; then
  case $0 in /* | ?:*) harness_hook=$0 ;; *) harness_hook=$PWD/$0 ;; esac
  printf '%s\\n' >&2 \\
    "The hook $harness_hook refuses the push: harness has moved or was removed, so the gates cannot run." \\
    'If you still use harness, run: harness init --git-hook' \\
    'If not, delete the lines from "# harness:" to the line "HARNESS_REFS" in that file, and keep the rest.'
  exit 1
fi
exec <<HARNESS_REFS
$harness_refs
HARNESS_REFS
`;
}

/** husky writes its folder `_` anew at each install. It calls the file of the same name above it, with sh. */
function hookOf(project: Project): { hook: string; isHusky: boolean } {
  const folder = hooksFolder(project);
  const isHusky = basename(folder) === '_' && (basename(dirname(folder)) === '.husky' || existsSync(join(folder, 'h')));
  return { hook: join(isHusky ? dirname(folder) : folder, 'pre-push'), isHusky };
}

/** Where any release may have put our lines, also before the project took up a hook manager. */
export function hookFolders(project: Project): string[] {
  return unique([dirname(hookOf(project).hook), hooksFolder(project), join(project.commonDir, 'hooks')]);
}

export function hasGatesOfAnyProject(hook: Buffer): boolean {
  return hook.includes('# harness: run the gates');
}

/** Replaces the lines for this project. Those of the repository's other projects stay. */
function replaceOurLines({ prefix }: Project, hook: Buffer, lines: string): Buffer {
  const [own, next] = [Buffer.from(prefix).toString('latin1'), Buffer.from(lines).toString('latin1')];
  return editBytes(hook, (text) => text.replace(OUR_LINES, (all, folder) => (folder === own ? next : all)));
}

export function withoutOurLines(project: Project, hook: Buffer): Buffer {
  return replaceOurLines(project, hook, '');
}

function renewLines(project: Project, hook: string): void {
  const present = readFileSync(hook);
  const renewed = replaceOurLines(project, present, ourLines(project));
  if (!renewed.equals(present)) writeAtomic(hook, renewed);
}

function isInstalled(project: Project, hook: string): boolean {
  return readBytes(hook)?.includes(`${ourLines(project).split('\n')[0]}\n`) ?? false;
}

/** What has become of a hook that was once installed, if git no longer runs it. */
export function lostGitHook(project: Project): string | undefined {
  if (!existsSync(launcherFile(project))) return undefined;
  const { hook } = hookOf(project);
  const called = join(hooksFolder(project), 'pre-push');
  // Several projects in one repository share the hook.
  const hasOurs = [hook, called].some((file) => hasGatesOfAnyProject(readBytes(file) ?? Buffer.alloc(0)));
  if (hasOurs && isExecutable(called)) return undefined;
  return `git no longer runs the gates before a push: ${hasOurs ? `${called} is missing or not executable` : `our lines are gone from ${hook}`}. Mend it with: harness init --git-hook`;
}

/** Adds the gates to git's pre-push hook. A hook that is there still runs, with the same input. Returns the hook's path. */
export function installGitHook(project: Project): string {
  const { hook, isHusky } = hookOf(project);
  const folder = dirname(hook);
  const existing = readBytes(hook)?.toString('latin1');
  const ours = Buffer.from(ourLines(project)).toString('latin1');
  writeAtomic(launcherFile(project), launcher());
  if (isInstalled(project, hook)) {
    renewLines(project, hook);
    return hook;
  }
  noteOriginals(project, [hook]);
  const shebang = inspect(hook)?.isFile() ? /^#!.*\b(ba|da|z)?sh\b.*\n/.exec(existing ?? '')?.[0] : undefined;
  let text = SHEBANG + ours;
  if (isHusky && !shebang) text = ours + (existing ?? '');
  else if (shebang) text = shebang + ours + existing?.slice(shebang.length);
  else if (existing !== undefined) {
    renameSync(hook, join(folder, KEPT));
    text += CALL_KEPT;
  }
  writeAtomic(hook, Buffer.from(text, 'latin1'));
  chmodSync(hook, 0o755);
  return hook;
}
