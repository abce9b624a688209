import { callLater } from '../system/process/call-later';
import type { Rule } from './rule';
import type { RuleInput } from './rule-input';

const LEAVE_AFTER_MS = 1100;

/**
 * Runs the commands of rules in a process that outlives this one. Claude Code gives a plugin's hooks 1.5 seconds
 * when a session ends, whatever time limit they ask for. Then it ends them with all their descendants.
 */
export function runLater(matched: readonly Rule[], { project, payload }: RuleInput): void {
  const calls = matched.map((rule) => [rule, { project, payload }]);
  // A quick command is waited for, so that it has finished when the session has.
  callLater('runRule', calls, LEAVE_AFTER_MS - performance.now());
}
