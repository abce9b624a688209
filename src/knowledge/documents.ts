import { join } from 'node:path';
import { NOTES_FOLDER } from '../plan/project';
import { inspect } from '../system/files/files';

/** The documents that /harness:docs can write, and the names under which a project may have one already. */
export const DOCUMENTS: Record<string, string[]> = {
  vision: [],
  architecture: ['ARCHITECTURE.md'],
  conventions: [],
  testing: [],
  decisions: ['docs/adr'],
  specs: [],
  plans: [],
  guides: [],
  research: [],
  libraries: [],
  security: ['SECURITY.md', '.github/SECURITY.md'],
};

export interface DocumentState {
  name: string;
  state: 'written' | 'declined' | 'open';
  file: string | null;
}

export function documentStates(root: string, declined: readonly string[]): DocumentState[] {
  return Object.entries(DOCUMENTS).map(([name, others]) => {
    const places = [
      ...[NOTES_FOLDER, 'docs'].flatMap((folder) => [`${folder}/${name}.md`, `${folder}/${name}`]),
      ...others,
    ];
    const file = places.find((place) => inspect(join(root, place))) ?? null;
    return { name, file, state: file ? 'written' : declined.includes(name) ? 'declined' : 'open' };
  });
}
