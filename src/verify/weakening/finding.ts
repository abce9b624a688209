import { digest } from '../../system/text/hash';
import { headline } from '../../system/text/text';

/** One way in which a change makes the proof weaker. */
export interface Finding {
  /** The same for the same finding on any commit, so an approval covers that finding and no other. */
  id: string;
  file: string;
  detail: string;
}

/** A file of the change, by its path from the repository's top. A side is absent where the file does not exist. */
export interface FileChange {
  path: string;
  before?: string;
  after?: string;
}

export function finding(file: string, detail: string, evidence = ''): Finding {
  return { id: digest(`${file}\0${detail}\0${evidence}`, 6), file, detail: headline(detail, 300) };
}

export function describeFinding({ id, file, detail }: Finding): string {
  return `[${id}] ${file}: ${detail}`;
}
