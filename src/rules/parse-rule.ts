import { lookUp } from '../system/collections';
import { splitFrontmatter } from '../system/formats/fences';
import { fold } from '../system/text/text';
import { readPattern } from './python-regex';
import { type Entry, type Head, readHead } from './read-head';
import { ACTIONS, type Condition, EVENTS, MAIN_TEXT, OPERATORS, type Rule } from './rule';

const SYNONYMS: Record<string, string> = {
  pretooluse: 'tool',
  posttooluse: 'aftertool',
  userpromptsubmit: 'prompt',
  deny: 'block',
  regex: 'regexmatch',
  matches: 'regexmatch',
};
const NEEDS_NO_PATTERN = /^(not_)?(exists|tracked)$/;
const KNOWN_KEY =
  /^(name|enabled|event|action|toolmatcher|pattern|run|command|timeout|message|description|version|hookify)$/;

export function blankRule(file: string): Rule {
  const name = file.replace(/^.*\/(hookify\.)?|(\.local)?\.md$/g, '');
  return {
    name,
    file,
    enabled: true,
    event: 'all',
    action: 'warn',
    conditions: [],
    timeout: 60,
    message: '',
    problems: [],
  };
}

function keyword<Word extends string>(
  rule: Rule,
  entry: Entry | undefined,
  key: string,
  words: readonly Word[],
  fallback: Word,
): Word {
  if (!entry?.value) return fallback;
  const typed = fold(entry.value);
  const word =
    words.find((candidate) => candidate === entry.value) ??
    words.find((candidate) => fold(candidate) === (lookUp(SYNONYMS, typed) ?? typed));
  if (!word)
    rule.problems.push(`line ${entry.line}: ${key} "${entry.value}" is not known. Use one of: ${words.join(', ')}.`);
  return word ?? fallback;
}

function readCondition(rule: Rule, entries: Map<string, Entry>): Condition {
  const operator = keyword(rule, entries.get('operator'), 'operator', OPERATORS, 'regex_match');
  const { value: pattern = '', line = [...entries.values()][0]?.line } = entries.get('pattern') ?? {};
  const condition: Condition = { field: entries.get('field')?.value ?? MAIN_TEXT, operator, pattern };
  if (!entries.has('pattern') && !NEEDS_NO_PATTERN.test(operator))
    rule.problems.push(`line ${line}: this condition needs a pattern.`);
  if (operator === 'every' && !(Number(pattern) >= 1))
    rule.problems.push(`line ${line}: every needs a number as its pattern.`);
  try {
    if (operator.endsWith('regex_match')) condition.regex = readPattern(pattern);
  } catch (error) {
    const cause = (error as Error).message.replace(/^.*: /s, '');
    rule.problems.push(
      `line ${line}: the pattern is not a valid regular expression (${cause}). Put a backslash before a sign that stands for itself.`,
    );
  }
  return condition;
}

function checkSense(rule: Rule, { fields, stray }: Head): void {
  const { action, event, run, conditions, tools, problems } = rule;
  for (const line of stray) problems.push(`line ${line}: write this as "key: value".`);
  const matchesEverything = conditions.length === 0 && !tools;
  const isBeforeTool = /^(bash|file|tool|all)$/.test(event);
  const needsCondition = action !== 'run' && (isBeforeTool || (event === 'prompt' && action === 'block'));
  if (matchesEverything && needsCondition) {
    const unknown = [...fields.keys()].filter((key) => !KNOWN_KEY.test(key));
    problems.push(
      `it has no pattern and no conditions${unknown.length > 0 ? ` (${unknown.join(', ')}: not known)` : ''}. Add one; "pattern: .*" matches everything.`,
    );
  }
  if (action === 'run' && !run) problems.push('action run needs a line "run: COMMAND".');
  if (action === 'ask' && !isBeforeTool)
    problems.push('only a tool call can be asked about. Use event bash, file or tool, or another action.');
  if (run && /\b(?:eval|\w*sh -\w*c) +("[^"]*|'[^']*|)\{\.\w/.test(run))
    problems.push('a {.value} inside sh -c or eval would be read as shell code. Pass it as an argument.');
  if (!(rule.timeout > 0)) problems.push('timeout must be a number of seconds.');
}

/** Reads a rule in hookify's format or ours. Whatever is wrong with it goes into `problems`. */
export function parseRule(text: string, file: string): Rule {
  const rule = blankRule(file);
  const fenced = splitFrontmatter(text.normalize(), file);
  if (!fenced)
    return {
      ...rule,
      action: /^\W*action\W*(block|deny|ask)/im.test(text) ? 'block' : 'warn',
      problems: ['line 1: a rule starts with frontmatter between two lines of ---.'],
    };
  const head = readHead(fenced.head, fenced.line);
  const { fields } = head;
  const value = (key: string): string | undefined => fields.get(key)?.value || undefined;
  const pattern = fields.get('pattern');
  rule.name = value('name') ?? rule.name;
  rule.enabled = /^(true|yes|on)$/.test(
    keyword(rule, fields.get('enabled'), 'enabled', ['true', 'false', 'yes', 'no', 'on', 'off'], 'true'),
  );
  rule.event = keyword(rule, fields.get('event'), 'event', EVENTS, 'all');
  // A misspelt action may have been meant to block.
  const action = fields.get('action');
  rule.action = keyword(rule, action, 'action', ACTIONS, action?.value ? 'block' : 'warn');
  rule.tools = value('toolmatcher')
    ?.split('|')
    .map((name) => name.trim());
  rule.run = value('run') ?? value('command');
  rule.timeout = Number(value('timeout') ?? rule.timeout);
  rule.message = fenced.body.trim() || (value('message') ?? value('description') ?? '');
  const conditions =
    head.conditions.length > 0 || !pattern?.value ? head.conditions : [new Map([['pattern', pattern]])];
  rule.conditions = conditions.map((entries) => readCondition(rule, entries));
  checkSense(rule, head);
  return rule;
}
