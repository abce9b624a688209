import { expect, it } from 'vitest';
import { ClientOutput } from '../../src/hosts/process/client-output';

// A subscription's usage limit cannot be provoked with an API key, so these lines follow the client's published types.
const FAILED = { type: 'result', subtype: 'success', is_error: true, api_error_status: 429, result: 'Limit' };

function resultOf(...lines) {
  const output = new ClientOutput(() => {});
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
