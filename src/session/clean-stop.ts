import { fromTop, type Project } from '../plan/project';
import { agentFiles, isFirstTime, readSession, stateOfFiles, updateSession } from '../store/session';
import type { View } from '../store/view';
import { dirtyPaths } from '../system/git/read';
import { lines, listSome } from '../system/text/text';
import type { HookEvent } from './event';

/** Holds the stop for the agent's uncommitted changes: once for each state, or in a run up to the breaker. */
export function holdForChanges(
  project: Project,
  view: View,
  { session }: HookEvent,
  inRun: boolean,
): string | undefined {
  const { cleanStop, limits } = view.settings();
  if (cleanStop === 'off' || (cleanStop === 'run' && !inRun)) return undefined;
  // What an interrupted worker left belongs to its task, and the next worker takes it up.
  if (inRun && view.state.work.some(({ top }) => top === project.top)) return undefined;
  const { own, shared: mixed } = agentFiles(
    project,
    session,
    dirtyPaths(project.top).filter((path) => !view.state.byproducts.includes(path)),
  );
  const shared = inRun ? [] : mixed;
  const { heldStops } = readSession(project, session);
  if (own.length + shared.length === 0) {
    if (heldStops > 0) updateSession(project, session, { heldStops: 0 });
    return undefined;
  }
  if (
    inRun ? heldStops >= limits.idlePrompts : !isFirstTime(project, session, stateOfFiles(project, [...own, ...shared]))
  )
    return undefined;
  if (inRun) updateSession(project, session, { heldStops: heldStops + 1 });
  const names = (paths: string[]): string =>
    listSome(
      paths.map((path) => fromTop(project, path)),
      15,
    );
  return lines(
    own.length > 0 &&
      `You have uncommitted changes: ${names(own)}. Commit them by name, or tell the user why they should stay uncommitted.`,
    shared.length > 0 &&
      `You changed files that also hold the user's uncommitted work: ${names(shared)}. Do not commit those; tell the user.`,
  );
}
