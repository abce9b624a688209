import type { Reply } from '../session/reply';
import { clip, printable } from '../system/text/text';

/** Beyond this, the client moves the text to a file and shows the model only its start. */
const LONGEST_TEXT = 9000;
const TAKES_CONTEXT = /^(PreToolUse|PostToolUse(Failure)?|UserPrompt\w+|SessionStart|Stop|SubagentStop)$/;

/** The JSON that Claude Code expects for this event. A tool call is never answered with `allow`. */
export function formatReply(hookEventName: string, reply: Reply): string {
  const [refuse, ask, context, notice] = [reply.refuse, reply.ask, reply.context, reply.notice].map(
    (part) => part && clip(printable(part), LONGEST_TEXT),
  );
  const isToolCall = hookEventName === 'PreToolUse';
  const takesContext = TAKES_CONTEXT.test(hookEventName);
  const specific = {
    ...(isToolCall &&
      (refuse || ask) && { permissionDecision: refuse ? 'deny' : 'ask', permissionDecisionReason: refuse ?? ask }),
    ...(!refuse && reply.input && { updatedInput: reply.input }),
    ...(!refuse && takesContext && context && { additionalContext: context }),
  };
  const systemMessage = notice ?? (takesContext ? undefined : context);
  const output = {
    ...(refuse && !isToolCall && { decision: 'block', reason: refuse }),
    ...(systemMessage && { systemMessage }),
    ...(Object.keys(specific).length > 0 && { hookSpecificOutput: { hookEventName, ...specific } }),
  };
  return Object.keys(output).length > 0 ? JSON.stringify(output) : '';
}
