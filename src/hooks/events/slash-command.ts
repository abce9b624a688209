import { parseArgs } from 'node:util';
import { judgeInterruptedWork } from '../../hosts/session/dispatch';
import type { Project } from '../../plan/project';
import { beginRun, halt } from '../../run/begin-end';
import { bringUp } from '../../run/bring-up';
import { updateSession } from '../../store/session';
import { callingOwner } from '../../store/state';
import { viewOf } from '../../store/view';
import { BadInput, messageOf } from '../../system/errors';
import { didYouMean } from '../../system/text/suggest';
import { headline, listSome } from '../../system/text/text';
import { type HookEvent, text } from '../event';
import { merge, type Reply } from '../reply';
import { nextStep } from '../report-back';

const USAGE = 'Usage: /harness:continue [task] [--max N]';

function readArguments(typed: string): { first?: string; max?: number } {
  const args = typed
    .split(/\s+/)
    .filter(Boolean)
    .map((word) => word.replace(/^[—–]/, '--').replace(/^(["'])(.*)\1$/, '$2'));
  const { values, positionals } = parseArgs({ args, options: { max: { type: 'string' } }, strict: false });
  const unknown = Object.keys(values).find((name) => name !== 'max');
  if (unknown)
    throw new BadInput(`Unknown option --${headline(unknown)}.${didYouMean(`--${unknown}`, ['--max'])} ${USAGE}`);
  if (values.max !== undefined && !/^[1-9]\d*$/.test(String(values.max)))
    throw new BadInput(`--max takes a whole number from 1. ${USAGE}`);
  if (positionals.length > 1) throw new BadInput(`Name at most one task, by its id. ${USAGE}`);
  return { first: positionals[0], max: values.max === undefined ? undefined : Number(values.max) };
}

/** Only a typed command reaches this hook, so only a person can start a run. */
export async function on(project: Project, event: HookEvent): Promise<Reply> {
  const command = event.payload.command_name;
  if (command === 'harness:docs' || command === 'harness:init')
    updateSession(project, event.session, { isWritingDocs: command === 'harness:docs' });
  if (command !== 'harness:continue') return {};
  if (event.planMode) return { refuse: 'A run edits and commits, which plan mode forbids. Leave plan mode first.' };
  let edits: string[];
  try {
    edits = beginRun(project, {
      ...readArguments(text(event.payload.command_args) ?? ''),
      owner: callingOwner(event.session),
    });
  } catch (error) {
    return { refuse: `No run was started. ${messageOf(error)}` };
  }
  const broken = await bringUp(project, viewOf(project).settings());
  if (broken) halt(project, broken);
  else await judgeInterruptedWork(project);
  return merge(
    { notice: edits.length > 0 ? `harness: accepted and committed the edits to ${listSome(edits, 5)}` : undefined },
    await nextStep(project),
  );
}
