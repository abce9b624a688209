import type { Command } from 'commander';
import { byUrgency, describeStanding, tally } from '../../acceptance/describe';
import { describeDifference, PLAN_THE_DIFFERENCE } from '../../acceptance/drift';
import { recentLog } from '../../plan/progress-log';
import { type Project, requireProject } from '../../plan/project';
import { isGap } from '../../plan/verdicts';
import { type Progress, progressOf } from '../../run/progress';
import { describeRedGates, redGatesOf } from '../../run/red-gates';
import { notifyFailure } from '../../store/notify';
import { settingsFaults, viewOf } from '../../store/view';
import { isPlaceholder } from '../../system/files/placeholders';
import { git } from '../../system/git/git';
import { currentBranch, operationInProgress } from '../../system/git/repository';
import { clip, headline, lines, paragraphs, plural, progressBar, titledList } from '../../system/text/text';
import { describeReverted, revertedTasks } from '../../task/reverted/reverted';
import type { Reverted } from '../../task/reverted/trace';
import { answer, JSON_OPTION, type Reading } from '../options';
import { revertedJson, standingJson, taskLine } from '../present';

interface GitState {
  branch: string | null;
  uncommitted: number;
  ahead: number;
  behind: number;
  operation: string | null;
}

function gitState(project: Project): GitState {
  const [heading = '', ...entries] = git(project.top, ['status', '--porcelain', '--branch']).split('\n');
  const count = (word: string): number => Number(new RegExp(`[[ ]${word} (\\d+)`).exec(heading)?.[1] ?? 0);
  return {
    branch: currentBranch(project) ?? null,
    uncommitted: entries.filter((entry) => !isPlaceholder(project.top, entry.slice(3))).length,
    ahead: count('ahead'),
    behind: count('behind'),
    operation: operationInProgress(project) ?? null,
  };
}

function describeGit({ branch, uncommitted, ahead, behind, operation }: GitState): string {
  const parts = [
    branch ?? 'detached HEAD',
    uncommitted > 0 ? plural(uncommitted, 'uncommitted change') : 'clean',
    ahead && `${ahead} ahead`,
    behind && `${behind} behind`,
    operation && `${operation} in progress`,
  ];
  return `Git: ${parts.filter(Boolean).join(', ')}`;
}

function describe(
  { total, counts, unproved, categories, running, ready, blocked, problems, standings }: Progress,
  reverted: readonly Reverted[],
  recent: string[],
): string {
  const extras = [
    unproved && `${unproved} unproved`,
    reverted.length && `${reverted.length} reverted`,
    counts.blocked && `${counts.blocked} blocked`,
    counts.dropped && `${counts.dropped} dropped`,
  ].filter(Boolean);
  const reasonRoom = Math.max(160, 2000 / blocked.length ** 2);
  const named = categories.some(({ name }) => name) ? categories : [];
  return paragraphs(
    titledList(
      tally(standings),
      byUrgency(standings).map((standing) => describeStanding(standing, 110)),
      8,
    ),
    standings.some(({ verdict }) => verdict) && 'Evidence and pictures: harness spec ID, or harness report',
    total === 0
      ? 'No tasks yet. Plan some with /harness:init, or harness add.'
      : [
          `${progressBar(counts.done, total)} ${counts.done}/${total} done (${Math.floor((100 * counts.done) / total)}%)`,
          ...extras,
        ].join(', '),
    titledList('Reverted by hand', reverted.map(describeReverted), 5),
    titledList(
      'Categories',
      named.map(
        ({ name, done, total: all }) => `${progressBar(done, all, 10)} ${done}/${all} ${headline(name || 'other', 40)}`,
      ),
      8,
    ),
    titledList(
      'Running',
      running.map((task) =>
        lines(
          `${taskLine(task)} (${task.role ? task.stage : 'claimed'}, attempt ${task.attempt})`,
          task.sentBack && `  sent back: ${headline(task.sentBack, 160)}`,
        ),
      ),
      8,
    ),
    titledList('Next', ready.map(taskLine), 3),
    titledList(
      'Blocked',
      blocked.map(({ id, reason }) => `${id}  ${headline(reason ?? 'no reason given', reasonRoom)}`),
      5,
    ),
    blocked.length > 0 && 'harness show ID has the details, and harness retry ID reopens a task.',
    titledList(
      'To mend',
      problems.map((problem) => clip(problem, 240)),
      3,
    ),
    titledList(
      'Recent',
      recent.map((entry) => clip(entry, 120)),
      5,
    ),
  );
}

export function define(command: Command): void {
  command
    .description('say where things stand; changes nothing')
    .option(...JSON_OPTION)
    .action((options: Reading) => {
      const project = requireProject();
      const view = viewOf(project);
      const progress = progressOf(view);
      const faults = settingsFaults(view);
      progress.problems = [...faults, ...progress.problems];
      if (faults.length > 0) process.exitCode = 2;
      const { ready, blocked, standings, ...rest } = progress;
      const reverted = revertedTasks(view);
      const redGates = redGatesOf(view);
      const recent = recentLog(view.home.root, 5);
      const state = gitState(project);
      const run = view.run
        ? { id: view.run.id, began: new Date(view.run.began).toISOString(), ending: view.run.halt ?? null }
        : null;
      const lastRun = view.state.lastRun?.summary ?? null;
      const next = ready.slice(0, 5).map(({ id, title }) => ({ id, title }));
      const data = {
        ...rest,
        complete: rest.complete && !reverted.some(({ isWhole }) => isWhole),
        reverted: reverted.map(revertedJson),
        redGates,
        requirements: standings.filter((standing) => !isGap(standing)).map(standingJson),
        gaps: standings.filter(isGap).map(standingJson),
        next,
        blocked: blocked.map(({ id, title, reason }) => ({ id, title, reason: reason ?? null })),
        run,
        lastRun,
        recent,
        git: state,
      };
      answer(options, data, () =>
        paragraphs(
          describe(progress, reverted, recent),
          lines(
            describeRedGates(redGates),
            view.run?.errand?.role === 'evaluator' && `An evaluator is trying ${view.run.errand.items.join(', ')}.`,
            describeDifference(view, PLAN_THE_DIFFERENCE),
            run ? `A run is on since ${run.began}.` : lastRun ? `Last run: ${headline(lastRun, 240)}` : '',
            notifyFailure(view),
            describeGit(state),
          ),
        ),
      );
    });
}
