import type { Fields } from '../system/collections';
import { paragraphs } from '../system/text/text';

/** What a handler has to say, whatever the event. */
export interface Reply {
  /** Stops the action, and tells the model why. */
  refuse?: string;
  /** Puts a tool call to the person. */
  ask?: string;
  /** For the model. At a stop, it makes the turn go on. */
  context?: string;
  /** For the person only. */
  notice?: string;
  input?: Fields;
}

export function merge(...replies: (Reply | undefined)[]): Reply {
  const joined = (key: 'refuse' | 'ask' | 'context' | 'notice'): string | undefined =>
    paragraphs(...replies.map((reply) => reply?.[key])) || undefined;
  return {
    refuse: joined('refuse'),
    ask: joined('ask'),
    context: joined('context'),
    notice: joined('notice'),
    input: replies.find((reply) => reply?.input)?.input,
  };
}
