import { resolve } from 'node:path';
import { loadNotes } from '../../knowledge/notes';
import { notesCovering } from '../../knowledge/select';
import { AGENTS } from '../../loop/agents';
import { readGuidance } from '../../loop/guidance';
import { isFirstTime } from '../../loop/session';
import type { Project } from '../../plan/project';
import { EDIT_TOOL } from '../../rules/occasion';
import { realPath, relativePath } from '../../system/files';
import { lines, shellQuote } from '../../system/text';
import type { HookEvent } from '../event';
import type { Reply } from '../reply';

const MOST_POINTERS = 3;

/** Points an agent to the notes on a file it has edited, and passes on what a person has said meanwhile. Each once. */
export function on(project: Project, { tool = '', file, cwd, session, agentId, agentType }: HookEvent): Reply {
  const isNew = (subject: string): boolean => isFirstTime(project, session, `${agentId} ${subject}`);
  const path = file && EDIT_TOOL.test(tool) ? relativePath(project.root, realPath(resolve(cwd, file))) : undefined;
  const covering = path
    ? notesCovering(loadNotes(project).notes, path)
        .filter((note) => note.file !== path)
        .slice(0, MOST_POINTERS)
    : [];
  const pointers = covering
    .filter(({ name }) => isNew(name))
    .map(
      ({ name, title, file }) =>
        `${path} is covered by the note "${title}" (${file}): harness context get ${shellQuote(name)}`,
    );
  const guidance = agentType === AGENTS.worker ? readGuidance(project).filter(isNew) : [];
  return {
    context: lines(...pointers, ...guidance.map((words) => `From the person who runs this: ${words}`)) || undefined,
  };
}
