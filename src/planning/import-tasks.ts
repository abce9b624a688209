import { isAbsolute } from 'node:path';
import { requireTask } from '../plan/graph';
import { assembleImport, type Import } from '../plan/import/assemble';
import { originOf, readSource } from '../plan/import/read-source';
import { NO_PATH } from '../plan/import/recognise';
import type { Source, Unit } from '../plan/import/vocabulary';
import type { Project } from '../plan/project';
import { formatTask } from '../plan/task-file';
import { requirePerson } from '../run/caller';
import { Transaction, transact } from '../store/transaction';
import { viewOf } from '../store/view';
import { paragraphs } from '../system/text/text';
import { assertSize, plannedFor } from '../task/append';
import { addTasks, assertCovers } from './add-tasks';

export interface ImportOptions {
  dryRun?: boolean;
  encoding?: string;
  unit?: Unit;
}

/** A section leans on the rest of its plan, such as the goal and the design, so its body says where that is. */
function withOrigin(source: Source, list: string): Source {
  const isSection = source.unit === 'phase' || source.unit === 'task';
  if (!isSection || list === NO_PATH || list.startsWith('../') || isAbsolute(list)) return source;
  const origin = `This is part of the plan in ${list}.`;
  const items = source.items.map((item) => ({
    ...item,
    fields: { ...item.fields, body: paragraphs(item.fields.body as string, origin) },
  }));
  return { ...source, items };
}

/** Brings a task list into the plan, all or nothing. `file` is `-` for standard input. */
export function importTasks(project: Project, file: string, { dryRun, encoding, unit }: ImportOptions): Import {
  const read = readSource(file, { encoding, unit });
  const origin = originOf(project.root, file, encoding);
  const source = withOrigin(read, origin.list);
  const bringIn = (transaction: Transaction): Import => {
    const { view } = transaction;
    const planned = assembleImport(source, view.plan().tasks, file === '-' ? 'standard input' : file, origin);
    assertCovers(
      view,
      planned.updated.map(({ id, changes }) => ({ id, covers: changes.covers ?? [] })),
    );
    if (planned.updated.length > 0) requirePerson(view, 'change a task that is in the plan');
    addTasks(transaction, planned.added);
    for (const { id, changes } of planned.updated) {
      const changed = { ...requireTask(view.plan(), id), ...changes };
      assertSize(id, formatTask(changed));
      // During a run, an edit at once sets aside a file that was changed by hand.
      if (!dryRun)
        transaction.editTask(id, { ...changes, ...(changes.covers && { plannedFor: plannedFor(view, changed) }) });
    }
    return planned;
  };
  // A dry run is the same change, never carried out, so it meets every refusal that the real one would.
  return dryRun ? bringIn(new Transaction(viewOf(project))) : transact(project, bringIn);
}
