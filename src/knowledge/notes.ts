import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod/mini';
import { DOCS_FOLDER, LESSONS_FOLDER, NOTES_FOLDER, type Project } from '../plan/project';
import { isFolder } from '../system/files/files';
import { parseFiles } from '../system/files/parse-cache';
import { splitFrontmatter } from '../system/formats/fences';
import { parseHead } from '../system/formats/frontmatter';
import { validate } from '../system/formats/schema';
import { fold, headline } from '../system/text/text';

const list = z._default(z.array(z.string()), []);
const headSchema = z.object({
  read: z.optional(z.enum(['always', 'relevant', 'request'])),
  title: z.optional(z.string()),
  paths: list,
  keywords: list,
  count: z._default(z.number(), 1),
});

export interface Note {
  /** Its path below the notes folder, or from the root for one in `docs/`, without `.md`. */
  name: string;
  file: string;
  title: string;
  read: 'always' | 'relevant' | 'request';
  paths: string[];
  keywords: string[];
  body: string;
  isLesson: boolean;
  /** How often a lesson was learned. */
  count: number;
  /** A page of the project's docs that has no frontmatter of ours. */
  isPlain: boolean;
}

const POLICY_KEY = /^(read|reading|policy|read(ing)?policy)$/;

function parseNote(text: string, file: string): Note {
  const isOurs = file.startsWith(NOTES_FOLDER);
  // A site generator's frontmatter is none of our business.
  const isPlain =
    !isOurs &&
    !/^\s*---\s*\n(?:(?!---).*\n)*?[ \t]*(read\w*|reading.policy|policy|paths)[ \t]*:/i.test(text.slice(0, 4000));
  const fenced = isPlain ? undefined : splitFrontmatter(text, file);
  const entries = Object.entries(fenced ? parseHead(fenced, file) : {}).map(([key, value]) => [
    POLICY_KEY.test(fold(key)) ? 'read' : key,
    value,
  ]);
  const { read, title, paths, keywords, count } = validate(headSchema, Object.fromEntries(entries), file, text);
  const body = (fenced?.body ?? text).trim();
  const name = file.slice(isOurs ? NOTES_FOLDER.length + 1 : 0, -3);
  const split = (values: string[]): string[] =>
    values
      .flatMap((value) => value.split(/[,;](?![^{]*\})/))
      .map((value) => value.trim())
      .filter(Boolean);
  return {
    name,
    file,
    title: headline(title ?? /^#+ (.*)/m.exec(body)?.[1] ?? name),
    read: read ?? (isPlain ? 'request' : 'relevant'),
    paths: split(paths),
    keywords: split(keywords),
    body,
    isLesson: file.startsWith(`${LESSONS_FOLDER}/`),
    count,
    isPlain,
  };
}

function markdownFiles(root: string, folder: string): string[] {
  return readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    const path = `${folder}/${entry.name}`;
    if (/^(\.|node_modules$)/.test(entry.name)) return [];
    return entry.isDirectory() ? markdownFiles(root, path) : entry.name.endsWith('.md') ? [path] : [];
  });
}

export function loadNotes({ root, stateDir }: Project): { notes: Note[]; problems: string[] } {
  const files = [NOTES_FOLDER, DOCS_FOLDER].flatMap((folder) =>
    isFolder(join(root, folder)) ? markdownFiles(root, folder).sort() : [],
  );
  const { items, problems } = parseFiles(root, files, join(stateDir, 'cache', 'notes.json'), parseNote);
  return { notes: items, problems };
}
