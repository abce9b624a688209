// How each requirement stands, from the spec, the tasks and the evaluator's verdicts.

import { fromTop, LOG_FILE, type Project } from '../plan/project';
import type { Requirement } from '../plan/spec';
import { isOpen, type Task } from '../plan/task';
import { isGap, type Standing, type Verdict } from '../plan/verdicts';
import type { View } from '../store/view';
import { memoised } from '../system/collections';
import { resolveCommit } from '../system/git/git';
import { changedPaths } from '../system/git/read';
import { listSome } from '../system/text/text';

export function tasksBehind(tasks: readonly Task[], id: string): Task[] {
  return tasks.filter(({ covers, mends }) => covers.includes(id) || mends === id);
}

/** Tells why a verdict no longer counts. Any file may serve any requirement, so it holds for one commit's files. */
function outdating(home: Project): (verdict: Verdict, tasks: Task[]) => string | undefined {
  const isOurs = (path: string): boolean => path.startsWith('.harness/') || path === LOG_FILE;
  const changedSince = memoised(String, (commit: string) =>
    resolveCommit(home.top, commit)
      ? changedPaths(home.top, commit, 'HEAD')
          .map((path) => fromTop(home, path))
          .filter((path) => !isOurs(path))
      : undefined,
  );
  return ({ commit, tasks: known }, tasks) => {
    const finished = tasks.filter(({ id, status }) => status === 'done' && !known.includes(id)).map(({ id }) => id);
    if (finished.length > 0) return `${listSome(finished, 3)} was finished since`;
    const changed = changedSince(commit);
    if (!changed) return 'the commit that was tried is no longer here';
    return changed.length > 0 ? `${listSome(changed, 3)} changed since` : undefined;
  };
}

/** The spec's requirements, then the gaps that evaluators found beside them. Nothing in a project with no spec. */
export function standingsOf({ home, plan }: View): Standing[] {
  const { spec, verdicts = [], tasks: all } = plan();
  if (!spec || spec.requirements.length === 0) return [];
  const whyOutdated = outdating(home);
  const standingOf = ({ id, text }: Requirement): Standing => {
    const tasks = tasksBehind(all, id).filter(({ status }) => status !== 'dropped');
    const verdict = verdicts.find((entry) => entry.id === id);
    const isReworded = verdict !== undefined && verdict.text !== text;
    const hasOpenTask = tasks.some(isOpen);
    const isBeingMended = hasOpenTask && verdict?.state === 'unmet';
    // A waiver is about the requirement's words, not about one version of the code.
    const isWaived = verdict?.waived !== undefined && !isReworded;
    const stale = verdict && !isBeingMended && !isWaived ? whyOutdated(verdict, tasks) : undefined;
    const outdated = isReworded ? 'its text changed' : stale;
    const seen = isWaived ? 'waived' : outdated ? undefined : verdict?.state;
    const isUncovered = tasks.length === 0 && !isGap({ id });
    const state = seen === 'unmet' ? seen : isUncovered ? 'uncovered' : hasOpenTask ? 'planned' : (seen ?? 'built');
    return { id, text, tasks: tasks.map((task) => task.id), state, isOpen: hasOpenTask, verdict, outdated };
  };
  // Dropping its task is how a person says that a gap does not matter.
  const isDismissed = ({ id }: Verdict): boolean => tasksBehind(all, id).at(-1)?.status === 'dropped';
  return [...spec.requirements, ...verdicts.filter((verdict) => isGap(verdict) && !isDismissed(verdict))].map(
    standingOf,
  );
}

/** Whether this keeps the request from counting as met. */
export function fallsShort({ state }: Standing): boolean {
  return state !== 'met' && state !== 'waived';
}

export function awaitsMending({ state, isOpen: hasOpenTask }: Standing): boolean {
  return state === 'unmet' && !hasOpenTask;
}

/** What an evaluator has to look at: what is built, and what no evaluator of this run has tried to verify. */
export function dueForEvaluation(
  standings: readonly Standing[],
  run?: { began: number; verifiesSince?: number },
): Standing[] {
  const isOlder = ({ verdict }: Standing, time = 0): boolean => !(Date.parse(verdict?.at ?? '') >= time);
  if (run?.verifiesSince)
    return standings.filter((one) => !/planned|waived/.test(one.state) && isOlder(one, run.verifiesSince));
  return standings.filter((one) => one.state === 'built' || (one.state === 'unverified' && isOlder(one, run?.began)));
}
