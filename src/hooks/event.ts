import { type Fields, isFields } from '../system/collections';

/** A hook's payload, read once at the door. This runs before every tool call, which leaves no time to load zod. */
export interface HookEvent {
  name: string;
  session: string;
  cwd: string;
  /** When the client started this hook. */
  at: number;
  planMode: boolean;
  agentId?: string;
  agentType?: string;
  tool?: string;
  call?: string;
  input: Fields;
  /** The shell command or the edited file of a tool call. */
  command?: string;
  file?: string;
  prompt: string;
  lastMessage: string;

  hasLiveAgents: boolean;
  payload: Fields;
}

export function text(value: unknown): string | undefined {
  return typeof value === 'string' && value !== '' ? value : undefined;
}

export function parseEvent(source: string): HookEvent {
  const payload: unknown = JSON.parse(source);
  if (!isFields(payload)) throw new Error('the payload is not an object');
  const input = isFields(payload.tool_input) ? payload.tool_input : {};
  const background = Array.isArray(payload.background_tasks) ? payload.background_tasks.filter(isFields) : [];
  return {
    name: text(payload.hook_event_name) ?? '',
    session: text(payload.session_id) ?? 'unknown',
    cwd: text(payload.cwd) ?? process.cwd(),
    at: Date.now() - process.uptime() * 1000,
    planMode: payload.permission_mode === 'plan',
    agentId: text(payload.agent_id),
    agentType: text(payload.agent_type),
    tool: text(payload.tool_name),
    call: text(payload.tool_use_id),
    input,
    command: text(input.command),
    file: text(input.file_path) ?? text(input.notebook_path),
    prompt: text(payload.prompt) ?? '',
    lastMessage: text(payload.last_assistant_message) ?? '',

    hasLiveAgents: background.some(
      ({ type, status }) =>
        !/^(shell|monitor|local_bash)$/.test(String(type)) && !/^(completed|failed|killed)$/.test(String(status)),
    ),
    payload,
  };
}

export function isTaskNotification({ prompt }: HookEvent): boolean {
  return prompt.trimStart().startsWith('<task-notification>');
}

export function isAgentCall({ tool }: HookEvent): boolean {
  return tool === 'Agent' || tool === 'Task';
}

/** The paths that a call of any tool but a shell names. */
export function namedPaths({ input, tool }: HookEvent): string[] {
  const keys = Object.keys(input).filter((key) => /^(\w*_?paths?|file(name)?s?|source|destination|glob)$/i.test(key));
  return tool === 'Glob' ? [] : keys.flatMap((key) => [input[key]].flat().flatMap((value) => text(value) ?? []));
}
