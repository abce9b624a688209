import { VERDICTS_FILE } from '../plan/project';
import type { Standing } from '../plan/verdicts';
import { formatVerdicts } from '../plan/verdicts';
import type { Transaction } from '../store/transaction';
import { Refusal } from '../system/errors';
import { RECORD_SUBJECT } from '../system/git/message';
import { headline } from '../system/text/text';

/** Lets a requirement that no evaluator could try count as settled, until its words change. */
export function waive(transaction: Transaction, { id, state, text, verdict }: Standing, reason: string): void {
  if (verdict?.state !== 'unverified' || verdict.text !== text)
    throw new Refusal(`${id} is ${state}. Only a requirement that an evaluator could not verify can be waived.`);
  const { verdicts = [] } = transaction.view.plan();
  const waived = verdicts.map((one) => (one.id === id ? { ...one, waived: headline(reason, 500) } : one));
  transaction.commit(`${RECORD_SUBJECT}waive ${id}`);
  transaction.write(VERDICTS_FILE, formatVerdicts(waived));
  transaction.log(`waived ${id}: ${reason}`);
}
