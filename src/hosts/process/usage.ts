// The client reports a cost only with its result. For one that is killed first, the cost is worked out here.

import * as z from 'zod/mini';
import { sum } from '../../system/collections';
import type { AgentResult } from '../../task/agents';

const count = z.catch(z.number(), 0);
export const usageSchema = z.object({
  input_tokens: count,
  output_tokens: count,
  cache_read_input_tokens: count,
  cache_creation_input_tokens: count,
  cache_creation: z.catch(z.optional(z.object({ ephemeral_1h_input_tokens: count })), undefined),
});

export interface Request {
  model: string;
  usage: z.output<typeof usageSchema>;
}

type Price = [input: number, cacheRead: number];

/** Dollars for a million tokens, as the client charges them. A family's name stands for its dearest model. */
const PRICES: [RegExp, Price][] = [
  [/opus-5-5/, [4, 0.2]],
  [/sonnet-5-5/, [2, 0.1]],
  [/fable-5-2/, [8, 0.2]],
  // It costs a fifth of this while its context is short.
  [/haiku-5-5/, [0.5, 0.05]],
  [/opus/, [5, 0.5]],
  [/sonnet/, [3, 0.3]],
  [/haiku/, [1, 0.1]],
];
const DEAREST: Price = [10, 1];

/** In multiples of the price of input, which are the same for every model. */
const [OUTPUT, CACHE_WRITE, HOUR_CACHE_WRITE] = [5, 1.25, 2];

function costOf({ model, usage }: Request): number {
  const [input, cacheRead] = PRICES.find(([name]) => name.test(model))?.[1] ?? DEAREST;
  const forAnHour = usage.cache_creation?.ephemeral_1h_input_tokens ?? 0;
  const written = (usage.cache_creation_input_tokens - forAnHour) * CACHE_WRITE + forAnHour * HOUR_CACHE_WRITE;
  const asInput = usage.input_tokens + usage.output_tokens * OUTPUT + written;
  return (asInput * input + usage.cache_read_input_tokens * cacheRead) / 1e6;
}

function tokensOf({ usage }: Request): number {
  return usage.input_tokens + usage.output_tokens + usage.cache_read_input_tokens + usage.cache_creation_input_tokens;
}

export function totalOf(requests: readonly Request[]): Pick<AgentResult, 'costUsd' | 'tokens'> {
  return { costUsd: requests.length > 0 ? sum(requests.map(costOf)) : undefined, tokens: sum(requests.map(tokensOf)) };
}
