import { expect, it } from 'vitest';
import { ClientOutput } from '../../src/hosts/process/client-output';
import { suggestRules } from '../../src/hosts/process/suggest-rules';
import { resetTimeIn } from '../../src/hosts/reset-time';

// A subscription's usage limit cannot be provoked with an API key, so these lines follow the client's published types.
const FAILED = { type: 'result', subtype: 'success', is_error: true, api_error_status: 429, result: 'Limit' };

function resultOf(...lines) {
  const output = new ClientOutput(() => {}, String);
  for (const line of lines) output.read(typeof line === 'string' ? line : JSON.stringify(line));
  return output.finish(false, 1);
}

it.each([
  [{ type: 'rate_limit_event', rate_limit_info: { status: 'rejected', resetsAt: 1900000000 } }, FAILED],
  [{ type: 'system', subtype: 'api_retry', usage_limit: { resets_at: 1900000000 } }, FAILED],
  [{ ...FAILED, result: 'Claude AI usage limit reached|1900000000' }],
])('reads when a limit resets from %j', (...lines) => {
  expect(resultOf(...lines)).toMatchObject({ ending: 'unavailable', resetsAt: 1900000000000 });
});

it('does not blame the task for a client that crashes', () => {
  expect(resultOf('null', 'Segmentation fault')).toMatchObject({
    ending: 'unavailable',
    message: 'Segmentation fault',
  });
});

it.each([
  ['resets 8:20pm (UTC)', '2027-03-12T20:20Z'],
  ['resets 9am (UTC)', '2027-03-13T09:00Z'],
  ['resets 11:58am (UTC)', '2027-03-12T11:58Z'],
  ['resets 12am (Asia/Kolkata)', '2027-03-12T18:30Z'],
  ['resets Mar 15, 10am (America/New_York)', '2027-03-15T14:00Z'],
  ['will reset on 2 April at 07:30 (Europe/Berlin)', '2027-04-02T05:30Z'],
  ['resets Mon 12:00pm (UTC)', '2027-03-15T12:00Z'],
  ['resets 8:20pm', '2027-03-12T20:20'],
])('reads the time from "%s"', (words, expected) => {
  const now = Date.parse(expected.endsWith('Z') ? '2027-03-12T12:00Z' : '2027-03-12T12:00');

  expect(resetTimeIn(`You've hit your limit · ${words}`, now)).toBe(Date.parse(expected));
});

it('waits for a limit whose notice also suggests /login', () => {
  const { ending, resetsAt } = resultOf({ ...FAILED, result: 'Usage limit reached ∙ resets 3pm\n/login to switch' });

  expect([ending, new Date(resetsAt).getHours()]).toEqual(['unavailable', 15]);
  expect(resetTimeIn('Connection reset by peer at 10:30')).toBeUndefined();
});

it.each([{ subtype: 'error_max_turns' }, { result: 'Prompt is too long' }])(
  'lays %j at the door of the task',
  (end) => {
    expect(resultOf({ ...FAILED, api_error_status: null, ...end }).ending).toBe('cut-short');
  },
);

it.each([
  ['cd api && docker compose up -d 2>&1 | tail -3; npm test; psql -c "a; b"', ['docker compose', 'psql']],
  ['npm run seed -- --all', ['npm run seed']],
  ['npx -y cowsay hi', ['npx -y cowsay']],
  ['git -C sub status', ['git -C sub status']],
  ['CI=1 timeout 5 deno test a.ts', ['deno test']],
  ['KEY="a b" node a.js', ['KEY=* node']],
  ['for n in 1 2; do wget -q $n; done', ['wget']],
  ['node a.js & npm test', []],
  ['bash -c "x"', []],
])('suggests short rules for %s', (command, prefixes) => {
  expect(suggestRules({ tool: 'Bash', input: { command } }, ['Bash(npm test *)', 'Bash(node:*)'])).toEqual(
    prefixes.map((prefix) => `Bash(${prefix} *)`),
  );
});

const answer = (id, model, usage) => ({ type: 'assistant', message: { id, model, usage, content: [] } });

it('counts each answer once when no result comes, with the output of its last event', () => {
  const usage = {
    input_tokens: 1000,
    output_tokens: 1,
    cache_read_input_tokens: 10_000,
    cache_creation_input_tokens: 3000,
    cache_creation: { ephemeral_1h_input_tokens: 1000 },
  };
  const line = answer('a', 'claude-sonnet-5-5', usage);
  const ending = { type: 'stream_event', event: { type: 'message_delta', usage: { output_tokens: 500 } } };

  expect(resultOf(line, ending, line)).toMatchObject({ tokens: 14_500, costUsd: expect.closeTo(0.017, 6) });
});

it('takes an unknown model for the dearest, and prefers the cost in a result', () => {
  const line = answer('a', 'new-model', { input_tokens: 1000 });

  expect(resultOf(line).costUsd).toBe(0.01);
  expect(resultOf(line, { type: 'result', total_cost_usd: 0.002 }).costUsd).toBe(0.002);
});
