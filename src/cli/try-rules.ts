import { resolve } from 'node:path';
import type { GuardContext } from '../guard/context';
import { commandHazards, explainHazards, readCommand, toolHazards } from '../guard/guard';
import { requireProject } from '../plan/project';
import { loadRules } from '../rules/load-rules';
import { matchRules } from '../rules/match-rules';
import { viewOf } from '../store/view';
import type { Fields } from '../system/collections';
import { BadInput } from '../system/errors';
import { realPath } from '../system/files/files';
import { lines } from '../system/text/text';
import { answer, type Reading, warnOf } from './options';

export type Trial = Reading & { file?: string; content?: string; prompt?: string; stop?: boolean; after?: boolean };

function payloadFor(command: string, { file, content = '', prompt, stop, after }: Trial): Fields {
  const hook_event_name = after ? 'PostToolUse' : 'PreToolUse';
  if (command) return { hook_event_name, tool_name: 'Bash', tool_input: { command } };
  if (file) return { hook_event_name, tool_name: 'Write', tool_input: { file_path: resolve(file), content } };
  if (prompt) return { hook_event_name: 'UserPromptSubmit', prompt };
  if (stop) return { hook_event_name: 'Stop', last_assistant_message: content };
  throw new BadInput('Give a command in quotes, or --file, --prompt or --stop.');
}

/** Explains what the guard and the rules would do. Nothing is run, not even a rule's own command. */
export async function tryRules(words: string[], trial: Trial): Promise<void> {
  const project = requireProject();
  const [command, cwd] = [words.join(' '), realPath('.')];
  const rules = loadRules(project.root);
  const { matched, slow } = await matchRules(rules, {
    project,
    payload: { ...payloadFor(command, trial), cwd, permission_mode: 'default' },
  });
  const { guard, checkout } = viewOf(project).settings();
  const context: GuardContext = { project, settings: guard, keep: checkout.keep, isWorker: false, ownAmong: () => [] };
  const hazards = command
    ? commandHazards(context, readCommand(context, command, cwd))
    : toolHazards(context, trial.file ? [trial.file] : [], cwd);
  warnOf([
    ...rules.flatMap(({ file, problems }) => problems.map((problem) => `${file}: ${problem}`)),
    ...slow.map(({ file }) => `${file}: its pattern is too slow.`),
  ]);
  answer(
    trial,
    { guard: hazards, rules: matched.map(({ name, file, action, message }) => ({ name, file, action, message })) },
    () =>
      lines(
        explainHazards(hazards),
        ...matched.map(
          ({ name, action, run, message }) => `Rule ${name} would ${action}: ${action === 'run' ? run : message}`,
        ),
      ) || 'Neither the guard nor a rule would fire.',
  );
}
