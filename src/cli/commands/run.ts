import { type Command, InvalidArgumentError, Option } from 'commander';
import { callAgent, type PermissionMode } from '../../hosts/process/client';
import { listRules } from '../../knowledge/permissions';
import { findProject, type Project, requireProject } from '../../plan/project';
import { describePlan } from '../../planning/describe-plan';
import { planFirst } from '../../planning/from-spec';
import { planRules } from '../../planning/grant';
import { setUp } from '../../planning/init-project';
import { type RunOptions, runUnattended } from '../../run/unattended/run';
import { viewOf } from '../../store/view';
import { badFile, Refusal } from '../../system/errors';
import { readText } from '../../system/files/decode';
import { realPath } from '../../system/files/files';
import { findProgram } from '../../system/process/programs';
import { print } from '../../system/process/stdio';
import { indent, paragraphs, plural } from '../../system/text/text';
import type { Host } from '../../task/agents';
import { fail, repeatable, wholeNumber } from '../options';

interface Options extends Omit<RunOptions, 'allow' | 'host'> {
  claude: string;
  timeout?: number;
  permissionMode?: PermissionMode;
  allow?: string[];
  spec?: string;
  yes?: boolean;
  dryRun?: boolean;
}

const MODES: PermissionMode[] = ['acceptEdits', 'auto', 'dontAsk', 'bypassPermissions'];

function seconds(value: string): number {
  const [, amount, unit = ''] = /^(\d+(?:\.\d+)?)([smh]?)$/.exec(value) ?? [];
  if (!(Number(amount) > 0)) throw new InvalidArgumentError('Write seconds, or a time such as 30m or 2h.');
  return Number(amount) * (unit === 'h' ? 3600 : unit === 'm' ? 60 : 1);
}

function dollars(value: string): number {
  const amount = Number(value.replace(/^\$/, ''));
  if (!(amount > 0 && Number.isFinite(amount)))
    throw new InvalidArgumentError('Write an amount above 0, such as 20 or 2.50.');
  return amount;
}

function preview(project: Project, { jobs, max, allow = [], permissionMode }: Options): string {
  const view = viewOf(project);
  const { runner } = view.settings();
  const rules = [...planRules(view), ...runner.allow, ...allow];
  return paragraphs(
    describePlan(view, 100),
    `Permission mode: ${permissionMode ?? runner.permissionMode}. Workers may use:\n${indent(listRules(rules))}`,
    `Would run ${max ? `at most ${plural(max, 'task')}` : 'the plan'}, ${jobs} at a time. Nothing was started.`,
  );
}

function setUpHere(): Project {
  const { project, written } = setUp(realPath('.'), []);
  print(`Set the project up and committed that: ${written.join(', ')}`);
  return project;
}

async function run(typed: Options): Promise<void> {
  const specification = typed.spec && readText(typed.spec);
  if (typed.spec && !specification?.trim())
    throw badFile(typed.spec, specification === undefined ? 'there is no such file.' : 'the file is empty.');
  const existing = specification ? findProject('.') : requireProject();
  const { tasks = [], problems = [] } = existing ? viewOf(existing).plan() : {};
  const needsPlan = specification && tasks.length + problems.length === 0;
  if (typed.dryRun && existing && !needsPlan) return print(preview(existing, typed));
  if (typed.dryRun) {
    const mode = typed.permissionMode ? `, in permission mode ${typed.permissionMode}` : '';
    return print(`Would plan from ${typed.spec} first${mode}. Nothing was started.`);
  }

  const claude = findProgram(typed.claude);
  if (!claude)
    throw new Refusal(
      `Claude Code was not found as "${typed.claude}". Install it, or name the program with --claude PATH.`,
    );
  const client = { program: claude, timeout: typed.timeout, permissionMode: typed.permissionMode };
  const host: Host = (call) => callAgent(client, call);
  const options = { ...typed, host, allow: typed.allow ?? [] };
  const project = existing ?? setUpHere();
  const spent = needsPlan ? await planFirst(project, specification, options) : 0;
  if (needsPlan) print(describePlan(viewOf(project)));
  if (needsPlan && !typed.yes)
    throw new Refusal('The plan is committed and waits for your approval. To approve it, run: harness run');
  if (!(await runUnattended(project, options, spent))) fail();
}

export function define(command: Command): void {
  command
    .description('work through the plan unattended; exits 0 only when it is complete')
    .option('--spec <file>', 'plan from this file first, if there are no tasks')
    .option('--yes', 'with --spec, go on without waiting for approval')
    .option('--jobs <n>', 'tasks at a time', wholeNumber(1, 64), 1)
    .option('--max <n>', 'stop after this many tasks', wholeNumber(1))
    .option('--budget <usd>', 'stop at this cost', dollars)
    .option('--timeout <time>', 'kill a worker after this long: seconds, or 30m, 2h', seconds)
    .option('--model <name>', 'the model for every role')
    .option('--allow <rule>', 'one more permission rule for the workers', repeatable)
    .addOption(new Option('--permission-mode <mode>', 'in place of runner.permissionMode').choices(MODES))
    .option('--remote <name>', 'share the plan with other machines through this git remote')
    .option('--claude <path>', 'the Claude Code program', 'claude')
    .option('--dry-run', 'show what would run, and start nothing')
    .action(run);
}
