import { join, posix } from 'node:path';
import type { Project } from '../plan/project';
import type { Task } from '../plan/task';
import { taskPath } from '../plan/task-file';
import { groupBy, sum, unique } from '../system/collections';
import { readText } from '../system/files/decode';
import { inspect } from '../system/files/files';
import { pathMatcher } from '../system/files/glob';
import { referencesIn } from '../system/formats/markdown';
import { tryGit } from '../system/git/git';
import { dirtyPaths } from '../system/git/read';
import { plural } from '../system/text/text';
import { languageOfFile, ownFiles, recentChanges } from './detect/detect';
import { HISTORY_COMMITS, staleNotes } from './drift';
import { MAP_FILE, MAP_TEMPLATE, MOST_MAP_LINES, templateOf } from './map';
import { loadNotes, type Note } from './notes';

export interface AuditFinding {
  kind: 'stale' | 'dead-link' | 'dead-path' | 'empty-glob' | 'uncovered' | 'needs-input' | 'map' | 'unreadable';
  file: string;
  detail: string;
}

export interface Audit {
  findings: AuditFinding[];
  /** Bytes of notes and map, bytes of source code, and the first over the second. */
  knowledge: { notes: number; lessons: number; noteBytes: number; codeBytes: number; ratio: number };
  files: string[];
  map?: string;
}

const BUSY_COMMITS = 5;
const MARK = /(?<!`)NEEDS_HUMAN_INPUT(?!`)/g;

type Page = Pick<Note, 'file' | 'body'>;

function deadReferences(root: string, { file, body }: Page): AuditFinding[] {
  const { links, code } = referencesIn(body);
  const exists = (path: string): boolean => [path, `${path}.md`].some((candidate) => inspect(join(root, candidate)));
  const beside = (path: string): string => posix.join(posix.dirname(file), path);
  const decoded = (link: string): string =>
    link.replace(/(%[0-9a-f]{2})+/gi, (escaped) => Buffer.from(escaped.replaceAll('%', ''), 'hex').toString());
  const local = unique(
    links.filter((link) => !/^([a-z][\w+.-]*:|#|\/\/)/i.test(link)).map((link) => decoded(link.replace(/[#?].*/, ''))),
  );
  // A code span counts as a path if it has a folder and an ending, or starts in a folder that exists.
  const spans = unique(
    code
      .map((span) => span.replace(/:\d+$/, ''))
      .filter((span) => /^(\.\/)?[\w.-]+(\/[\w.@-]+)*\/([\w.@-]+)?$/.test(span) && !span.startsWith('.git/')),
  );
  const paths = spans.filter(
    (span) => exists(span.split('/')[0] ?? '') || (/\.\w{1,4}$/.test(span) && !/^\w+\.\w+\//.test(span)),
  );
  const isMade = (path: string): boolean =>
    path === '.harness/tasks/' || tryGit(root, ['check-ignore', '--', path]) !== undefined;
  return [
    ...local
      .filter((link) => !exists(beside(link)) && !exists(link))
      .map((link) => ({ kind: 'dead-link', file, detail: `links to ${link}, which does not exist` }) as const),
    ...paths
      .filter((path) => !exists(path) && !exists(beside(path)) && !isMade(path))
      .map((path) => ({ kind: 'dead-path', file, detail: `names ${path}, which does not exist` }) as const),
  ];
}

function uncoveredFolders(
  notes: readonly Note[],
  files: readonly string[],
  history: readonly string[][],
): AuditFinding[] {
  const isCovered = pathMatcher(
    notes.filter(({ isLesson }) => !isLesson).flatMap(({ paths }) => paths.filter((path) => !path.startsWith('!'))),
  );
  const code = new Set(
    files.filter(
      (file) => languageOfFile(file) && file.includes('/') && !/^(tests?|spec|docs)\//.test(file) && !isCovered(file),
    ),
  );
  const folders = history
    .slice(0, 200)
    .flatMap((paths) =>
      unique(
        paths.filter((path) => code.has(path)).map((path) => posix.dirname(path).split('/').slice(0, 2).join('/')),
      ),
    );
  const busy = [...groupBy(folders, String)]
    .filter(([, commits]) => commits.length >= BUSY_COMMITS)
    .sort((a, b) => b[1].length - a[1].length);
  return busy.map(([folder, commits]) => ({
    kind: 'uncovered',
    file: `${folder}/`,
    detail: `changed in ${commits.length} recent commits, and no note covers it`,
  }));
}

function mapFindings(map: string | undefined): AuditFinding[] {
  const template = templateOf(map ?? '');
  const length = map?.trimEnd().split('\n').length ?? 0;
  const details = [
    template === undefined && 'has no map; run harness init',
    template !== undefined && template < MAP_TEMPLATE && 'was made by an older template; run harness init',
    length >= MOST_MAP_LINES &&
      `is too long at ${length} lines; keep it under ${MOST_MAP_LINES} by moving detail into notes`,
  ];
  return details.filter((detail) => detail !== false).map((detail) => ({ kind: 'map', file: MAP_FILE, detail }));
}

/** Measures whether the project's knowledge is still true. */
export function audit(project: Project, openTasks: readonly Task[]): Audit {
  const { root } = project;
  const { notes, problems } = loadNotes(project);
  const files = ownFiles(root);
  const history = recentChanges(root, HISTORY_COMMITS);
  const map = readText(join(root, MAP_FILE), MAP_FILE);
  const pages: Page[] = [
    ...notes.filter(({ isPlain, isLesson }) => !isPlain && !isLesson),
    { file: MAP_FILE, body: map ?? '' },
  ];
  const marked: Page[] = [
    ...notes,
    { file: MAP_FILE, body: map ?? '' },
    ...openTasks.map(({ id, title, steps, body }) => ({
      file: taskPath(id),
      body: [title, ...steps, body].join('\n'),
    })),
  ];
  const findings: AuditFinding[] = [
    ...problems.map(
      (problem) =>
        ({
          kind: 'unreadable',
          file: problem.split(/[:,]/)[0] ?? '',
          detail: problem.replace(/^[^:,]*[:,] /, ''),
        }) as const,
    ),
    ...staleNotes(project, notes, dirtyPaths(project.top), history).map(
      ({ note, commits }) =>
        ({ kind: 'stale', file: note.file, detail: `its code changed in ${plural(commits, 'later commit')}` }) as const,
    ),
    ...pages.flatMap((page) => deadReferences(root, page)),
    ...notes
      .filter(({ isPlain }) => isPlain)
      .flatMap((page) => deadReferences(root, page).filter(({ kind }) => kind === 'dead-link')),
    ...notes.flatMap(({ file, paths }) =>
      paths
        .filter((glob) => !files.some(pathMatcher([glob])))
        .map((glob) => ({ kind: 'empty-glob', file, detail: `covers ${glob}, which matches nothing` }) as const),
    ),
    ...uncoveredFolders(notes, files, history),
    ...marked.flatMap(({ file, body }) =>
      [body.match(MARK)?.length ?? 0]
        .filter(Boolean)
        .map(
          (count) =>
            ({ kind: 'needs-input', file, detail: `has ${plural(count, 'open NEEDS_HUMAN_INPUT mark')}` }) as const,
        ),
    ),
    ...mapFindings(map),
  ];
  const noteBytes = sum([...notes.map(({ body }) => body), map ?? ''].map((text) => Buffer.byteLength(text)));
  const codeBytes = sum(files.filter(languageOfFile).map((file) => inspect(join(root, file))?.size ?? 0));
  const lessons = notes.filter(({ isLesson }) => isLesson).length;
  const knowledge = {
    notes: notes.filter(({ isPlain }) => !isPlain).length - lessons,
    lessons,
    noteBytes,
    codeBytes,
    ratio: codeBytes && Number((noteBytes / codeBytes).toFixed(3)),
  };
  return { findings, knowledge, files, map };
}
