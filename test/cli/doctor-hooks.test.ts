import { expect, it } from 'vitest';
import { project } from '../support/repo';

function faults(matcher, hook) {
  const hooks = { PreToolUse: [{ matcher, hooks: [{ type: 'command', command: 'true', ...hook }] }] };
  const { checks } = project({ files: { '.claude/settings.json': JSON.stringify({ hooks }) } }).json('doctor');
  return checks.flatMap(({ name, level, detail }) => (name === 'hooks' && level === 'fail' ? detail : [])).join('\n');
}

it.each([
  ['Edit | Write', {}],
  ['Edit, Write', {}],
  ['Edit', { command: 'exit 1', onFailure: 'block' }],
  ['Edit', { type: 'prompt', command: undefined, prompt: 'Is it safe?' }],
])('accepts what the client runs: %s %j', (matcher, hook) => expect(faults(matcher, hook)).toBe(''));

it.each([
  ['Edit, write', {}, '"write" matches no tool'],
  ['Notebook.* | Write', {}, '" Write" matches no tool'],
  ['Edit', { command: 'exit 1' }, 'does not block'],
  ['Edit', { type: 'commands' }, 'type "commands" is unknown'],
  ['Edit', { type: undefined }, 'no "type"'],
])('reports what it does not: %s %j', (matcher, hook, fault) => expect(faults(matcher, hook)).toContain(fault));
