import { isatty } from 'node:tty';
import { type Command, Option } from 'commander';
import { planSmallJob, previewSmallJob } from '../../planning/small-job';
import { runUnattended } from '../../run/unattended/run';
import { Refusal } from '../../system/errors';
import { realPath } from '../../system/files/files';
import { print } from '../../system/process/stdio';
import { paragraphs } from '../../system/text/text';
import { agentOptionsFrom, type TypedAgentOptions, withAgentOptions } from '../agent-options';
import { approveRun } from '../approve';
import { saysYes } from '../ask';
import { fail, wholeNumber } from '../options';

interface Options extends TypedAgentOptions {
  remote?: string;
  dryRun?: boolean;
}

async function doJob(words: string[], typed: Options): Promise<void> {
  const [cwd, text] = [realPath('.'), words.join(' ')];
  if (typed.dryRun) return print(previewSmallJob(cwd, text));
  const options = { ...agentOptionsFrom(typed), jobs: 1, remote: typed.remote };
  const { project, id, toApprove, toRead } = planSmallJob(cwd, text);
  if (toApprove || toRead) print(paragraphs(toRead, toApprove));
  const asks = !typed.yes && (toApprove || (toRead && isatty(0)));
  if (asks && !(await saysYes('Approve that and start?')))
    throw new Refusal('To approve that and start, repeat the command.');
  await approveRun(project, { yes: typed.yes, only: id });
  if (!(await runUnattended(project, { ...options, only: id }))) fail();
}

export function define(command: Command): void {
  command
    .description('do one small job, with no planning; exits 0 only when it is done')
    .argument('<text...>', 'a sentence, or the number or URL of a GitHub issue')

    .option('--remote <name>', 'land the work through this git remote')
    .option('--dry-run', 'show what would run, and start nothing');
  // A script may pass what it passes to `run`. One task is within both limits.
  for (const name of ['--jobs <n>', '--max <n>'])
    command.addOption(new Option(name).argParser(wholeNumber(1)).hideHelp());
  withAgentOptions(command).action(doJob);
}
