import { join } from 'node:path';
import type { Command } from 'commander';
import { listRules } from '../../knowledge/permissions';
import { findProject, type Project, requireProject, SPEC_FILE } from '../../plan/project';
import { describePlan, showPlan } from '../../planning/describe-plan';
import { needsPlanning, planFirst } from '../../planning/from-spec';
import { planRules } from '../../planning/grant';
import { setUp } from '../../planning/init-project';
import { holdsSecrets } from '../../planning/request';
import { type RunOptions, runUnattended } from '../../run/unattended/run';
import { viewOf } from '../../store/view';
import { badFile, Refusal } from '../../system/errors';
import { readText } from '../../system/files/decode';
import { realPath } from '../../system/files/files';
import { currentBranch } from '../../system/git/repository';
import { print } from '../../system/process/stdio';
import { indent, lines, paragraphs, plural } from '../../system/text/text';
import type { TypedAgentOptions } from '../agent-options';
import { agentOptionsFrom, withAgentOptions } from '../agent-options';
import { approveRun } from '../approve';
import { fail, wholeNumber } from '../options';

interface Options extends TypedAgentOptions, Pick<RunOptions, 'jobs' | 'max' | 'remote'> {
  spec?: string;
  dryRun?: boolean;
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
  const { project, written, madeRepository } = setUp(realPath('.'), []);
  print(lines(madeRepository, `Set the project up and committed that: ${written.join(', ')}`));
  return project;
}

function whereTo(project: Project): string {
  const branch = !viewOf(project).settings().runBranch && currentBranch(project);
  return branch ? ` Its work will be committed to ${branch}.` : '';
}

async function run(typed: Options): Promise<void> {
  if (typed.spec && holdsSecrets(typed.spec))
    throw badFile(
      typed.spec,
      'this is a file of secrets or local settings, and a request is committed. Nothing was read.',
    );
  const specification = typed.spec && readText(typed.spec);
  if (typed.spec && !specification?.trim())
    throw badFile(typed.spec, specification === undefined ? 'there is no such file.' : 'the file is empty.');
  const existing = specification ? findProject('.') : requireProject();
  const isOwnSpec = existing && typed.spec && realPath(typed.spec) === realPath(join(existing.root, SPEC_FILE));
  const words = (!isOwnSpec && specification) || '';
  const needsPlan = Boolean(specification) && (!existing || needsPlanning(existing, words));
  if (typed.dryRun && existing && !needsPlan) return print(preview(existing, typed));
  if (typed.dryRun) {
    const mode = typed.permissionMode ? `, in permission mode ${typed.permissionMode}` : '';
    return print(`Would plan from ${typed.spec} first${mode}. Nothing was started.`);
  }

  const options = { ...agentOptionsFrom(typed), jobs: typed.jobs, max: typed.max, remote: typed.remote };
  const project = existing ?? setUpHere();
  await approveRun(project, typed);
  const spent = needsPlan ? await planFirst(project, words, options) : 0;
  if (needsPlan) print(showPlan(viewOf(project)));
  if (needsPlan && !typed.yes)
    throw new Refusal(
      `The plan is committed and waits for your approval.${whereTo(project)} To approve it, run: harness run`,
    );
  if (needsPlan) await approveRun(project, typed);
  if (!(await runUnattended(project, options, spent))) fail();
}

export function define(command: Command): void {
  command
    .description('work through the plan unattended; exits 0 only when it is complete')
    .option('--spec <file>', 'plan from this file first, if there are no tasks or it has changed')

    .option('--jobs <n>', 'tasks at a time', wholeNumber(1, 64), 1)
    .option('--max <n>', 'stop after this many tasks', wholeNumber(1))
    .option('--remote <name>', 'share the plan with other machines through this git remote')
    .option('--dry-run', 'show what would run, and start nothing');
  withAgentOptions(command).action(run);
}
