import { basename, join, resolve } from 'node:path';
import type { Command } from 'commander';
import { byUrgency, remarkOn, tally } from '../../acceptance/describe';
import { standingsOf } from '../../acceptance/standing';
import { readEvidence } from '../../plan/evidence';
import { readHistory } from '../../plan/history';
import { requireProject } from '../../plan/project';
import { renderReport } from '../../report/report';
import type { RequirementsData } from '../../report/requirements';
import { describeRedGates, redGatesOf } from '../../run/red-gates';
import type { View } from '../../store/view';
import { liveTasks, viewOf } from '../../store/view';
import { unique } from '../../system/collections';
import { writeAtomic } from '../../system/files/files';
import { answer, JSON_OPTION, type Reading } from '../options';

function requirementsOf(view: View): RequirementsData | undefined {
  const standings = standingsOf(view);
  if (standings.length === 0) return undefined;
  const names = unique(standings.flatMap(({ verdict }) => verdict?.evidence ?? []));
  return {
    tally: tally(standings),
    rows: byUrgency(standings).map((standing) => ({ standing, remark: remarkOn(standing) })),
    evidence: new Map(names.map((name) => [name, readEvidence(view.home, name)])),
  };
}

export function define(command: Command): void {
  command
    .description('write one HTML page on what happened, and print its path')
    .option('-o, --out <file>', 'where; by default in the git folder, so that the tree stays clean')
    .option(...JSON_OPTION)
    .action((options: Reading & { out?: string }) => {
      const view = viewOf(requireProject());
      const { home, state, plan } = view;
      const file = resolve(options.out ?? join(home.stateDir, 'report.html'));
      writeAtomic(
        file,
        renderReport({
          name: basename(home.root),
          tasks: liveTasks(view),
          problems: [describeRedGates(redGatesOf(view)) || [], plan().problems].flat(),
          history: readHistory(home),
          spec: requirementsOf(view),
          lastRun: state.lastRun?.summary,
        }),
      );
      answer(options, { file }, () => file);
    });
}
