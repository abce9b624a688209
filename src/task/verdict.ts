import type { Submission } from '../store/state';
import { bullets } from '../system/text/text';
import { describeFinding } from '../verify/weakening/finding';

export function verdictOf(reply: string): string | undefined {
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
