import type { Stage } from '../store/state';
import { short } from '../system/git/git';
import { headline, lines, listSome } from '../system/text/text';
import type { End, TaskEvent } from './stages';

/** What a person is told of a step in a task's life, if anything. Blocking speaks for itself. */
export function newsOf(id: string, event: TaskEvent, stage: Stage | End): string | undefined {
  if (stage.name === 'done') {
    const { commit, commands, approved } = stage.submission;
    const caveats = commands.flatMap(({ kind, name = kind, outcome }) =>
      outcome === 'already-red' || outcome === 'flaky' ? [`${headline(name, 20)} ${outcome}`] : [],
    );
    return `${id} is done (${listSome([short(commit), ...(approved ? ['reviewed'] : []), ...caveats], 4)}).`;
  }
  if (event.kind === 'changed-in-review') return `${id} changed during its review, so the verdict does not count.`;
  if (stage.name !== 'working') return undefined;
  if (event.kind === 'conflicted') return `${id} has a merge conflict in ${event.files}; it goes back to a worker.`;
  if (event.kind === 'reviewed') return `${id} was not approved: ${headline(event.reply, 100)}`;
  return event.kind === 'failed' ? `${id} is not done: ${headline(event.reason, 200)}` : undefined;
}

/** What the one who handed work in is told when it fails. */
export function sendBack(id: string, reason: string, inRun: boolean): string {
  const advice = inRun
    ? `Fix it and commit. If you cannot: harness block ${id} --reason "..."`
    : `Fix it, commit, and repeat: harness done ${id}`;
  return lines(`Task ${id} is not done: ${reason}`, advice);
}
