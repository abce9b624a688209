import type { Command } from 'commander';
import { type Project, requireProject } from '../../plan/project';
import type { Change } from '../../pull-request/changes';
import { commitsOf } from '../../pull-request/describe';
import { type Built, makePullRequest, type PullRequest, type Request } from '../../pull-request/pull-request';
import { print, printError, printJson } from '../../system/process/stdio';
import { firstFew, lines, plural } from '../../system/text/text';
import { explainFailure } from '../../verify/explain';
import { showCommands } from '../approve';
import { fail, JSON_OPTION, nonEmpty, type Reading, repeatable } from '../options';

function asJson(pull: PullRequest, url: string | undefined): object {
  const { base, branch, commits, contents, results, title, description, notes, isGreen } = pull;
  const commitJson = ({ id, subject }: Change): object => ({ commit: id, subject });
  return {
    ok: isGreen,
    branch,
    commit: commits.at(-1),
    base: { name: base.name, commit: base.commit },
    url: url ?? null,
    title,
    description,
    tasks: contents.tasks.map((task) => ({ id: task.id, commits: commitsOf(task, pull) })),
    absent: contents.absent.map(({ task, why }) => ({ id: task.id, why })),
    included: contents.included.map(({ change }) => commitJson(change)),
    leftOut: contents.leftOut.map(commitJson),
    results: results.map(({ execution: { kind, name, run, exitCode } }) => ({
      kind,
      name: name ?? null,
      run,
      exitCode,
    })),
    notes,
  };
}

function announce({ base, branch, commits, contents, notes, title }: Built): void {
  const size = `${plural(commits.length, 'commit')} for ${plural(contents.tasks.length, 'task')}`;
  const built = `The branch ${branch} has ${size} on top of ${base.name}. Running the gates on it.`;
  printError(lines(...notes, built, `Title: ${title}`));
}

function explainRed(project: Project, { branch, results, contents }: PullRequest): string {
  const failures = results.filter(({ refuses }) => refuses).map(({ execution }) => explainFailure(project, execution));
  return lines(
    ...firstFew(failures, 5).map((failure) => `On ${branch}, ${failure}`),
    contents.leftOut.length > 0
      ? 'Nothing was pushed. If the tasks need a commit that was left out: harness pr --include COMMIT'
      : 'Nothing was pushed. Bring the current branch up to date with the base, mend it there, and repeat.',
  );
}

async function pr(options: Request & Reading): Promise<void> {
  const project = requireProject();
  showCommands(project, ({ status }) => status === 'done');
  const pull = await makePullRequest(project, options, announce);
  if (!options.json) print(pull.description);
  const opened = await pull.publish?.();
  if (options.json) printJson(asJson(pull, opened?.url));
  if (opened) printError(`${opened.isNew ? 'Opened' : 'Updated'} ${opened.url}`);
  else if (pull.isGreen) printError('It passes. With --open, the same command pushes it and opens the pull request.');
  else printError(explainRed(project, pull));
  if (!pull.isGreen) fail();
}

export function define(command: Command): void {
  command
    .description('build a branch with one commit for each finished task, run the gates on it, and describe it')
    .option('--base <ref>', "what it is to be merged into; by default the remote's default branch", nonEmpty)
    .option('--branch <name>', 'its name; by default harness/pr/ and the name of the current branch', nonEmpty)
    .option('--include <commit>', 'also take this commit, or range, of no task; may be repeated', repeatable)
    .option('--with-harness', "also take harness's own files, in a last commit")
    .option('--open', 'push it, and open or update its pull request with gh')
    .option(...JSON_OPTION)
    .action(pr);
}
