import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Project } from '../plan/project';
import { append, appendToJournal, inspect, readJournal, upwardsFrom } from '../system/files/files';

/**
 * A session's journal of tool calls. A file that changed while one of them could write is the agent's work;
 * any other change is the user's. Noting a call costs one append, where asking git would cost a process.
 */
type Entry =
  | { at: number; open: string; agent?: string; path?: string; born?: number; harmless?: boolean; git?: boolean }
  | { at: number; close: string }
  | { at: number; idle: true; agent?: string };

interface Window {
  from: number;
  to: number;
  agent?: string;
  path?: string;
  /** When the file at `path` was made, if it was there before the call. */
  born?: number;
  /** The command names git. */
  git?: boolean;
}

const LONGEST_CALL_MS = 600_000;
/** Time for a formatter hook to rewrite a file that was just edited. */
const AFTER_EDIT_MS = 10_000;

export function sessionFile(project: Project, session: string, ending: string): string {
  return join(project.stateDir, 'sessions', `${session.replace(/[^\w-]/g, '_').slice(0, 100)}.${ending}`);
}

function toolsMarker(project: Project): string {
  return join(project.stateDir, 'tool-hooks-seen');
}

export function noteActivity(project: Project, session: string, entry: Entry): void {
  // The editing tools replace a file with a new one, which would then seem to be the agent's.
  const born = 'open' in entry && entry.path ? inspect(entry.path)?.birthtimeMs : undefined;
  appendToJournal(sessionFile(project, session, 'jsonl'), { ...entry, born });
  if ('open' in entry && !entry.harmless && !existsSync(toolsMarker(project))) append(toolsMarker(project), '');
}

/** Until the tool hooks have been seen to run here, an empty journal does not mean an idle agent. */
export function toolHooksWork(project: Project): boolean {
  return existsSync(toolsMarker(project));
}

export interface Activity {
  calls: number;
  /** Whether a tool call could have made the latest change to this file. */
  changed(file: string): boolean;
  /** Whether this file first came to be during a tool call that could have made it. */
  created(file: string): boolean;
  /** Whether a tool call could have run a command between these times. */
  ran(from: number, to: number): boolean;
  ranGit(time: number): boolean;
  isUnderWay(call: string): boolean;
}

/** When a file last changed. A deleted one is dated by the folder that it was in. */
export function changeTime(file: string): number {
  for (const candidate of upwardsFrom(file)) {
    const found = inspect(candidate);
    if (found) return found.ctimeMs;
  }
  return 0;
}

export function readActivity(project: Project, sessions: readonly string[], since = 0): Activity {
  const windows = new Map<string, Window>();
  let calls = 0;
  for (const entry of sessions.flatMap((session) => readJournal<Entry>(sessionFile(project, session, 'jsonl')))) {
    if (entry.at < since) continue;
    if ('open' in entry) {
      calls++;
      const earlier = windows.get(entry.open);
      if (earlier) windows.set(`${entry.open} ${calls}`, earlier);
      if (!entry.harmless)
        windows.set(entry.open, {
          from: entry.at,
          to: entry.at + LONGEST_CALL_MS,
          agent: entry.agent,
          path: entry.path,
          born: entry.born,
          git: entry.git,
        });
    } else if ('close' in entry) {
      const window = windows.get(entry.close);
      if (window) window.to = entry.at + (window.path ? AFTER_EDIT_MS : 0);
    } else {
      for (const window of windows.values())
        if (window.agent === entry.agent) window.to = Math.min(window.to, entry.at);
    }
  }
  const all = [...windows.values()];
  const ran = (from: number, to: number): boolean =>
    all.some((window) => !window.path && window.from <= to && from <= window.to);
  const changed = (file: string): boolean => {
    const time = changeTime(file);
    const open = all.filter(({ from, to }) => from <= time && time <= to);
    // A later edit beside a deleted file moves its date, so then any earlier command may have deleted it.
    return inspect(file) ? open.some(({ path }) => !path || path === file) : open.length > 0 && ran(since, time);
  };
  const created = (file: string): boolean => {
    const time = all.find(({ path }) => path === file)?.born ?? inspect(file)?.birthtimeMs ?? 0;
    return all.some(({ from, to, path = file }) => path === file && from <= time && time <= to);
  };
  const ranGit = (time: number): boolean => all.some(({ git, from, to }) => git && from <= time && time <= to);
  const isUnderWay = (call: string): boolean => (windows.get(call)?.to ?? 0) > Date.now();
  return { calls, changed, created, ran, ranGit, isUnderWay };
}
