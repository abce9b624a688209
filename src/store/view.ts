import { join } from 'node:path';
import { acceptedFolder, inWorktree, type Project } from '../plan/project';
import { type Plan, readTasks } from '../plan/read-tasks';
import { readSettings, type Settings } from '../plan/settings';
import { readSpec } from '../plan/spec';
import type { Task } from '../plan/task';
import { readVerdicts } from '../plan/verdicts';
import { once } from '../system/collections';
import { Halt, messageOf } from '../system/errors';
import { currentBranch } from '../system/git/repository';
import { shellQuote } from '../system/text/text';
import { claimedElsewhere } from './branch-work';
import { isClaimed, type Run, readState, runIn, type State, workOn } from './state';

/** The project as harness believes it. In a run that is the accepted copy, whatever has happened to the files. */
export interface View {
  /** Where results are recorded: for a worker of `harness run`, the worktree that the run was started in. */
  home: Project;
  state: State;
  run?: Run;
  /** The folder under which the believed `.harness/` lies. */
  base: string;
  plan(): Plan;
  settings(): Settings;
}

export function viewOf(project: Project, state = readState(project)): View {
  const run = runIn(project, state);
  const home = run && run.top !== project.top ? inWorktree(project, run.top) : project;
  const base = run ? acceptedFolder(project) : project.root;
  const plan = once(() => {
    const { tasks, problems } = readTasks(base, join(project.stateDir, 'cache', run ? 'accepted.json' : 'tasks.json'));
    // A started task that says "done" without proof was never judged.
    const believe = (task: Task): Task =>
      task.status === 'done' && !task.proof && workOn(state, task.id) ? { ...task, status: 'todo' } : task;
    const orProblem = <T>(read: (folder: string) => T): T | undefined => {
      try {
        return read(base);
      } catch (error) {
        problems.push(messageOf(error));
      }
    };
    const spec = orProblem(readSpec);
    return { tasks: tasks.map(believe), problems, spec, verdicts: spec && orProblem(readVerdicts) };
  });
  return { home, state, run, base, plan, settings: once(() => readSettings(base)) };
}

/** The tasks with `doing` filled in from the live claims. */
export function liveTasks(view: View): Task[] {
  const { plan, state } = view;
  const claimed = new Set([...state.work.filter(isClaimed), ...claimedElsewhere(view)].map(({ task }) => task));
  return plan().tasks.map((task) =>
    task.status === 'todo' && claimed.has(task.id) ? { ...task, status: 'doing' } : task,
  );
}

/** Why the run cannot go on, if its worktree has left the branch that it builds. */
export function leftBranch({ run, home }: View): string | undefined {
  const now = currentBranch(home) ?? '';
  if (run?.branch === undefined || run.branch === now) return undefined;
  const wayBack = run.branch ? `To go on: git switch ${shellQuote(run.branch)}, then start the run again.` : '';
  return `The branch was switched away from ${run.branch || 'a detached HEAD'} during the run. ${wayBack}`.trim();
}

export function assertOnBranch(view: View): void {
  const reason = leftBranch(view);
  if (reason) throw new Halt(reason);
}

/** Why the settings cannot be read, for those who go on without them. Empty if they can. */
export function settingsFaults({ settings }: View): string[] {
  try {
    settings();
    return [];
  } catch (error) {
    return [messageOf(error)];
  }
}
