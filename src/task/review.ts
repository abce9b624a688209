import { join } from 'node:path';
import type { Project } from '../plan/project';
import type { AcceptedFinding, Task } from '../plan/task';
import type { Submission, Work } from '../store/state';
import type { Transaction } from '../store/transaction';
import { writeAtomic } from '../system/files/files';
import { git, short } from '../system/git/git';
import { bullets, clip, headline, lines, paragraphs } from '../system/text/text';
import { commandLabel } from '../verify/explain';
import { describeFinding } from '../verify/weakening/finding';
import { describeTask, section } from './brief';
import { recordFailure } from './results';

const DIFF_CHARACTERS = 40_000;
const MOST_REJECTIONS = 2;
const TURNED_DOWN = 'the reviewer did not approve';

/** Work that the reviewer has turned down needs a worker, not another look from the judge. */
export function wasTurnedDown({ failures }: Work): boolean {
  return failures.at(-1)?.startsWith(TURNED_DOWN) ?? false;
}

function diffOf(checkout: Project, work: Work, commit: string): string {
  const range = ['--no-ext-diff', '--no-color', '-M', work.start, commit, '--'];
  const diff = git(checkout.top, ['diff', ...range]);
  if (diff.length <= DIFF_CHARACTERS) return diff;
  const file = join(checkout.stateDir, 'logs', work.task, 'change.diff');
  writeAtomic(file, diff);
  const overview = git(checkout.top, ['diff', '--stat=120', '--stat-count=80', ...range]);
  return paragraphs(`The diff is cut short here. All of it is in ${file}`, overview, clip(diff, DIFF_CHARACTERS));
}

export function reviewBrief(
  checkout: Project,
  task: Task,
  work: Work,
  submission: Submission,
  addition?: string,
): string {
  const { commands, findings, risks, commit, summary } = submission;
  const intended = findings.map(
    (finding) => `${describeFinding(finding)}\nThe worker's reason: ${work.intended[finding.id]}`,
  );
  return paragraphs(
    `# Review task ${task.id} at commit ${short(commit)}: ${task.title}`,
    clip(describeTask(task), 6000),
    section('Why a review is due', bullets(risks)),
    section('What harness ran', bullets(commands.map((command) => `${commandLabel(command)}: ${command.outcome}`))),
    section("The worker's own account, unverified", summary),
    section(
      'The last review',
      work.rejections > 0 && clip(work.failures.findLast((failure) => failure.startsWith(TURNED_DOWN)) ?? '', 2000),
    ),
    section(
      'Weakened proof',
      intended.length > 0 &&
        lines(bullets(intended), 'An approval counts only with a line "ACCEPT <id>" for each of these.'),
    ),
    section('From the project', addition),
    section('The change', diffOf(checkout, work, commit)),
  );
}

function verdictOf(reply: string): string | undefined {
  const last = reply.trim().split('\n').at(-1) ?? '';
  return /^[\s*_`#>]*VERDICT[*_`]*:[\s*_`]*(approve|changes|reject)[\s*_`.]*$/i.exec(last)?.[1]?.toLowerCase();
}

/** What keeps a reviewer's reply from being a verdict. */
export function flawOfReply(reply: string, { findings }: Submission): string | undefined {
  const verdict = verdictOf(reply);
  if (!verdict)
    return 'End your reply with one of these as its last line: VERDICT: approve, VERDICT: changes, VERDICT: reject.';
  const accepted = reply.match(/^\W*ACCEPT\b.*/gm)?.join('\n') ?? '';
  const open = verdict === 'approve' ? findings.filter(({ id }) => !accepted.includes(id)) : [];
  if (open.length === 0) return undefined;
  return `An approval needs a line "ACCEPT <id>" for each finding. Accept these or ask for changes:\n${bullets(open.map(describeFinding))}`;
}

/** Acts on a reviewer's reply. Returns the approved submission, if that is what it was. */
export function applyReview(
  transaction: Transaction,
  work: Work,
  submission: Submission,
  reply: string,
): Submission | undefined {
  if (verdictOf(reply) === 'approve' && !flawOfReply(reply, submission)) {
    const accepted = submission.findings.map(
      (finding): AcceptedFinding => ({ ...finding, by: 'reviewer', reason: work.intended[finding.id] ?? '' }),
    );
    return { ...submission, approved: true, accepted: [...submission.accepted, ...accepted] };
  }
  const final = ++work.rejections >= MOST_REJECTIONS;
  const failure = `${TURNED_DOWN}${final ? ' for the second time' : ''}:\n${clip(reply.trim(), 3000)}`;
  if (!recordFailure(transaction, work, failure, final))
    transaction.view.run?.news.push(`${work.task} was not approved: ${headline(reply, 100)}`);
  return undefined;
}
