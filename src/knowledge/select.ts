import type { Project } from '../plan/project';
import type { Task } from '../plan/task';
import { globBase, mayOverlap, pathMatcher } from '../system/files/glob';
import { loadNotes, type Note } from './notes';

const FILLER = new Set('the and for with that this from into when not are was has add use make should must'.split(' '));

function tokens(text: string): string[] {
  return (text.toLowerCase().match(/[\p{L}\d]+/gu) ?? []).map((word) =>
    word.length > 3 ? word.replace(/s$/, '') : word,
  );
}

export function significantWords(text: string): Set<string> {
  return new Set(tokens(text).filter((word) => word.length > 2 && !FILLER.has(word)));
}

function byScore(notes: readonly Note[], scoreOf: (note: Note) => number): Note[] {
  const scored = notes.map((note) => ({ note, score: scoreOf(note) })).filter(({ score }) => score > 0);
  return scored.sort((a, b) => b.score - a.score || b.note.count - a.note.count).map(({ note }) => note);
}

/** How closely a note's paths meet these. A deeper pattern is more to the point. */
function pathScore(note: Note, paths: readonly string[]): number {
  const meets = (pattern: string, path: string): boolean =>
    mayOverlap([pattern], [path]) && (!/\.\w+$/.test(path) || path.includes('*') || pathMatcher([pattern])(path));
  const depths = note.paths
    .filter((pattern) => paths.some((path) => meets(pattern, path)))
    .map((pattern) => globBase(pattern).split('/').filter(Boolean).length);
  return depths.length > 0 ? 4 + 2 * Math.max(...depths) : 0;
}

/** The `always` notes, then the relevant notes and lessons, best first. */
export function notesForTask(project: Project, task: Task): Note[] {
  const { notes } = loadNotes(project);
  const text = [task.title, task.category, task.body, ...task.steps, ...task.checks, ...task.paths].join('\n');
  const paths = [...task.paths, ...(text.slice(0, 20_000).match(/(?<![\w/:.-])[\w.-]+(?:\/[\w.-]*\w)+/g) ?? [])];
  const phrase = ` ${tokens(text).join(' ')} `;
  const words = significantWords(text);
  // Scripts without spaces have no word boundaries to match on.
  const mentions = (keyword: string): boolean =>
    phrase.includes(/^[\0-\u2e7f]*$/.test(keyword) ? ` ${tokens(keyword).join(' ')} ` : keyword);
  const scoreOf = (note: Note): number => {
    const declared = pathScore(note, paths) + 3 * note.keywords.filter(mentions).length;
    const shared = [...significantWords(note.title)].filter((word) => words.has(word)).length;
    const needed = note.isLesson ? 2 : 1;
    return declared > 0 || (note.paths.length + note.keywords.length === 0 && shared >= needed) ? declared + shared : 0;
  };
  return [
    ...notes.filter(({ read }) => read === 'always'),
    ...byScore(
      notes.filter(({ read }) => read === 'relevant'),
      scoreOf,
    ),
  ];
}

/** `path` is from the project's root. */
export function notesCovering(notes: readonly Note[], path: string): Note[] {
  return byScore(
    notes,
    (note) => pathScore(note, [path]) * Number(pathMatcher(note.paths)(path) || !/\.\w+$/.test(path)),
  );
}

export function searchNotes(notes: readonly Note[], query: string): Note[] {
  const wanted = tokens(query);
  return byScore(notes, ({ name, title, keywords, body }) => {
    const [head, text] = [[name, title, ...keywords].join(' ').toLowerCase(), body.toLowerCase()];
    return wanted.reduce((score, word) => score + (head.includes(word) ? 13 : text.includes(word) ? 10 : 0), 0);
  });
}
