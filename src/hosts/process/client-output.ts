import * as z from 'zod/mini';
import { sum, unique } from '../../system/collections';
import { headline } from '../../system/text/text';
import type { AgentResult } from '../../task/agents';

const lenient = <Schema extends z.ZodMiniType>(schema: Schema) => z.catch(z.optional(schema), undefined);
const number = lenient(z.number());
const text = lenient(z.string());
const input = lenient(z.object({ command: text, file_path: text, url: text, pattern: text }));
const lineSchema = z.object({
  type: text,
  subtype: text,
  error: text,
  retry_delay_ms: number,
  usage_limit: lenient(z.object({ resets_at: number })),
  rate_limit_info: lenient(z.object({ status: text, resetsAt: number })),
  message: lenient(
    z.object({ content: z.array(z.object({ type: text, name: text, input, tool_use_id: text, content: text })) }),
  ),
  result: text,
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

function ruleFor({ tool_name: tool, tool_input: given }: NonNullable<Line['permission_denials']>[number]): string {
  if (given?.url && URL.canParse(given.url)) return `${tool}(domain:${new URL(given.url).hostname})`;
  if (given?.file_path) return `${tool === 'Read' ? tool : 'Edit'}(/${given.file_path})`;
  if (!given?.command) return tool;
  const [, prefix, rest] = /^([\w./-]+(?: [a-z][\w:-]*(?= |$))?)([^;&|<>$`\n]*)$/.exec(given.command.trim()) ?? [];
  return `${tool}(${prefix ? `${prefix}${rest ? ' *' : ''}` : headline(given.command, 200)})`;
}

/** Follows the client's stream of JSON lines. */
export class ClientOutput {
  /** Time that the client spent waiting out API errors, which does not count towards a hang. */
  waitedMs = 0;
  private loginErrors = 0;
  private isRetrying = false;
  private resetsAt?: number;
  private result?: Line;
  private noise = '';
  private readonly refusedByHooks = new Set<string | undefined>();

  constructor(private readonly onAction: (action: string) => void) {}

  /** One failure may be a token that is being renewed. */
  get loginFailed(): boolean {
    return this.loginErrors > 1;
  }

  read(source: string): void {
    let line: Line;
    try {
      line = lineSchema.parse(JSON.parse(source));
    } catch {
      this.noise = source.trim() || this.noise;
      return;
    }
    if (line.type === 'result') this.result = line;
    if (line.type === 'assistant') this.isRetrying = false;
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
    for (const { type, name, input: given, content, tool_use_id: call } of line.message?.content ?? []) {
      if (type === 'tool_use')
        this.onAction(
          headline(
            `${name} ${given?.command ?? given?.file_path?.replace(/^.*[\\/]/, '') ?? given?.pattern ?? given?.url ?? ''}`,
          ),
        );
      if (/hook error|harness guard|^Rule /.test(content ?? '')) this.refusedByHooks.add(call);
    }
  }

  private ending(timedOut: boolean): AgentResult['ending'] {
    const { result } = this;
    const words = result?.result ?? this.noise;
    if (result && !result.is_error) return 'finished';
    if (result?.subtype === 'error_max_budget_usd') return 'budget';
    if (
      this.loginFailed ||
      [401, 403].includes(result?.api_error_status ?? 0) ||
      /\/login|invalid api key|credit balance/i.test(words)
    )
      return 'unusable';
    if (timedOut && !this.isRetrying) return 'cut-short';
    // Running out of turns or of context is the attempt's own failure.
    return result?.subtype === 'error_max_turns' || /prompt is too long/i.test(words) ? 'finished' : 'unavailable';
  }

  finish(timedOut: boolean, exit: number | string | undefined): AgentResult {
    const { result } = this;
    const message =
      result?.result ??
      (this.loginFailed ? 'authentication failed' : this.noise || `the client ended without a result (${exit})`);
    const announced = Number(/limit reached\|(\d{10})\b/.exec(message)?.[1]) * 1000 || undefined;
    const usage = Object.values(result?.modelUsage ?? {}).flatMap((counts) =>
      Object.values(counts).map((count) => count ?? 0),
    );
    const denials = result?.permission_denials?.filter(({ tool_use_id: call }) => !this.refusedByHooks.has(call)) ?? [];
    return {
      ending: this.ending(timedOut),
      message,
      resetsAt: this.resetsAt ?? announced,
      costUsd: result?.total_cost_usd,
      tokens: sum(usage),
      refused: unique(denials.map(ruleFor)),
    };
  }
}
