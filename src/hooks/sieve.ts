// The resident process of the hook module. For each tool event that it is sent, it answers whether the command hook
// would have nothing to say. If so, it keeps the journal in that hook's place.

import { createInterface } from 'node:readline';
import { findProject, type Project } from '../plan/project';
import { matchRules } from '../rules/match-rules';
import type { HookEvent } from '../session/event';
import { noteEvent } from '../session/note-event';
import { noteHost } from '../store/host';
import { writeAll } from '../system/process/stdio';
import { brokenRulesFor, rulesOf } from './apply-rules';
import { needsHandler } from './needs-handler';
import { parseEvent, projectOf } from './parse-event';

/** What a module is not told before a tool call. */
const UNTOLD = /^(transcript\w*|permission_mode|prompt_\w+|effort|model|context_window|scratchpad_dir)\b/;

async function mayFireRule(project: Project, { payload }: HookEvent): Promise<boolean> {
  const rules = rulesOf(project);
  if (rules.length === 0) return false;
  const aboutTools = rules.filter(({ enabled, event }) => enabled && /bash|file|tool|all/.test(event));
  if (aboutTools.some(({ conditions }) => conditions.some(({ field }) => UNTOLD.test(field)))) return true;
  if (brokenRulesFor(rules, payload).length > 0) return true;
  const { matched, slow } = await matchRules(rules, { project, payload });
  return matched.length + slow.length > 0;
}

async function isQuiet(line: string): Promise<boolean> {
  const event = parseEvent(line, Date.now());
  const project = projectOf(event);
  if (!project) return true;
  if (await mayFireRule(project, event)) return false;
  if (needsHandler(project, event) && (await (await import('./handlers')).mayAnswer(project, event))) return false;
  noteEvent(project, event, {});
  return true;
}

export async function serveSieve(): Promise<void> {
  const project = findProject('.');
  if (project) noteHost(project, 'module');
  writeAll(1, 'true\n');
  for await (const line of createInterface({ input: process.stdin }))
    writeAll(1, `${await isQuiet(line).catch(() => false)}\n`);
}
