// The hook module as a host: it is told which agent to start, and says how that ended.

import { createInterface } from 'node:readline';
import { maskOf } from '../../plan/mask';
import { Interrupted } from '../../system/process/children';
import { writeAll } from '../../system/process/stdio';
import { headline } from '../../system/text/text';
import { AGENTS, type AgentCall, type AgentResult } from '../../task/agents';
import { describeAction, endingOf, type Outcome } from '../endings';
import { familyOf } from '../session/models';
import type { AgentEnd, ToModule, ToRun } from './protocol';
import { giveEnvironment } from './shell-env';

interface Started {
  call: AgentCall;
  finish(end: AgentEnd): void;
  isOverBudget?: boolean;
}

const AFTER_ESC =
  'After Esc, Claude Code starts no agent until you send it something. The run goes on with your next message.';

export function tell(message: ToModule): void {
  writeAll(1, `${JSON.stringify(message)}\n`);
}

/** The client's permission prompt names only the plugin, and several of its agents may be at work. */
function showAction(call: AgentCall, { tool, input, isAsking }: Extract<ToRun, { kind: 'action' }>): void {
  const action = describeAction(tool, input, maskOf(call.checkout));
  call.onAction(isAsking ? `asked you: ${action}` : action);
  if (isAsking) tell({ kind: 'say', text: headline(`${call.task} asks for your permission: ${action}`, 200) });
}

function readEnd({ reason, text, error, resetsAt }: AgentEnd, { call, isOverBudget }: Started): Outcome {
  if (reason === 'answer') return { ending: 'finished', message: text };
  if (reason === 'denied' && text.includes('session was stopped')) return { ending: 'held', message: AFTER_ESC };
  if (reason === 'denied')
    return {
      ending: 'unusable',
      message: `The ${call.role} could not be started: ${headline(text, 400).replace(/\.?$/, '.')}`,
    };
  if (reason === 'aborted' && isOverBudget) return { ending: 'budget', message: 'the budget is reached' };
  if (reason === 'aborted') return { ending: 'unusable', message: `The ${call.role} of ${call.task} was stopped.` };
  const isLoggedOut = error === 'authentication_failed';
  return endingOf({
    words: text,
    isRefusal: reason === 'refusal',
    isTooLong: error === 'max_output_tokens',
    isLoggedOut,
    resetsAt,
  });
}

/** This process's end of its pipes to the module. */
export class Link {
  private readonly started = new Map<number, Started>();
  private isInterrupted = false;
  private keys = 0;

  constructor(onInterrupt: () => void) {
    createInterface({ input: process.stdin })
      .on('line', (line) => {
        const message: ToRun = JSON.parse(line);
        if (message.kind === 'interrupt') onInterrupt();
        else this.hear(message);
      })
      .on('close', () => {
        onInterrupt();
        for (const { finish } of this.started.values()) finish({ reason: 'aborted', text: '', costUsd: 0, tokens: 0 });
      });
  }

  private hear(message: Exclude<ToRun, { kind: 'interrupt' }>): void {
    const { key } = message;
    const agent = this.started.get(key);
    if (agent && message.kind === 'action') showAction(agent.call, message);
    if (agent && message.kind === 'ended') agent.finish(message);
    if (message.kind !== 'usage') return;
    agent?.call.onUsage(message, message.isHandingIn === true);
    if (message.isHandingIn) tell({ kind: 'booked', key });
    else if (agent && !agent.isOverBudget && message.costUsd >= (agent.call.budget ?? Number.POSITIVE_INFINITY)) {
      agent.isOverBudget = true;
      tell({ kind: 'stop', key });
    }
  }

  stopAll(): void {
    this.isInterrupted = true;
    for (const key of this.started.keys()) tell({ kind: 'stop', key });
  }

  async callAgent(call: AgentCall): Promise<AgentResult> {
    const { role, task, prompt, model, checkout } = call;
    const key = ++this.keys;
    const standin = checkout.source && { checkout: checkout.top, home: checkout.source.top };
    const description = headline(`${role === 'bootstrapper' ? 'planner' : role}: ${task}`, 60);
    const spawn = {
      subagentType: AGENTS[role],
      prompt,
      description,
      model: familyOf(model),
      cwd: standin && checkout.root,
    };
    if (standin) giveEnvironment(call);
    const agent: Started = { call, finish: () => undefined };
    const end = await new Promise<AgentEnd>((finish) => {
      this.started.set(key, Object.assign(agent, { finish }));
      tell({ kind: 'spawn', key, call: spawn, standin });
    });
    this.started.delete(key);
    if (this.isInterrupted && end.reason !== 'answer') throw new Interrupted();
    return { ...readEnd(end, agent), costUsd: end.costUsd, tokens: end.tokens, refused: [] };
  }
}
