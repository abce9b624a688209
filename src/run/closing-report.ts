import { byUrgency, describeStanding } from '../acceptance/describe';
import { describeDifference, PLAN_THE_DIFFERENCE } from '../acceptance/drift';
import { awaitsMending } from '../acceptance/standing';
import { catchUpAdvice } from '../checkout/advice';
import { SPEC_FILE } from '../plan/project';
import type { Task } from '../plan/task';
import { isOpen } from '../plan/task';
import type { Standing } from '../plan/verdicts';
import type { Run } from '../store/state';
import type { View } from '../store/view';
import { short } from '../system/git/git';
import { headline, lines, listSome, titledList } from '../system/text/text';
import { describeBlock } from '../task/news';
import { describeRedGates, redGatesOf } from './red-gates';

const MOST_ROWS = 12;
const MOST_BLOCKS = 3;

function whatNext({ plan }: View, run: Run, standings: readonly Standing[]): string {
  const { tasks } = plan();
  const restart = run.slots ? 'harness run' : '/harness:continue';
  if (tasks.some(({ status }) => status === 'blocked'))
    return `Next: settle and retry what is blocked, then ${restart}`;
  if (standings.some(awaitsMending))
    return `Next: harness spec ID has the evidence. ${restart} mends again, or change ${SPEC_FILE}.`;
  if (tasks.length === 0) return '';
  if (tasks.some(isOpen)) return `Next: ${restart} goes on from here.`;
  if (standings.some(({ state }) => state === 'built')) return `Next: ${restart} has the product evaluated.`;
  const unverified = standings.find(({ state }) => state === 'unverified');
  if (unverified)
    return `Next: ${restart} tries again what is unverified. Or try it yourself, then: harness spec ${unverified.id} --waive "REASON"`;
  if (run.done.length === 0 && standings.length > 0) return 'harness report has the evidence, with its pictures.';
  return `Next: try it yourself. The commits are in git log ${short(run.start)}..HEAD, harness report has the proofs, and harness pr makes a pull request.`;
}

/** A small job calls no evaluator, and may have changed what one saw. */
function staleVerdicts(standings: readonly Standing[]): string | false {
  const stale = standings.filter(({ outdated, state }) => outdated && state === 'built').map(({ id }) => id);
  return (
    stale.length > 0 &&
    `The code has changed since the evaluator tried ${listSome(stale)}. To try again: /harness:verify`
  );
}

function afterJob({ id, status }: Task): string {
  if (status === 'done')
    return `Next: harness show ${id} has the proof, and harness pr makes a pull request.\nTo take the job back, in a shell: harness undo ${id} --drop`;
  return status === 'dropped' ? '' : `Next: ask for the same job to go on with it, or give it up: harness drop ${id}`;
}

/** What a person reads when they come back: what was built, what nobody tried, and what needs them. */
export function closingReport(view: View, run: Run, summary: string, standings: readonly Standing[]): string {
  const job = view.plan().tasks.find(({ id }) => id === run.only);
  const tasks = job ? [job] : view.plan().tasks;
  const built = tasks.filter(({ id, status }) => status === 'done' && run.done.includes(id));
  const untried = built.flatMap(({ id, proof }) => proof?.untried?.map((words) => `${id}: ${words}`) ?? []);
  const noticed = built.flatMap(({ id, proof }) => proof?.noticed?.map((words) => `${id}: ${words}`) ?? []);
  const weakened = built.flatMap(
    ({ id, proof }) => proof?.accepted.map(({ file, reason }) => `${id}: ${file}: ${headline(reason, 200)}`) ?? [],
  );
  const describe = ({ id, title, proof }: Task): string =>
    lines(`${id}: ${headline(title)}`, proof?.summary && `  ${proof.summary}`);
  return lines(
    summary,
    describeRedGates(redGatesOf(view)),
    titledList(
      'Requirements:',
      byUrgency(job ? [] : standings).map((standing) => describeStanding(standing, 240)),
      MOST_ROWS,
    ),
    titledList('Faults that workers saw and left; a later task may have mended them:', noticed, MOST_ROWS),
    titledList('Built:', built.map(describe), MOST_ROWS),
    titledList('Not tried, as the workers say:', untried, MOST_ROWS),
    titledList('Tests or gates made weaker on purpose, worth a look:', weakened, MOST_ROWS),
    titledList('Blocked:', tasks.filter(({ status }) => status === 'blocked').map(describeBlock), MOST_BLOCKS),
    run.slots && catchUpAdvice(view.home, run.start, view.settings().checkout.build),
    job && staleVerdicts(standings),
    job ? afterJob(job) : (describeDifference(view, PLAN_THE_DIFFERENCE) ?? whatNext(view, run, standings)),
  );
}
