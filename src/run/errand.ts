// The agents of a run that work on no started task: the evaluator, and the planner that may split one.
// Every host begins, briefs and ends them through here.

import { closeEvaluation, prepareEvaluation, recordEvaluation } from '../acceptance/evaluation';
import { evaluatorBrief } from '../acceptance/evaluator-brief';
import { readObservations } from '../acceptance/read-reply';
import { applySplit, splitBrief } from '../acceptance/split';
import { dueForEvaluation, standingsOf } from '../acceptance/standing';
import type { Project } from '../plan/project';
import { type Errand, readState } from '../store/state';
import { transact } from '../store/transaction';
import { type View, viewOf } from '../store/view';
import { headline } from '../system/text/text';
import type { AgentResult } from '../task/agents';
import type { Decision } from './decide';

export type ErrandDecision = Extract<Decision, { kind: 'evaluate' | 'split' }>;

export function isErrand(decision: Decision): decision is ErrandDecision {
  return decision.kind === 'evaluate' || decision.kind === 'split';
}

/** What its time and cost are booked under. */
export function subjectOf(errand: Errand): string {
  return errand.role === 'evaluator' ? 'evaluation' : errand.task;
}

export async function beginErrand(home: Project, decision: ErrandDecision, call?: string): Promise<Errand> {
  const view = viewOf(home);
  const errand: Errand = {
    ...(decision.kind === 'split'
      ? { role: 'bootstrapper', task: decision.task }
      : await prepareEvaluation(view, dueForEvaluation(standingsOf(view), view.run))),
    since: Date.now(),
    call,
  };
  transact(home, (_, { run }) => Object.assign(run ?? {}, { errand }));
  return errand;
}

export function errandBrief(view: View, errand: Errand, moreRules?: readonly string[]): string {
  return errand.role === 'evaluator' ? evaluatorBrief(view, errand, moreRules) : splitBrief(view, errand.task);
}

/** Without a result the agent was lost, and the errand is due again. */
export async function endErrand(home: Project, result?: Pick<AgentResult, 'ending' | 'message'>): Promise<void> {
  const errand = readState(home).run?.errand;
  if (!errand) return;
  const flaw = errand.role === 'evaluator' ? await closeEvaluation(home, errand) : undefined;
  transact(home, (_, { run }) => Object.assign(run ?? {}, { errand: undefined }));
  if (!result) return;
  transact(home, (transaction, { run }) => {
    if (!run) return;
    run.idlePrompts = 0;
    if (errand.role === 'bootstrapper') {
      run.toSplit = run.toSplit?.filter((id) => id !== errand.task);
      return applySplit(transaction, errand.task, result.message);
    }
    const observations = readObservations(result.ending === 'finished' ? result.message : '');
    const words = observations.length === 0 ? ` It ended with: ${headline(result.message, 300)}` : '';
    recordEvaluation(transaction, errand, observations, {
      flaw,
      silence: `The evaluator gave no verdict on it.${words}`,
    });
  });
}
