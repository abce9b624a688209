// The parts of the board, each as rows of text.

import { byUrgency } from '../../acceptance/describe';
import type { Task } from '../../plan/task';
import { isGap, type Standing } from '../../plan/verdicts';
import { clip, dollars, headline } from '../../system/text/text';
import { howLastRunEnded } from './alerts';
import type { Job } from './jobs';
import type { Look } from './look';
import type { Row, Span, Tone } from './protocol';

const LONGEST_ID = 18;
const LONGEST_LINE = 200;
const DOT: Span = [' · ', 'dim'];

const STATE_TONES: Record<Standing['state'], Tone | undefined> = {
  met: 'good',
  unmet: 'bad',
  uncovered: 'warning',
  unverified: 'warning',
  waived: 'warning',
  built: undefined,
  planned: 'dim',
};

type Optional<T> = T | false | 0 | '' | undefined;

const present = <T>(items: Optional<T>[]): T[] => items.filter((item): item is T => Boolean(item));
const dotted = (...spans: Optional<Span>[]): Span[] =>
  present(spans).flatMap((span, at) => (at ? [DOT, span] : [span]));
const text = (words = '', tone?: Tone): Span => [headline(words, LONGEST_LINE), tone];

function elapsed(since: number): string {
  // All clocks tick together, so that they make one frame a second.
  const seconds = Math.max(0, Math.floor(Date.now() / 1000) - Math.floor(since / 1000));
  const pair = (count: number, large: string, small: string): string =>
    `${Math.floor(count / 60)}${large} ${String(count % 60).padStart(2, '0')}${small}`;
  if (seconds < 60) return `${seconds}s`;
  return seconds < 3600 ? pair(seconds, 'm', 's') : pair(Math.floor(seconds / 60), 'h', 'm');
}

/** Makes a column of ids. */
function idColumn(items: readonly { id: string }[]): (id: string, tone?: Tone) => Span {
  const width = Math.min(LONGEST_ID, Math.max(...items.map(({ id }) => id.length)));
  return (id, tone) => [headline(id, LONGEST_ID).padEnd(width + 2), tone];
}

/** What is more than nothing gets a cell, however small its share. */
function bar(good: number, bad: number, total: number, width: number): Span[] {
  const cells = (count: number): number => (count > 0 ? Math.max(1, Math.floor((count / total) * width)) : 0);
  const red = cells(bad);
  const green = Math.min(cells(good), width - red);
  return [
    ['━'.repeat(green), 'good'],
    ['━'.repeat(red), 'bad'],
    [`${'─'.repeat(width - green - red)} `, 'dim'],
  ];
}

/** A text that is wrapped, with as many lines as it is likely to need. */
export function paragraph(words: string, tone: Tone | undefined, columns: number, most: number, indent = 0): Row {
  const shown = headline(words, columns * most);
  // A character beyond these may be two cells wide, and wrapping leaves some cells of a line empty.
  const cells = shown.length + (shown.match(/[^ -\u10ff]/g)?.length ?? 0);
  const room = Math.max(1, columns - indent);
  return { left: [[shown, tone]], indent, lines: cells <= room ? 1 : Math.min(most, Math.ceil(cells / (room * 0.85))) };
}

export function heading(title: string, hidden: number): Row {
  return { left: [[title, 'strong']], right: hidden > 0 ? [[`${hidden} more`, 'dim']] : undefined };
}

export function titleRow({ view: { run }, live }: Look): Row {
  const doing: Span = run?.halt ? ['stopping', 'warning'] : run ? ['running', 'good'] : ['no run is on', 'dim'];
  const spent = live && dollars(live.costUsd) + (live.budget ? ` of ${dollars(live.budget)}` : '');
  return { left: dotted(['harness', 'strong'], doing), right: dotted(run && [elapsed(run.began)], spent && [spent]) };
}

export function progressRows({ progress: { counts, total, unproved, standings } }: Look, columns: number): Row[] {
  if (total === 0) return [{ left: [['No tasks yet. Plan some with /harness:init.', 'dim']] }];
  const width = Math.max(6, Math.min(30, columns - 42));
  const label = (word: string): Span => [word.padEnd(standings.length > 0 ? 13 : 6), 'dim'];
  const requirements = standings.filter((standing) => !isGap(standing));
  const met = requirements.filter(({ state }) => state === 'met').length;
  const unmet = standings.filter(({ state }) => state === 'unmet').length;
  const tasks = dotted(
    [`${counts.done}/${total} done`],
    counts.blocked && [`${counts.blocked} blocked`, 'bad'],
    unproved && [`${unproved} unproved`, 'warning'],
  );
  const outdated = requirements.filter((standing) => standing.outdated).length;
  const wishes = dotted(
    [`${met}/${requirements.length} met`],
    unmet && [`${unmet} unmet`, 'bad'],
    outdated && [`${outdated} outdated`, 'dim'],
  );
  return present([
    { left: [label('Tasks'), ...bar(counts.done, counts.blocked, total, width), ...tasks] },
    standings.length && { left: [label('Requirements'), ...bar(met, unmet, standings.length, width), ...wishes] },
  ]);
}

/** Why the run stops or has ended, and what cannot be read. */
export function noticeRows(look: Look, columns: number, lines: number): Row[] {
  const { run } = look.view;
  const [problem, ...others] = look.progress.problems;
  const ending = run ? run.halt && `${run.halt} It ends once its agents have finished.` : howLastRunEnded(look);
  const count = others.length > 0 ? ` (1 of ${others.length + 1})` : '';
  return present([
    problem && paragraph(`To mend${count}: ${problem}`, 'bad', columns, lines),
    ending && paragraph(run ? ending : `Last run: ${ending}`, run ? 'warning' : undefined, columns, lines),
  ]);
}

export function jobRows(jobs: readonly Job[], columns: number, isTall: boolean): Row[] {
  const idOf = idColumn(jobs);
  return jobs.flatMap(({ id, title, stage, attempt = 0, action, command, since, costUsd }): Row[] => {
    const isRepeat = attempt > 1;
    const doing = dotted(
      [stage, 'accent'],
      (isRepeat || (attempt && isTall)) && [`attempt ${attempt}`, isRepeat ? 'warning' : 'dim'],
      command ? text(command.label) : action && text(action, 'dim'),
    );
    const commandTime: Span[] | undefined = command && [[elapsed(command.since), 'dim']];
    if (!id) return [{ left: [['● ', 'accent'], ...doing], right: commandTime }];
    const name: Span[] = [['● ', 'accent'], idOf(id, 'strong')];
    const right = dotted(since && [elapsed(since), 'dim'], costUsd && [dollars(costUsd), 'dim']);
    if (isTall)
      return [
        { left: [...name, text(title)], right },
        { left: doing, right: commandTime, indent: 2 },
      ];
    // Where room is short, an id that is a word has to do.
    const needsTitle = columns >= 90 || !/[a-z]{3}/i.test(id);
    const short: Span[] = title && needsTitle ? [[clip(text(title)[0], columns / 4)], DOT] : [];
    return [{ left: [...name, ...short, ...doing], right }];
  });
}

/** The selected task has its reason below it, if there are `reasonLines`. The others have theirs beside them. */
export function blockedRows(tasks: readonly Task[], selected: Task, columns: number, reasonLines: number): Row[] {
  const idOf = idColumn(tasks);
  return tasks.flatMap((task): Row[] => {
    const { id, title, reason = 'No reason was given.' } = task;
    const name: Span[] = [[task === selected ? '› ' : '  ', 'bad'], idOf(id, 'bad')];
    if (task !== selected || reasonLines === 0) return [{ left: [...name, text(reason, 'dim')] }];
    return [{ left: [...name, text(title, 'strong')] }, paragraph(reason, undefined, columns, reasonLines, 2)];
  });
}

export function requirementRows(standings: readonly Standing[], most: number): Row[] {
  const shown = byUrgency(standings).slice(0, most);
  const idOf = idColumn(shown);
  return shown.map(({ id, state, text: words }) => ({
    left: [idOf(id, 'dim'), text(words)],
    right: [[state, STATE_TONES[state]]],
    indent: 2,
  }));
}

export function nextRows(tasks: readonly Task[]): Row[] {
  const idOf = idColumn(tasks);
  return tasks.map(({ id, title }) => ({ left: [idOf(id, 'dim'), text(title)], indent: 2 }));
}

/** The title and the progress in one row. */
export function glanceRow(look: Look): Row {
  const { counts, total } = look.progress;
  const tally = dotted([`${counts.done}/${total} done`], counts.blocked && [`${counts.blocked} blocked`, 'bad']);
  return { ...titleRow(look), left: [['harness ', 'strong'], ...bar(counts.done, counts.blocked, total, 8), ...tally] };
}
