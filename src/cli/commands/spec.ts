import type { Command } from 'commander';
import { describeStanding, remarkOn, tally } from '../../acceptance/describe';
import { describeDifference, PLAN_THE_DIFFERENCE } from '../../acceptance/drift';
import { standingsOf } from '../../acceptance/standing';
import { requirementId } from '../../plan/covers';
import { picturesOf, readEvidence } from '../../plan/evidence';
import { type Project, requireProject, SPEC_FILE } from '../../plan/project';
import { readSpec } from '../../plan/spec';
import { isGap, readVerdicts, type Standing } from '../../plan/verdicts';
import { waiveRequirement } from '../../run/controls';
import { viewOf } from '../../store/view';
import { BadInput } from '../../system/errors';
import { short } from '../../system/git/git';
import { bullets, firstFew, headline, indent, lines, listSome, paragraphs } from '../../system/text/text';
import { section } from '../../task/brief';
import { answer, JSON_OPTION, nonEmpty, type Reading } from '../options';
import { standingJson } from '../present';

/** What a script saw comes last. */
const ending = (output: string): string => (output.length > 1200 ? `…${output.slice(-1200)}` : output);

function describeOne(home: Project, standing: Standing): string {
  const { id, state, text, tasks, verdict } = standing;
  const evidence = verdict?.evidence ? readEvidence(home, verdict.evidence) : undefined;
  const own = evidence ? picturesOf(evidence, id) : [];
  const actions = evidence?.actions.map(({ command, output }) => lines(`$ ${command}`, indent(ending(output.trim()))));
  return paragraphs(
    lines(`# ${id} ${state}: ${text}`, `Tasks: ${tasks.join(', ') || 'none'}`),
    verdict &&
      section(
        `What the evaluator saw at ${short(verdict.commit)}`,
        lines(remarkOn(standing), standing.outdated && verdict.saw),
      ),
    section('Pictures', bullets(own.length > 0 ? own : (evidence?.pictures ?? []))),
    actions?.length &&
      section(`What it ran (all of it, with its scripts: ${evidence?.folder})`, lines(...firstFew(actions, 30))),
  );
}

function show(typed: string | undefined, options: Reading & { waive?: string }): void {
  if (options.waive && !typed) throw new BadInput('Say which requirement: harness spec ID --waive "REASON"');
  const view = viewOf(requireProject());
  // Other commands go on without a file that cannot be read. This one says what is wrong with it.
  const spec = readSpec(view.base);
  readVerdicts(view.base);
  const standings = standingsOf(view);
  if (typed) {
    const found = standings.find(({ id }) => id === (requirementId(typed) ?? typed.toUpperCase()));
    const known = listSome(
      standings.map(({ id }) => id),
      30,
    );
    if (!found)
      throw new BadInput(`There is no requirement "${headline(typed)}". ${SPEC_FILE} has ${known || 'none'}.`);
    if (options.waive) {
      waiveRequirement(view.home, found, options.waive);
      show(typed, { json: options.json });
    } else answer(options, standingJson(found), () => describeOne(view.home, found));
    return;
  }
  const row = (standing: Standing): string =>
    lines(describeStanding(standing, 400), standing.tasks.length > 0 && `  Tasks: ${listSome(standing.tasks)}`);
  const difference = describeDifference(view, PLAN_THE_DIFFERENCE);
  const advice = spec ? `${SPEC_FILE} lists no requirements` : `There is no ${SPEC_FILE}`;
  answer(options, standings.filter((standing) => !isGap(standing)).map(standingJson), () =>
    paragraphs(
      standings.length === 0 &&
        `${advice}. /harness:init writes them, or add lines such as "- R1: …" under "## Requirements".`,
      standings.length > 0 && lines(tally(standings), ...standings.map(row)),
      difference,
      standings.some(({ verdict }) => verdict) && 'The commands and pictures behind a verdict: harness spec ID',
    ),
  );
}

export function define(command: Command): void {
  command
    .description('show how each requirement stands, or one with its evidence')
    .argument('[id]')
    .option('--waive <reason>', 'let an unverified requirement count as settled; for a person', nonEmpty)
    .option(...JSON_OPTION)
    .action(show);
}
