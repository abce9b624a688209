import { join, posix } from 'node:path';
import type { Project } from '../plan/project';
import type { Task } from '../plan/task';
import { taskPath } from '../plan/task-file';
import { sum, unique } from '../system/collections';
import { skimText } from '../system/files/decode';
import { inspect } from '../system/files/files';
import { pathMatcher } from '../system/files/glob';
import { dirtyPaths } from '../system/git/read';
import { plural } from '../system/text/text';
import { languageOfFile, ownFiles } from './detect/detect';
import { HISTORY_COMMITS, staleNotes } from './drift';
import { frequent, recentChanges } from './history';
import { isProductCode } from './layout';
import { MAP_FILE, MAP_TEMPLATE, MOST_MAP_LINES, templateOf, withoutBlock } from './map';
import { loadNotes, type Note } from './notes';
import { deadLinks, deadPaths, type Page, type Tree, treeOf } from './references';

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
}

const BUSY_COMMITS = 5;
/** Nearly every folder of a lively project is busy. The busiest are where a note pays. */
const MOST_UNCOVERED = 3;
const MARK = /(?<!`)NEEDS_HUMAN_INPUT(?!`)/g;

const finding = (kind: AuditFinding['kind'], file: string, detail: string): AuditFinding => ({ kind, file, detail });

function openMarks({ file, body }: Page): AuditFinding[] {
  const marks = body.match(MARK);
  return marks ? [finding('needs-input', file, `has ${plural(marks.length, 'open NEEDS_HUMAN_INPUT mark')}`)] : [];
}

function referenceFindings(tree: Tree, notes: readonly Note[], map: string, history: string[][]): AuditFinding[] {
  const links = (page: Page): AuditFinding[] =>
    deadLinks(tree, page).map((link) => finding('dead-link', page.file, `links to ${link}, which does not exist`));
  const paths = (page: Page, wasThere: (path: string) => boolean): AuditFinding[] =>
    deadPaths(tree, page, wasThere).map((path) =>
      finding('dead-path', page.file, `names ${path}, which does not exist`),
    );
  const instructions = { file: MAP_FILE, body: map };
  // A note says how things are. Instructions also name what is planned, or lies in another repository.
  const wasCommitted = (path: string): boolean => history.some((changed) => changed.includes(path));
  return [
    ...notes
      .filter(({ isPlain, isLesson }) => !isPlain && !isLesson)
      .flatMap((note) => [...links(note), ...paths(note, () => true)]),
    ...links(instructions),
    ...paths(instructions, wasCommitted),
    ...notes.filter(({ isPlain }) => isPlain).flatMap(links),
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
  const instructed = files.flatMap((file) => /^(.+\/)(AGENTS|CLAUDE)\.md$/.exec(file)?.[1] ?? []);
  const needsNote = (file: string): boolean =>
    file.includes('/') && !isCovered(file) && !instructed.some((folder) => file.startsWith(folder));
  const code = new Set(files.filter((file) => isProductCode(file) && needsNote(file)));
  const folders = history
    .slice(0, 200)
    .flatMap((paths) =>
      unique(
        paths.filter((path) => code.has(path)).map((path) => posix.dirname(path).split('/').slice(0, 2).join('/')),
      ),
    );
  return frequent(folders, BUSY_COMMITS)
    .slice(0, MOST_UNCOVERED)
    .map(([folder, commits]) =>
      finding('uncovered', `${folder}/`, `changed in ${commits} recent commits, and no note covers it`),
    );
}

function mapFindings(map: string): AuditFinding[] {
  const template = templateOf(map);
  const length = withoutBlock(map).trim().split('\n').length;
  const details = [
    template === undefined && 'has no map; run harness init',
    template !== undefined && template < MAP_TEMPLATE && 'was made by an older template; run harness init',
    length >= MOST_MAP_LINES &&
      `has ${length} lines beside the map, which every agent reads; move what few tasks need into notes`,
  ];
  return details.filter((detail) => detail !== false).map((detail) => finding('map', MAP_FILE, detail));
}

/** Measures whether the project's knowledge is still true. */
export function audit(project: Project, openTasks: readonly Task[]): Audit {
  const { root } = project;
  const { notes, problems } = loadNotes(project);
  const files = ownFiles(root);
  const history = recentChanges(root, HISTORY_COMMITS);
  const map = skimText(join(root, MAP_FILE), MAP_FILE);
  const marked: Page[] = [
    ...notes,
    { file: MAP_FILE, body: map },
    ...openTasks.map(({ id, title, steps, body }) => ({
      file: taskPath(id),
      body: [title, ...steps, body].join('\n'),
    })),
  ];
  const findings = [
    ...problems.map((problem) =>
      finding('unreadable', problem.split(/[:,]/)[0] ?? '', problem.replace(/^[^:,]*[:,] /, '')),
    ),
    ...staleNotes(project, notes, dirtyPaths(project.top), history).map(({ note, commits }) =>
      finding('stale', note.file, `its code changed in ${plural(commits, 'later commit')}`),
    ),
    ...referenceFindings(treeOf(root, files), notes, map, history),
    ...notes.flatMap(({ file, paths }) =>
      paths
        .filter((glob) => !files.some(pathMatcher([glob])))
        .map((glob) => finding('empty-glob', file, `covers ${glob}, which matches nothing`)),
    ),
    ...uncoveredFolders(notes, files, history),
    ...marked.flatMap(openMarks),
    ...mapFindings(map),
  ];
  const noteBytes = sum([...notes.map(({ body }) => body), map].map((text) => Buffer.byteLength(text)));
  const codeBytes = sum(files.filter(languageOfFile).map((file) => inspect(join(root, file))?.size ?? 0));
  const lessons = notes.filter(({ isLesson }) => isLesson).length;
  const knowledge = {
    notes: notes.filter(({ isPlain }) => !isPlain).length - lessons,
    lessons,
    noteBytes,
    codeBytes,
    ratio: codeBytes && Number((noteBytes / codeBytes).toFixed(3)),
  };
  return { findings, knowledge, files };
}
