import { join } from 'node:path';
import type { Command } from 'commander';
import { noteYes } from '../../plan/approvals';
import { RULES_FOLDER, requireProject } from '../../plan/project';
import { appendAuditEntry } from '../../rules/audit-log';
import { loadRules } from '../../rules/load-rules';
import { readyRule, readyRuleNames } from '../../rules/ready-rules';
import { ruleItem } from '../../rules/run-rule';
import { refuseAgent } from '../../run/caller';
import { viewOf } from '../../store/view';
import { BadInput, Refusal } from '../../system/errors';
import { editBytes } from '../../system/files/edit-bytes';
import { inspect, readBytes, writeAtomic } from '../../system/files/files';
import { print, readStandardInput } from '../../system/process/stdio';
import { didYouMean } from '../../system/text/suggest';
import { firstFew, indent, lines } from '../../system/text/text';
import { answer, JSON_OPTION, type Reading } from '../options';
import { tryRules } from '../try-rules';

function list(options: Reading): void {
  const rules = loadRules(requireProject().root);
  const rows = rules.map(({ name, enabled, event, action, file, problems }) =>
    lines(
      `${problems.length > 0 ? 'BAD' : enabled ? 'on ' : 'off'} ${name} (${event}, ${action}) ${file}`,
      indent(lines(...problems)),
    ),
  );
  answer(
    options,
    rules.map(({ name, file, enabled, problems }) => ({ name, file, enabled, problems })),
    () =>
      lines(...firstFew(rows, 100)) ||
      `No rules yet. Ready ones, for harness rules add: ${readyRuleNames().join(', ')}`,
  );
}

/** Changes that one line, since a rule's frontmatter would not survive a trip through YAML. */
function withEnabled(text: string, enabled: boolean, adapt: (addition: string) => string): string {
  const line = /^([ \t]*enabled[ \t]*:).*/im;
  return text.replace(/(---.*\r?\n)([\s\S]*?)(?=^---)/m, (_, fence: string, head: string) =>
    line.test(head) ? fence + head.replace(line, `$1 ${enabled}`) : fence + adapt(`enabled: ${enabled}\n`) + head,
  );
}

function setEnabled(name: string, enabled: boolean): void {
  const project = requireProject();
  refuseAgent(viewOf(project), 'change the rules');
  const rules = loadRules(project.root);
  const named = rules.filter((rule) => rule.name === name || rule.file === name);
  if (named.length === 0)
    throw new BadInput(
      `There is no rule "${name}".${didYouMean(
        name,
        rules.map((rule) => rule.name),
      )}`,
    );
  for (const { file } of named) {
    const path = join(project.root, file);
    writeAtomic(
      path,
      editBytes(readBytes(path), (text, adapt) => withEnabled(text, enabled, adapt)),
    );
    print(`${name} is ${enabled ? 'on' : 'off'} (${file}).`);
  }
}

function add(name: string, { command }: { command?: string }): void {
  const project = requireProject();
  refuseAgent(viewOf(project), 'change the rules');
  const text = readyRule(name, project.root, command);
  const file = `${RULES_FOLDER}/${name}.md`;
  if (inspect(join(project.root, file))) throw new Refusal(`${file} exists already. Edit it, or delete it first.`);
  writeAtomic(join(project.root, file), text);
  // Whoever types this has asked for its command.
  noteYes(
    project,
    loadRules(project.root).flatMap((rule) => (rule.file === file && rule.run ? ruleItem(project.root, rule) : [])),
  );
  print(`Wrote ${file}. It counts from the next event; commit it to share it.`);
}

export function define(command: Command): void {
  command.description('manage the rules, and try them and the guard');
  command
    .command('list', { isDefault: true })
    .description('list the rules and their problems')
    .option(...JSON_OPTION)
    .action(list);
  command
    .command('add')
    .description(`add a ready rule: ${readyRuleNames().join(', ')}`)
    .argument('<name>')
    .option('--command <command>', 'the formatter or type checker; by default it is detected')
    .action(add);
  command
    .command('enable')
    .description('switch a rule on')
    .argument('<name>')
    .action((name: string) => setEnabled(name, true));
  command
    .command('disable')
    .description('switch a rule off')
    .argument('<name>')
    .action((name: string) => setEnabled(name, false));
  command
    .command('test')
    .description('explain what would fire on a command or an edit; runs nothing')
    .argument('[command...]', 'a shell command, in quotes')
    .option('--file <path>', 'try a write to this file')
    .option('--content <text>', 'what is written, or the last message before a stop')
    .option('--prompt <text>', 'try a prompt')
    .option('--stop', 'try a stop')
    .option('--after', 'try the event after the tool call')
    .option(...JSON_OPTION)
    .action(tryRules);
  command
    .command('audit-entry', { hidden: true })
    .action(() => appendAuditEntry(requireProject(), JSON.parse(readStandardInput().toString())));
}
