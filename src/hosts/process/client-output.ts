import * as z from 'zod/mini';
import { sum, unique } from '../../system/collections';
import type { Mask } from '../../system/text/secrets';
import type { AgentResult } from '../../task/agents';
import { describeAction, endingOf } from '../endings';
import { suggestRules } from './suggest-rules';
import { type Request, totalOf, usageSchema } from './usage';

const lenient = <Schema extends z.ZodMiniType>(schema: Schema) => z.catch(z.optional(schema), undefined);
const number = lenient(z.number());
const text = lenient(z.string());
const input = lenient(z.object({ command: text, file_path: text, url: text, pattern: text }));
const usage = lenient(usageSchema);
const block = z.object({ type: text, name: text, input, tool_use_id: text, content: text });
const message = lenient(z.object({ id: text, model: text, usage, content: z.array(block) }));
const lineSchema = z.object({
  type: text,
  subtype: text,
  error: text,
  plugins: lenient(z.array(z.object({ name: text }))),
  tasks: lenient(z.array(z.unknown())),
  retry_delay_ms: number,
  usage_limit: lenient(z.object({ resets_at: number })),
  rate_limit_info: lenient(z.object({ status: text, resetsAt: number })),
  message,
  event: lenient(z.object({ message, usage })),
  result: text,
  stop_reason: text,
  is_error: lenient(z.boolean()),
  api_error_status: number,
  total_cost_usd: number,
  modelUsage: lenient(
    z.record(
      z.string(),
      z.object({
        inputTokens: number,
        outputTokens: number,
        cacheReadInputTokens: number,
        cacheCreationInputTokens: number,
      }),
    ),
  ),
  permission_denials: lenient(z.array(z.object({ tool_name: z.string(), tool_use_id: text, tool_input: input }))),
});
type Line = z.output<typeof lineSchema>;

export const HOOKS_OFF = 'Claude Code runs none of the hooks of harness, so an agent would have no guard and no rules.';

/** Follows the client's stream of JSON lines. */
export class ClientOutput {
  /** Time that the client spent waiting out API errors, which does not count towards a hang. */
  waitedMs = 0;
  /** The client has loaded the plugin and started without running a hook. */
  isUnguarded = false;
  private hasRunHook = false;
  private loginErrors = 0;
  private isRetrying = false;
  private backgroundTasks = 0;
  private hasBegunAgain = false;
  private lastError?: string;
  private resetsAt?: number;
  private result?: Line;
  private noise = '';
  private readonly answers = new Map<string | undefined, string>();
  /** By the id of the answer, which every line of that answer repeats. */
  private readonly requests = new Map<string | undefined, Request>();
  private latest?: Request;

  constructor(
    private readonly onAction: (action: string) => void,
    private readonly mask: Mask,
    private readonly allowed: readonly string[] = [],
  ) {}

  /** One failure may be a token that is being renewed. */
  get loginFailed(): boolean {
    return this.loginErrors > 1;
  }

  get hasResult(): boolean {
    return this.result !== undefined;
  }

  /** The agent's turn is over, and the client would wait for a server and then give it another. */
  get lingers(): boolean {
    return this.hasResult && (this.backgroundTasks > 0 || this.hasBegunAgain);
  }

  get usage(): Pick<AgentResult, 'costUsd' | 'tokens'> {
    const { result } = this;
    if (!result) return totalOf([...this.requests.values()]);
    const counts = Object.values(result.modelUsage ?? {}).flatMap((model) => Object.values(model));
    return { costUsd: result.total_cost_usd, tokens: sum(counts.map((count) => count ?? 0)) };
  }

  /** Returns whether the line is worth a place in the log. The pieces of an answer come again as a whole. */
  read(source: string): boolean {
    let line: Line;
    try {
      line = lineSchema.parse(JSON.parse(source));
    } catch {
      this.noise = source.trim() || this.noise;
      return true;
    }
    if (line.type === 'result' && !this.hasBegunAgain) this.result = line;
    this.followSession(line);
    this.followApi(line);
    this.followTools(line);
    this.followUsage(line);
    return line.type !== 'stream_event';
  }

  private followUsage({ message, event }: Line): void {
    const { id, model = '', usage } = message ?? event?.message ?? {};
    if (usage && !this.requests.has(id)) {
      this.latest = { model, usage };
      this.requests.set(id, this.latest);
    }
    // An answer's own lines hold only the output of its first moment. The event that ends it has all.
    if (event?.usage && this.latest) this.latest.usage.output_tokens = event.usage.output_tokens;
  }

  private followSession({ subtype, plugins, tasks }: Line): void {
    if (subtype?.startsWith('hook_')) this.hasRunHook = true;
    if (subtype === 'background_tasks_changed') this.backgroundTasks = tasks?.length ?? 0;
    if (subtype !== 'init') return;
    this.hasBegunAgain = this.hasResult;
    // The client reports the hooks of SessionStart before this line.
    if (plugins?.some(({ name }) => name === 'harness')) this.isUnguarded = !this.hasRunHook;
  }

  private followApi(line: Line): void {
    if (line.type === 'assistant') {
      this.isRetrying = false;
      this.lastError = line.error;
    }
    if (line.error === 'authentication_failed') this.loginErrors++;
    const reset =
      line.usage_limit?.resets_at ??
      (line.rate_limit_info?.status === 'rejected' ? line.rate_limit_info.resetsAt : undefined);
    if (reset) this.resetsAt = reset * 1000;
    if (line.subtype === 'api_retry') {
      this.isRetrying = true;
      this.waitedMs += line.retry_delay_ms ?? 0;
      this.onAction(`waiting for the API (${line.error})`);
    }
  }

  private followTools({ message }: Line): void {
    for (const { type, name, input: given = {}, content, tool_use_id: call } of message?.content ?? []) {
      if (type === 'tool_use') this.onAction(describeAction(name ?? '', given, this.mask));
      if (content) this.answers.set(call, content.slice(0, 2000));
    }
  }

  private ending(words: string, hang: string | undefined): Pick<AgentResult, 'ending' | 'message' | 'resetsAt'> {
    const { result } = this;
    if (this.isUnguarded) {
      const remedy = 'Remove disableAllHooks or allowManagedHooksOnly from its settings, and do not use its bare mode.';
      return { ending: 'unusable', message: `${HOOKS_OFF} ${remedy}` };
    }
    if (result && !result.is_error) return { ending: 'finished', message: result.result ?? '' };
    if (result?.subtype === 'error_max_budget_usd') return { ending: 'budget', message: words };
    const ending = endingOf({
      words,
      isRefusal: result?.stop_reason === 'refusal',
      isTooLong: result?.stop_reason === 'max_tokens' || this.lastError === 'max_output_tokens',
      isOutOfTurns: result?.subtype === 'error_max_turns',
      isLoggedOut: this.loginFailed || [401, 403].includes(result?.api_error_status ?? 0),
      resetsAt: this.resetsAt,
    });
    const hasHung = ending.ending === 'unavailable' && hang && !result && !this.isRetrying;
    return hasHung ? { ending: 'cut-short', message: hang } : ending;
  }

  private suggestions(): string[] {
    return (this.result?.permission_denials ?? []).flatMap(({ tool_name: tool, tool_input, tool_use_id }) => {
      const reason = this.answers.get(tool_use_id);
      const isByHook = /hook error|harness guard|^Rule /.test(reason ?? '');
      return isByHook ? [] : suggestRules({ tool, input: tool_input, reason }, this.allowed);
    });
  }

  /** `hang` is what to say if the client was killed for taking too long. */
  finish(hang: string | false, exit: number | string | undefined): AgentResult {
    const { result } = this;
    const words =
      result?.result ??
      (this.loginFailed ? 'authentication failed' : this.noise || `the client ended without a result (${exit})`);
    return {
      ...this.ending(words, hang || undefined),
      ...this.usage,
      refused: unique(this.suggestions()),
    };
  }
}
