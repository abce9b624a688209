export const EVENTS = [
  'bash',
  'file',
  'tool',
  'after-bash',
  'after-file',
  'after-tool',
  'prompt',
  'stop',
  'subagent-stop',
  'session-start',
  'session-end',
  'notification',
  'pre-compact',
  'all',
] as const;
export const ACTIONS = ['warn', 'ask', 'block', 'run'] as const;
export const OPERATORS = [
  'regex_match',
  'not_regex_match',
  'contains',
  'not_contains',
  'equals',
  'not_equals',
  'starts_with',
  'ends_with',
  'glob',
  'not_glob',
  'exists',
  'not_exists',
  'tracked',
  'not_tracked',
  'every',
] as const;

export type RuleEvent = (typeof EVENTS)[number];
export type Action = (typeof ACTIONS)[number];
export type Operator = (typeof OPERATORS)[number];

/** The field of a bare `pattern`: the main text of whatever event it is. */
export const MAIN_TEXT = '';

/** A regular expression in a form that can be cached. */
export interface Pattern {
  source: string;
  flags: string;
  /** Any match holds one of these, in lower case. Absent where that cannot be told. */
  clues?: string[];
}

export interface Condition {
  field: string;
  operator: Operator;
  pattern: string;
  regex?: Pattern;
}

export interface Rule {
  name: string;
  /** From the project's root. */
  file: string;
  enabled: boolean;
  event: RuleEvent;
  action: Action;
  tools?: string[];
  conditions: Condition[];
  run?: string;
  timeout: number;
  message: string;
  /** What to change. A rule with any matches nothing. */
  problems: string[];
}

/** A rule that cannot be read, and was meant to stop tool calls or may have been. Each call is then asked about. */
export function failsClosed({ enabled, problems, action, event }: Rule): boolean {
  return enabled && problems.length > 0 && /block|ask/.test(action) && /^(bash|file|tool|all)$/.test(event);
}
