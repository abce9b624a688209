import type { GuardContext, Hazard } from '../../guard/context';
import { explainHazards } from '../../guard/guard';
import { approvedGuard } from '../../plan/guard-approval';
import type { Project } from '../../plan/project';
import { usersProject } from '../../plan/project';
import { parseSettings } from '../../plan/settings';
import { readActivity } from '../../store/activity';
import { agentFiles } from '../../store/session';
import type { Work } from '../../store/state';
import { type View, viewOf } from '../../store/view';
import { once } from '../../system/collections';
import { messageOf } from '../../system/errors';
import { relativePath } from '../../system/files/files';
import { dirtyPaths } from '../../system/git/read';
import { findRepository } from '../../system/git/repository';
import { lines, shellQuote } from '../../system/text/text';
import { workerFiles } from '../../task/authorship';
import type { HookEvent } from '../event';
import { isInRun, workOf } from '../membership';
import type { Reply } from '../reply';

export interface Guarding {
  view: View;
  context: GuardContext;
  /** Why the settings or the run state could not be read. The guard then works from its defaults. */
  fault?: string;
}

function ownFilter(project: Project, { state }: View, event: HookEvent, work?: Work): GuardContext['ownAmong'] {
  const { top } = project;
  const ownOf = (dirty: readonly string[]): Set<string> => {
    const changed = work ? workerFiles(project, state, work, dirty) : agentFiles(project, event.session, dirty).own;
    return new Set([...state.byproducts, ...changed]);
  };
  const ownOfAll = once(() => ownOf(dirtyPaths(top)));
  let questions = 0;
  return (paths) => {
    // A nested repository, or a file in one, is never taken for the agent's.
    const ours = paths.filter((path) => findRepository(path)?.top === top);
    // Each answer reads the session's journal. Most lines ask once, and need no status of the whole tree.
    const own = ++questions > 1 ? ownOfAll() : ownOf(ours.map((path) => relativePath(top, path)));
    return ours.filter((path) => own.has(relativePath(top, path)));
  };
}

export function guarding(project: Project, event: HookEvent): Guarding {
  let view = viewOf(project, { version: 1, work: [], byproducts: [] });
  let settings = parseSettings('{}');
  let fault: string | undefined;
  try {
    view = viewOf(project);
    settings = view.settings();
  } catch (error) {
    fault = `This is a fault in the settings or state of harness, not a violation: ${messageOf(error)}`;
  }
  const work = workOf(view, event, project.top);
  const activity = once(() => readActivity(project, [event.session]));
  const context: GuardContext = {
    project,
    ...approvedGuard(usersProject(project), settings),
    isWorker: work !== undefined,
    ownAmong: ownFilter(project, view, event, work),
    created: (path) => activity().created(path),
  };
  return { view, fault, context };
}

export function backToCheckout({ source, root }: Project): Reply {
  return {
    refuse: `${source?.top} is the user's own folder, and what is done there is never judged. Your work is in ${root}. If your shell has left it: cd ${shellQuote(root)}`,
  };
}

/** Asks the person where there is one, and refuses in a run. */
export function hazardReply({ view, context, fault }: Guarding, event: HookEvent, hazards: readonly Hazard[]): Reply {
  if (hazards.length === 0) return {};
  const reason = lines(explainHazards(hazards), fault && `The guard is using its defaults. ${fault}`);
  return isInRun(view, event) || hazards.some((hazard) => context.settings[hazard.class] === 'deny')
    ? { refuse: reason }
    : { ask: reason };
}
