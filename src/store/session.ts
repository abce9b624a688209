import { join } from 'node:path';
import { fromTop, LOG_FILE, type Project } from '../plan/project';
import { append, inspect, listFolder, readBytes, readCache, remove, writeAtomic } from '../system/files/files';
import { dirtyPaths } from '../system/git/read';
import { digest } from '../system/text/hash';
import { changeTime, readActivity, sessionFile, toolHooksWork } from './activity';

/** What the user has asked for, in their own words. */
export interface Request {
  words: string;
  answers: string[];
}

/** What the hooks remember about one Claude Code session. */
export interface Session {
  /** Files that were uncommitted before the agent touched them, as of `since`. */
  userFiles: string[];
  since?: number;
  /** Stops that were held in a row during a run. */
  heldStops: number;
  planRejections: number;
  /** What the bootstrapper was asked to plan. */
  request?: string;
  /** Its agents' shells get the variables of the checkout that they are in. */
  hasShellEnv?: boolean;
  /** From /harness:init until its plan is committed. */
  asked?: Request;
  /** The user has asked the bootstrapper for documents rather than for a plan. */
  isWritingDocs?: boolean;
  /** Its permission mode asks the user about no call. */
  neverPrompts?: boolean;
  /** The bootstrapper has finished, and the person has not seen the plan yet. */
  planToShow?: boolean;
  /** The main thread's latest call that steers a run, and whether the person was asked about it. */
  pass?: { call: string; wasAsked: boolean };
}

const KEEP_MS = 30 * 24 * 3600 * 1000;

export function readSession(project: Project, id: string): Session {
  return { userFiles: [], heldStops: 0, planRejections: 0, ...readCache<Session>(sessionFile(project, id, 'json')) };
}

export function updateSession(project: Project, id: string, changes: Partial<Session>): void {
  writeAtomic(sessionFile(project, id, 'json'), JSON.stringify({ ...readSession(project, id), ...changes }));
}

export interface AgentFiles {
  own: string[];
  /** Changed by the agent while they also held the user's uncommitted work. */
  shared: string[];
}

/** Of the uncommitted paths, those that this session's agents changed. */
export function agentFiles(project: Project, id: string, dirty: readonly string[]): AgentFiles {
  const { userFiles, since } = readSession(project, id);
  const activity = readActivity(project, [id]);
  const users = new Set(userFiles);
  const unwatched = since !== undefined && !toolHooksWork(project);
  const touched = dirty.filter((path) => {
    const file = join(project.top, path);
    if (fromTop(project, path) === LOG_FILE) return false;
    return users.has(path)
      ? inspect(file) && changeTime(file) > (since ?? 0) && activity.changed(file)
      : unwatched || activity.changed(file);
  });
  return { own: touched.filter((path) => !users.has(path)), shared: touched.filter((path) => users.has(path)) };
}

/** Notes which uncommitted files are the user's, before the agent has its turn. */
export function noteUserFiles(project: Project, id: string): void {
  const dirty = dirtyPaths(project.top);
  const own = new Set(toolHooksWork(project) ? agentFiles(project, id, dirty).own : []);
  updateSession(project, id, { userFiles: dirty.filter((path) => !own.has(path)), since: Date.now() });
}

const markOf = (subject: string): string => `${digest(subject, 16)}\n`;

export function isUnseen(project: Project, id: string, subject: string): boolean {
  return !readBytes(sessionFile(project, id, 'seen'))?.includes(markOf(subject));
}

/** True only the first time that it is asked about this subject in a session. */
export function isFirstTime(project: Project, id: string, subject: string): boolean {
  const isFirst = isUnseen(project, id, subject);
  if (isFirst) append(sessionFile(project, id, 'seen'), markOf(subject));
  return isFirst;
}

/** True only at an agent's first start. An agent outlives /clear, so this is kept for all sessions together. */
export function isNewAgent(project: Project, agentId: string): boolean {
  return isFirstTime(project, 'agents', agentId);
}

export function stateOfFiles(project: Project, paths: readonly string[]): string {
  const contentOf = (path: string): string => {
    const found = inspect(path);
    return found?.isFile() && found.size < 2 ** 24 ? digest(readBytes(path) ?? '') : `${found?.mtimeMs}`;
  };
  return digest(paths.map((path) => `${path} ${contentOf(join(project.top, path))}`).join('\n'));
}

export function forgetOldFiles(project: Project): void {
  for (const folder of ['sessions', 'receipts', 'lock-aside'].map((name) => join(project.stateDir, name))) {
    for (const path of listFolder(folder).map((name) => join(folder, name))) {
      if (Date.now() - (inspect(path)?.mtimeMs ?? Date.now()) > KEEP_MS) remove(path);
    }
  }
}
