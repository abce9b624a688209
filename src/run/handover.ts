import { join } from 'node:path';
import { type Lesson, lessonFile } from '../knowledge/lessons';
import { commitOwn } from '../plan/commit-own';
import { mask, maskEach } from '../plan/mask';
import type { Project } from '../plan/project';
import { transact } from '../store/transaction';
import { writeAtomic } from '../system/files/files';
import { RECORD_SUBJECT } from '../system/git/message';
import { assertCanCommit } from '../system/git/write';

/** Writes and commits a lesson in the worktree where it was learned. */
export function recordLesson(checkout: Project, lesson: Lesson): { file: string; count: number } {
  return transact(checkout, () => {
    assertCanCommit(checkout);
    const { file, text, count } = lessonFile(checkout, maskEach(checkout, lesson));
    writeAtomic(join(checkout.root, file), text, { locked: true });
    commitOwn(checkout, [checkout.prefix + file], `${RECORD_SUBJECT}record a lesson`);
    return { file, count };
  });
}

export function recordLogEntry(project: Project, text: string): void {
  transact(project, (transaction) => {
    transaction.commit(`${RECORD_SUBJECT}log a note for the next session`);
    transaction.log(mask(project, text));
  });
}
