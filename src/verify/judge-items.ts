import { join } from 'node:path';
import { commandsOf, scriptAt } from '../checkout/script';
import type { Approvable } from '../plan/approvals';
import type { Project } from '../plan/project';
import { SETUP_SCRIPT, usersProject } from '../plan/project';
import type { Settings } from '../plan/settings';
import { unique } from '../system/collections';
import { readBytes } from '../system/files/files';

/** What the judge runs for any commit of the project, for a person to see first. */
export function judgeItems(
  project: Project,
  { gates, checkout }: Pick<Settings, 'gates' | 'checkout'>,
  ...commits: (string | undefined)[]
): Approvable[] {
  const committed = commits.map((commit) => (commit ? scriptAt(project, commit) : ''));
  const onDisk = commandsOf(readBytes(join(usersProject(project).root, SETUP_SCRIPT)));
  return [
    ...unique([...committed, onDisk].filter(Boolean)).map((text) => ({ label: `setup, in ${SETUP_SCRIPT}`, text })),
    ...(checkout.build ? [{ label: 'build', text: checkout.build }] : []),
    ...gates.map(({ name, run }) => ({ label: `gate ${name}`, text: run })),
  ];
}
