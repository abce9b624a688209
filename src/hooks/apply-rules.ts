import type { Project } from '../plan/project';
import { usersProject } from '../plan/project';
import { loadRulesCached } from '../rules/load-rules';
import { matchRules } from '../rules/match-rules';
import type { Rule } from '../rules/rule';
import { failsClosed } from '../rules/rule';
import { type RuleInput, ruleEventsOf } from '../rules/rule-input';
import { type HookEvent, isReport } from '../session/event';
import type { Reply } from '../session/reply';
import { sessionFile } from '../store/activity';
import { isUnattended } from '../store/unattended';
import type { Fields } from '../system/collections';
import { appendToJournal, readJournal } from '../system/files/files';
import { paragraphs } from '../system/text/text';

const PROMPT = '';
const MOST_BLOCKED_STOPS = 3;

/** Counts a session's prompts, and how often each rule has held a stop since the last one. */
function tally(
  project: Project,
  { session }: HookEvent,
): { add(name: string): void; prompts(): number; sincePrompt(name: string): number } {
  const file = sessionFile(project, session, 'rules');
  return {
    add: (name) => appendToJournal(file, name),
    prompts: () => readJournal<string>(file).filter((name) => name === PROMPT).length,
    sincePrompt: (name) => {
      const all = readJournal<string>(file);
      return all.slice(all.lastIndexOf(PROMPT) + 1).filter((other) => other === name).length;
    },
  };
}

function said(rules: readonly Rule[]): string | undefined {
  return (
    paragraphs(...rules.map(({ name, message }) => `Rule ${name}: ${message || 'this matches the rule.'}`)) || undefined
  );
}

export function brokenRulesFor(rules: readonly Rule[], payload: Fields): Rule[] {
  const isCall = payload.hook_event_name === 'PreToolUse';
  const events = isCall ? ruleEventsOf(payload) : [];
  return rules.filter((rule) => failsClosed(rule) && events.includes(rule.event));
}

function cannotBeRead({ file, problems }: Rule): string {
  return `The rule in ${file} may forbid this, and cannot be read: ${problems[0]} Mend it, or switch it off.`;
}

/** In a checkout of ours, those of the user's tree. */
export function rulesOf(project: Project): Rule[] {
  return loadRulesCached(
    process.env.HARNESS_HOME ?? usersProject(project).root,
    `${project.stateDir}/cache/rules.json`,
  );
}

export async function applyRules(project: Project, event: HookEvent): Promise<Reply> {
  const { name, payload } = event;
  // A worker's brief and a background agent's report arrive as prompts, but no person typed them.
  const isTyped = name === 'UserPromptSubmit' && !isReport(event) && !isUnattended();
  if (
    ruleEventsOf(payload).length === 0 ||
    (name === 'UserPromptSubmit' && !isTyped) ||
    (name === 'Stop' && event.hasLiveAgents)
  )
    return {};
  const rules = rulesOf(project);
  if (rules.length === 0) return {};
  const counts = tally(project, event);
  if (isTyped) counts.add(PROMPT);
  const ruleInput: RuleInput = { project, payload, prompts: counts.prompts };
  const { matched, slow } = await matchRules(rules, ruleInput);

  const broken = brokenRulesFor(rules, payload);
  if (matched.length + slow.length + broken.length === 0) return {};

  const mayHold = (rule: Rule): boolean => {
    if (!name.endsWith('Stop')) return true;
    const key = `${event.agentId} ${rule.file}`;
    if (counts.sincePrompt(key) >= (rule.action === 'warn' ? 1 : MOST_BLOCKED_STOPS)) return false;
    counts.add(key);
    return true;
  };
  const firing = (action: Rule['action']): Rule[] => matched.filter((rule) => rule.action === action && mayHold(rule));
  const blocking = said(firing('block'));
  const failures: (string | undefined)[] = [];
  const notices: (string | undefined)[] = [];
  const commands = matched.filter(({ action }) => action === 'run');
  const isEnding = name === 'SessionEnd';
  if (isEnding && commands.length > 0) (await import('../rules/run-later')).runLater(commands, ruleInput);
  for (const rule of isEnding ? [] : commands) {
    const { failure, notice } = await (await import('./handlers')).runRule(rule, ruleInput);
    notices.push(notice);
    if (failure && mayHold(rule)) failures.push(failure);
  }
  const warning = said(firing('warn'));
  const tooSlow = (some: Rule[]): string | undefined =>
    paragraphs(
      ...some.map(({ file }) => `A fault in ${file}: its pattern is too slow to give an answer. Simplify it.`),
    ) || undefined;
  const undecided = name === 'PreToolUse' ? slow.filter(({ action }) => action === 'block' || action === 'ask') : [];
  return {
    refuse: name === 'SessionStart' ? undefined : blocking && paragraphs(blocking, warning, ...failures),
    ask:
      name === 'PreToolUse'
        ? paragraphs(said(firing('ask')), tooSlow(undecided), ...broken.map(cannotBeRead)) || undefined
        : undefined,
    context: paragraphs(name === 'SessionStart' && blocking, warning, ...failures) || undefined,
    notice: paragraphs(!blocking && warning, tooSlow(slow), ...notices) || undefined,
  };
}
