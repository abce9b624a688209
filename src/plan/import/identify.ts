import { digest } from '../../system/text/hash';
import { slug } from '../../system/text/text';
import { idProblem } from '../ids';
import type { Task } from '../task';
import { type Entry, keyOf } from './compare';
import type { Remark } from './draft';

export interface Identity extends Entry {
  id: string;
  /** The task that an earlier import made of it. */
  existing?: Task;
}

/** Gives each item its id: the source's where that is safe and free, and one that depends only on the item otherwise. */
export function giveIds(identities: Identity[], tasks: readonly Task[], own: boolean, remark: Remark): void {
  const taken = new Set(tasks.map(({ id }) => id.toLowerCase()));
  const take = (identity: Identity, candidates: (string | undefined)[]): void => {
    identity.id = candidates.find((id) => id && !idProblem(id) && !taken.has(id.toLowerCase())) ?? '';
    taken.add(identity.id.toLowerCase());
  };
  // The numbers of a second plan all get its name, rather than only those that the first plan has used.
  const isCrowded = identities.some(
    ({ draft, existing }) => !existing && draft.isNumbered && draft.scope && taken.has(draft.id ?? ''),
  );
  for (const identity of identities) {
    if (identity.existing || (own && identity.draft.id)) identity.id = identity.existing?.id ?? identity.draft.id ?? '';
    else if (!isCrowded || !identity.draft.isNumbered) take(identity, [identity.draft.id]);
  }
  for (const identity of identities.filter(({ id }) => !id)) {
    const { id, scope, task } = identity.draft;
    const stem = slug(id ?? '', 40) || slug(task.title, 24) || 'task';
    take(identity, [
      id && slug(`${identity.draft.isNumbered ? slug(scope, 30) : scope} ${id}`, 60),
      ...[6, 12].map((length) => `${stem}-${digest(keyOf(identity), length)}`),
      // Any number of lists may have this very line.
      `${stem}-${digest(`${keyOf(identity)} ${tasks.length}`, 12)}`,
    ]);
    if (id) remark('An id that was repeated, taken or unsafe as a file name was changed', `${id} → ${identity.id}`);
  }
}
