import type { Project } from '../plan/project';
import type { Settings } from '../plan/settings';
import { duration, headline } from '../system/text';
import { type Crew, Halt } from './crew';
import type { Progress } from './progress';
import { type Remote, Unreachable } from './remote';

/** What all jobs of one `harness run` share. */
export interface RunContext {
  home: Project;
  branch?: string;
  settings: Settings;
  crew: Crew;
  progress: Progress;
  remote?: Remote;
  /** Whatever moves the branch goes through here, one at a time. */
  exclusively<T>(action: () => Promise<T>): Promise<T>;
}

const MOST_OUTAGES = 8;

/** Repeats an action while the remote cannot be reached, with ever longer waits. */
export async function patiently<T>({ crew, progress, remote }: RunContext, action: () => Promise<T>): Promise<T> {
  for (let outages = 0; ; outages++) {
    try {
      return await action();
    } catch (error) {
      if (!(error instanceof Unreachable)) throw error;
      const cause = headline(error.message, 300);
      if (outages >= MOST_OUTAGES) throw new Halt(`The remote ${remote?.name} cannot be used: ${cause}`);
      const until = Date.now() + 1000 * 2 ** outages;
      progress.say(`The remote ${remote?.name} did not answer (${cause}). Trying again in ${duration(2 ** outages)}.`);
      await crew.waitUntil(() => until);
    }
  }
}
