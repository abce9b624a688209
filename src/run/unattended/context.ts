import type { Project } from '../../plan/project';
import type { Settings } from '../../plan/settings';
import { Halt } from '../../system/errors';
import { duration, headline } from '../../system/text/text';
import { type Remote, Unreachable } from '../remote/remote';
import type { AgentCalls } from './agent-calls';
import type { Board } from './board';

/** What all jobs of one `harness run` share. */
export interface RunContext {
  home: Project;
  settings: Settings;
  agents: AgentCalls;
  board: Board;
  remote?: Remote;
  /** Whatever moves the branch goes through here, one at a time. */
  exclusively<T>(action: () => Promise<T>): Promise<T>;
}

/** Repeats an action while the remote cannot be reached, with ever longer waits. */
export async function patiently<T>(
  { agents, board, remote, settings }: RunContext,
  action: () => Promise<T>,
): Promise<T> {
  const { apiRetries, backoff } = settings.runner;
  for (let outages = 0; ; outages++) {
    try {
      return await action();
    } catch (error) {
      if (!(error instanceof Unreachable)) throw error;
      const cause = headline(error.message, 300);
      if (outages >= apiRetries) throw new Halt(`The remote ${remote?.name} cannot be used: ${cause}`);
      const seconds = backoff * 2 ** outages;
      const until = Date.now() + seconds * 1000;
      board.say(`The remote ${remote?.name} did not answer (${cause}). Trying again in ${duration(seconds)}.`);
      await agents.waitUntil(() => until);
    }
  }
}
