import { join } from 'node:path';
import { acceptedFolder, type Project, SETUP_SCRIPT } from '../plan/project';
import { memoised } from '../system/collections';
import { Halt } from '../system/errors';
import { append, readBytes, remove, writeAtomic } from '../system/files/files';
import { short } from '../system/git/git';
import { readFilesAt } from '../system/git/read';
import { digest } from '../system/text/hash';
import { lines, shellQuote } from '../system/text/text';
import { sendHome } from './clone';
import { withFoldersIn } from './own-paths';

// What init.sh says, and whether a person has seen it.

/** A script without the lines that do nothing. */
export function commandsOf(script: Buffer | undefined): string {
  const all = script?.toString().split(/\r?\n/) ?? [];
  return all.filter((line) => !/^\s*(#|$)/.test(line)).join('\n');
}

/** `commit` is an id, never a name. */
export const scriptAt = memoised(
  ({ prefix }: Project, commit: string) => `${commit}:${prefix}`,
  ({ top, prefix }, commit): string =>
    commandsOf(readFilesAt(top, commit, [prefix + SETUP_SCRIPT]).get(prefix + SETUP_SCRIPT)),
);

/** The command that runs init.sh in a folder, whether or not it is executable or has Windows line ends. */
export function scriptCommand(root: string): string {
  const hasReturns = readBytes(join(root, SETUP_SCRIPT))?.includes('\r\n');
  return hasReturns ? `"$0" -c "$(tr -d '\\r' < ${SETUP_SCRIPT})" ./${SETUP_SCRIPT}` : `"$0" ./${SETUP_SCRIPT}`;
}

/** The same for a checkout, which the script must not leave for the user's tree. */
export function scriptCommandIn({ root, top }: Project, home: Project): string {
  const text = readBytes(join(root, SETUP_SCRIPT))?.toString().replaceAll('\r\n', '\n') ?? '';
  const own = withFoldersIn(text, home.top, top);
  return own === text ? scriptCommand(root) : `"$0" -c ${shellQuote(own)} ./${SETUP_SCRIPT}`;
}

function approvedFile(project: Project): string {
  return join(acceptedFolder(project), 'approved-scripts');
}

function shownFile({ stateDir }: Project): string {
  return join(stateDir, 'checkout', 'shown-script');
}

/** The person who starts a run approves init.sh as it is, and the versions that the last run stopped to show. */
export function approveScripts(home: Project, commit: string): void {
  const versions = [scriptAt(home, commit), commandsOf(readBytes(join(home.root, SETUP_SCRIPT))), ''];
  const shown = readBytes(shownFile(home))?.toString() ?? '';
  writeAtomic(approvedFile(home), `${shown}${versions.map((script) => digest(script)).join('\n')}`);
  remove(shownFile(home));
}

/** In a run, refuses a script that no person has seen. */
export function requireApproval(project: Project, script: string, commit: string): void {
  const approved = readBytes(approvedFile(project));
  if (!approved || approved.includes(digest(script))) return;
  // The person must be able to read it in their own repository.
  sendHome(project, commit);
  append(shownFile(project), `${digest(script)}\n`);
  throw new Halt(
    lines(
      `${SETUP_SCRIPT} has changed during the run, and the new version needs a person's approval. No attempt was spent.`,
      `Read it: git show ${short(commit)}:${project.prefix}${SETUP_SCRIPT}`,
      'Starting the run again approves it.',
    ),
  );
}
