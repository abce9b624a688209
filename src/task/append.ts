import { maskEach } from '../plan/mask';
import type { Project } from '../plan/project';
import type { Task } from '../plan/task';
import { formatTask, taskPath } from '../plan/task-file';
import type { Transaction } from '../store/transaction';
import type { View } from '../store/view';
import { BadInput } from '../system/errors';
import { MEGABYTE } from '../system/files/decode';

export function assertSize(id: string, text: string): void {
  if (Buffer.byteLength(text) > MEGABYTE / 2)
    throw new BadInput(`Task ${id} is larger than the limit of 0.5 MB. Nothing was changed.`);
}

/**
 * The words of a task's requirements now, and the last words of those that have left the spec. A task keeps them,
 * which is how an edit of the spec is noticed.
 */
export function plannedFor({ plan }: View, task: Pick<Task, 'covers' | 'plannedFor'>): Task['plannedFor'] {
  const requirements = plan().spec?.requirements ?? [];
  const gone = Object.entries(task.plannedFor ?? {}).filter(([old]) => !requirements.some(({ id }) => id === old));
  const words = [
    ...gone,
    ...requirements.filter(({ id }) => task.covers.includes(id)).map(({ id, text }) => [id, text]),
  ];
  return words.length > 0 ? Object.fromEntries(words) : undefined;
}

/** An agent may have written them. A check stays as it is, or it would not run. */
export function withMaskedWords<T extends Partial<Task>>(project: Project, task: T): T {
  const words = (['title', 'body', 'steps', 'reason'] as const).flatMap((key) => (task[key] ? [[key, task[key]]] : []));
  return { ...task, ...maskEach(project, Object.fromEntries(words)) };
}

/** Writes tasks at the end of the plan. */
export function appendTasks(transaction: Transaction, added: readonly Task[]): void {
  const { view } = transaction;
  const last = view.plan().tasks.reduce((most, { order }) => Math.max(most, order ?? 0), 0);
  for (const [position, task] of added.entries()) {
    const text = formatTask({
      ...withMaskedWords(view.home, task),
      order: last + position + 1,
      plannedFor: plannedFor(view, task),
    });
    assertSize(task.id, text);
    transaction.write(taskPath(task.id), text);
  }
}

/** `wanted`, or that with the first number that makes it no task's id. */
export function freeId({ plan }: View, wanted: string): string {
  const taken = new Set(plan().tasks.map(({ id }) => id.toLowerCase()));
  let id = wanted;
  for (let number = 2; taken.has(id.toLowerCase()); number++) id = `${wanted}-${number}`;
  return id;
}
