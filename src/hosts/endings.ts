import type { Mask } from '../system/text/secrets';
import { headline } from '../system/text/text';
import type { AgentResult } from '../task/agents';
import { resetTimeIn } from './reset-time';

export type Outcome = Pick<AgentResult, 'ending' | 'message' | 'resetsAt'>;

/** How the client says that an agent failed. */
export interface Failure {
  words: string;
  isRefusal?: boolean;
  isTooLong?: boolean;
  isOutOfTurns?: boolean;
  isLoggedOut?: boolean;
  resetsAt?: number;
}

/** Why the client gave up, where the cause is this one prompt and not the service. */
function ownFailure({ words, isRefusal, isTooLong, isOutOfTurns }: Failure): string | undefined {
  if (isRefusal) return 'the model declined to answer';
  if (isTooLong || /output token maximum/.test(words)) return "the model's answer passed the limit on output tokens";
  if (isOutOfTurns) return 'the agent ran out of turns';
  return /prompt is too long/i.test(words) ? 'the agent ran out of context: the prompt is too long' : undefined;
}

export function endingOf(failure: Failure): Outcome {
  const { words } = failure;
  const own = ownFailure(failure);
  if (own) return { ending: 'cut-short', message: own };
  // The notice of a usage limit may suggest /login too.
  const announced = resetTimeIn(words);
  if (!announced && (failure.isLoggedOut || /\/login|invalid api key|credit balance/i.test(words)))
    return {
      ending: 'unusable',
      message: `Claude Code cannot log in (${headline(words, 200)}). Mend the login or the API key.`,
    };
  return { ending: 'unavailable', message: words, resetsAt: failure.resetsAt ?? announced };
}

export function describeAction(
  tool: string,
  input: Partial<Record<'command' | 'file_path' | 'pattern' | 'url', unknown>>,
  mask: Mask,
): string {
  const file = typeof input.file_path === 'string' ? input.file_path.replace(/^.*[\\/]/, '') : undefined;
  return headline(mask(`${tool} ${input.command ?? file ?? input.pattern ?? input.url ?? ''}`));
}
