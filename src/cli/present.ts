import { isProved, type Task } from '../plan/task';
import type { Standing } from '../plan/verdicts';
import { headline } from '../system/text/text';
import type { Reverted } from '../task/reverted/trace';

/** A task in JSON output. Absent values are null, so that every task has the same keys. */
export function taskJson(task: Task): object {
  const {
    id,
    title,
    status,
    priority,
    category,
    after,
    checks,
    steps,
    docs,
    paths,
    covers,
    reason,
    failures,
    parked,
    proof,
    body,
  } = task;
  return {
    id,
    title,
    status,
    priority,
    category: category ?? null,
    after,
    checks,
    steps,
    docs,
    paths,
    covers,
    reason: reason ?? null,
    failures,
    parked: parked ?? null,
    proved: isProved(task),
    proof: proof ?? null,
    body,
  };
}

export function statusLabel(task: Task): string {
  return task.status === 'done' && !isProved(task) ? 'done (unproved)' : task.status;
}

export function taskLine({ id, title }: Pick<Task, 'id' | 'title'>): string {
  return `${id}  ${headline(title, 70)}`;
}

export function revertedJson({ id, by, isWhole }: Reverted): object {
  return { id, by, whole: isWhole };
}

export function standingJson({ id, text, tasks, state }: Standing): object {
  return { id, text, tasks, state };
}
