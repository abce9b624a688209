import { join } from 'node:path';
import { mask } from '../plan/mask';
import type { Project } from '../plan/project';
import type { Fields } from '../system/collections';
import { append, inspect, renameOver } from '../system/files/files';
import { clip } from '../system/text/text';
import { valueAt } from './rule-input';

const LARGEST_LOG = 2 * 1024 * 1024;
const SECRET_VALUES: [RegExp, string][] = [
  [/-----BEGIN [A-Z ]*PRIVATE KEY[\s\S]*/g, '***'],
  [/\b(Bearer|Basic) +[\w.+/=-]{6,}/gi, '$1 ***'],
  [
    /((?:pass(?:word|wd)?|secret|token|key|auth|credentials?)[\w-]{0,40}["']?\s*[=:]\s*|--(?:password|token|secret|api-key) +)("[^"]*"|'[^']*'|[^\s"'&]+)/gi,
    '$1***',
  ],
  [/(:\/\/[^\s:/@]*:|(?:-u|--user) [^\s:]+:|\bmysql\b.* -p)[^\s@]+/g, '$1***'],
  [/\b(?:sk[-_]|gh[pousr]_|github_pat_|glpat-|xox[a-z]-|AKIA|AIza|npm_|eyJ)[\w.-]{8,}/g, '***'],
];

function maskSecrets(text: string): string {
  return SECRET_VALUES.reduce((masked, [pattern, replacement]) => masked.replace(pattern, replacement), text);
}

/** Appends one tool call to the audit log. File contents are left out, and one older log is kept. */
export function appendAuditEntry(project: Project, payload: Fields): void {
  const file = join(project.stateDir, 'audit.jsonl');
  if ((inspect(file)?.size ?? 0) > LARGEST_LOG) renameOver(file, `${file}.1`);
  const subject =
    ['command', 'file_path', 'notebook_path', 'url', 'pattern', 'description']
      .map((key) => valueAt(payload.tool_input, key))
      .find(Boolean) ?? '';
  const entry = {
    at: new Date().toISOString(),
    session: payload.session_id,
    agent: payload.agent_type,
    tool: payload.tool_name,
    subject: clip(maskSecrets(mask(project, subject).slice(0, 4000)), 1000),
  };
  append(file, `${JSON.stringify(entry)}\n`);
}
