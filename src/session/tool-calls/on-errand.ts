// Keeps an evaluator in its checkout and away from the code, and notes what it does as evidence.

import { join, resolve } from 'node:path';
import { effectsOf } from '../../guard/file-commands';
import { readCommand } from '../../guard/guard';
import { evidenceFolder, isPicture, keepFile, noteAction, SCRATCH_FOLDER } from '../../plan/evidence';
import { mask } from '../../plan/mask';
import { inWorktree, type Project } from '../../plan/project';
import { EDIT_TOOL } from '../../rules/rule-input';
import { type Evaluation, readState } from '../../store/state';
import { isUnattended } from '../../store/unattended';
import { isFields, subtract, unique } from '../../system/collections';
import { isWithin, realPath, relativePath, writeAtomic } from '../../system/files/files';
import { ignoredAmong } from '../../system/git/write';
import { isKnown, resolveFrom, spellingsOf } from '../../system/shell/invocation';
import { clip, listSome, shellQuote } from '../../system/text/text';
import { AGENTS } from '../../task/agents';
import { type HookEvent, text } from '../event';
import { NEVER_WRITES } from '../note-event';
import { merge, type Reply } from '../reply';
import { beforeFile } from './before-file';
import { beforeShell } from './before-shell';
import { guarding } from './guard-call';
import { needsNoPrompt } from './no-prompt';

const LONGEST_OUTPUT = 4000;
const IN_BACKGROUND = /(?<![&>|<])&(?![&>])/;

/** Unless the hook module started it, a subagent's shell starts in the user's folder, for every call anew. */
async function shellInSession(checkout: Project, event: HookEvent): Promise<Reply> {
  const { command = '', autoMode, input } = event;
  const prefix = `cd ${shellQuote(checkout.root)} && `;
  const [, , folder = ''] = /^\s*cd +(["']?)(.+?)\1 *(?:&&|;|\n|$)/.exec(command) ?? [];
  const isThere = isWithin(realPath(resolveFrom(event.cwd, folder)), checkout.top);
  // In auto mode a rewritten call never runs.
  if (!isThere && (autoMode || event.tool !== 'Bash')) return { refuse: `Start each command with: ${prefix}` };
  if (autoMode && IN_BACKGROUND.test(command.replace(/'[^']*'|"[^"]*"/g, '')))
    return { refuse: 'A process started with & would outlive you. Use run_in_background, and TaskStop at the end.' };
  const moved = isThere ? command : prefix + command;
  const { allow, ...reply } = await beforeShell(checkout, { ...event, command: moved, cwd: checkout.root });
  return isThere ? reply : { ...reply, input: { ...input, command: moved } };
}

/** The product may write what it likes. A README may also have its reader copy an example to a file that git ignores. */
function writtenOutsideScratch(checkout: Project, event: HookEvent): string[] {
  const { top, root } = checkout;
  const cwd = isWithin(realPath(event.cwd), top) ? realPath(event.cwd) : root;
  const calls = readCommand(guarding(checkout, event).context, event.command ?? '', cwd, event.tool);
  return calls
    .filter(({ indirect }) => !indirect)
    .flatMap((call) => {
      const changed = effectsOf(call).flatMap(([act, paths]) => (act === 'delete' ? [] : paths));
      const paths = [...changed, ...call.writes.map(({ path }) => path)]
        .map((word) => resolveFrom(call.cwd, word))
        .filter((path) => isKnown(path) && isWithin(path, top) && !isWithin(path, join(root, SCRATCH_FOLDER)))
        .map((path) => relativePath(top, path));
      return unique(call.name === 'cp' ? subtract(paths, ignoredAmong(top, paths)) : paths);
    });
}

async function beforeEvaluatorCall(checkout: Project, event: HookEvent): Promise<Reply> {
  const { command, file, tool = '', cwd } = event;
  const users = checkout.source?.top ?? '';
  if (command) {
    const namesUsersTree = command
      .split(spellingsOf(users))
      .slice(1)
      .some((rest) => !/^([\w.-]|[\\/]\.git[\\/])/.test(rest));
    if (namesUsersTree) return { refuse: `${users} is the user's own folder. Use the product in ${checkout.root}.` };
    const written = writtenOutsideScratch(checkout, event);
    if (written.length > 0) {
      const advice = `Write only in ${join(checkout.root, SCRATCH_FOLDER)}. If the product needs this change, it is unmet.`;
      return { refuse: `This would change ${listSome(written, 3)}, and you are to try the commit as it is. ${advice}` };
    }
    return isUnattended() ? beforeShell(checkout, event) : shellInSession(checkout, event);
  }
  const path = file && realPath(resolve(cwd, file));
  const scratch = join(checkout.root, SCRATCH_FOLDER);
  if (path && EDIT_TOOL.test(tool))
    return isWithin(path, scratch)
      ? { allow: true }
      : { refuse: `An evaluator changes no code. Write only in ${scratch}` };
  return merge(beforeFile(checkout, event), { allow: tool === 'Read' && isWithin(path ?? '', checkout.top) });
}

function noteEvidence(checkout: Project, { evidence }: Evaluation, event: HookEvent): void {
  const { tool = '', command, file, input, payload, cwd, call } = event;
  const folder = evidenceFolder(checkout, evidence);
  if (tool === 'Read' && file && isPicture(file)) keepFile(checkout, folder, resolve(cwd, file));
  if (!command && !tool.startsWith('mcp__')) return;
  const parts = [payload.tool_response].flat().filter(isFields);
  for (const { source } of parts) {
    const data = isFields(source) && text(source.data);
    const kind = data && /^image\/(\w+)$/.exec(String(source.media_type))?.[1];
    if (kind) writeAtomic(join(folder, `${call?.replace(/\W/g, '')}.${kind}`), Buffer.from(data, 'base64'));
  }
  const output = text(payload.error) ?? parts.map((part) => text(part.stdout ?? part.text) ?? '').join('\n');
  const typed = command?.replace(/^\s*cd +\S*evaluator-\d\S* *&& */, '') ?? `${tool} ${JSON.stringify(input)}`;
  const [shown, printed] = [typed, output].map((words) => clip(mask(checkout, words), LONGEST_OUTPUT));
  noteAction(folder, {
    command: shown ?? '',
    output: printed ?? '',
    failed: event.name !== 'PostToolUse' || undefined,
  });
}

/** Nothing if the caller is on no errand, and so is treated as any other. */
export async function errandCall(project: Project, event: HookEvent): Promise<Reply | undefined> {
  const { name, tool = '', agentType, agentId } = event;
  const errand = readState(project).run?.errand;
  const isOnIt = errand && AGENTS[errand.role] === agentType && (errand.id ?? agentId) === agentId;
  const onlyReads = NEVER_WRITES.test(tool);
  if (isOnIt && errand.role === 'evaluator') {
    const checkout = inWorktree(project, errand.top);
    if (name === 'PreToolUse') return beforeEvaluatorCall(checkout, event);
    noteEvidence(checkout, errand, event);
    return {};
  }
  if (name !== 'PreToolUse' || onlyReads) return undefined;
  if (agentType === AGENTS.evaluator) return { refuse: 'This evaluation is over. End your turn.' };
  const isQuery =
    /^harness (show|list|status|spec)\b[^;&|\n]*$/.test(event.command ?? '') && needsNoPrompt(project, event);
  return isOnIt && !isQuery
    ? { refuse: 'Only read here, and give the pieces as the JSON array in your reply.' }
    : undefined;
}
