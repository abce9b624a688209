import { basename, join } from 'node:path';
import { ignoredIn } from '../checkout/clone';
import { copy, filesIn } from '../checkout/copy';
import { holdsDependencies, isCache, isLog, isNamesake, outermost } from '../checkout/kinds';
import { ignoredWork } from '../checkout/leftovers';
import { learnRewritten, readLearned } from '../checkout/recipe';
import { writtenAt } from '../checkout/task-times';
import { fromTop, isPlanFile, isRecordFile, type Project } from '../plan/project';
import type { Gate } from '../plan/settings';
import { unique } from '../system/collections';
import { inspect, readBytes, relativePath, remove, writeAtomic } from '../system/files/files';
import { dirtyPaths, untrackedPaths } from '../system/git/read';
import { createQueue } from '../system/queue';
import { lines, listSome } from '../system/text/text';
import { type Execution, passed, receiptsOf } from './execute';
import type { Place, Testbed } from './testbed';

// A command fails in the judge's checkout. Does it pass in the tree that the commit came from, and why?

const MOST_FILES = 2000;
const oneAtATime = createQueue();

/** A formatter also rewrites files that only this tree has. A package manager prints the script that it runs. */
const REWRITES =
  /--(fix|write|apply|in-place|autocorrect)\b|\bsed -i|\b(gofmt|go fmt|cargo fmt|ruff format|black|isort|pre-commit)\b(?!.* --?(check|diff|l|d)\b)/;

function rewritesFiles({ run, output }: Execution): boolean {
  return [run, ...(output.match(/^[>$] .*/gm) ?? [])].some((command) => REWRITES.test(command));
}

/** Runs a failed command in someone's tree, and puts back the files that it is known to write. */
export function passesIn(
  tree: Testbed,
  judge: Place,
  failure: Execution,
  run: (testbed: Testbed) => Promise<Execution>,
): Promise<boolean> {
  return oneAtATime(async () => {
    const { top, stateDir } = tree.project;
    const uncommitted = rewritesFiles(failure) ? dirtyPaths(top) : [];
    const written = unique([...dirtyPaths(judge.project.top), ...uncommitted, ...readLearned(tree.project).rewritten]);
    const paths = written.filter((path) => !inspect(join(top, path))?.isDirectory());
    const saved = (path: string): string => join(stateDir, 'checkout', `saved-${process.pid}`, path);
    for (const path of paths) copy(join(top, path), saved(path), { verbatim: true });
    const untracked = new Set(untrackedPaths(top));
    try {
      return passed(await run(tree));
    } finally {
      for (const path of paths) {
        const before = readBytes(saved(path));
        const isSame = before ? readBytes(join(top, path))?.equals(before) : inspect(saved(path));
        if (isSame) continue;
        // A person may have saved the file while the command ran.
        copy(join(top, path), join(stateDir, 'checkout', 'replaced', path), { verbatim: true });
        if (before) copy(saved(path), join(top, path));
        else remove(join(top, path));
      }
      remove(saved(''));
      learnRewritten(
        tree.project,
        untrackedPaths(top).filter((path) => !untracked.has(path)),
      );
    }
  });
}

/** Notes that a gate fails on this content in both places, so that nobody's tree has to be asked again. */
export function noteRed(testbed: Testbed, gate: Gate): void {
  writeAtomic(`${receiptsOf(testbed, gate)[0]}.red`, '');
}

export function isKnownRed(testbed: Testbed, gate: Gate): boolean {
  return inspect(`${receiptsOf(testbed, gate)[0]}.red`) !== undefined;
}

export function mentions({ run, output }: Execution, path: string): boolean {
  const stem = basename(path).replace(/(?<=.)\.\w+$/, '');
  return stem.length > 1 && (run.includes(stem) || output.includes(stem));
}

/** The files of a tree that the judge's checkout lacks or has otherwise: those that a failure names first, then the newest. */
function differingFiles(tree: Project, judge: Project, failure: Execution): string[] {
  const found: { path: string; rank: number }[] = [];
  for (const outer of [...dirtyPaths(tree.top), ...ignoredWork(tree)]) {
    const local = fromTop(tree, outer);
    if (isPlanFile(local) || isRecordFile(local) || /(^|\/)\.(claude|harness|husky)(\/|$)/.test(local)) continue;
    const enters = (folder: string): boolean =>
      isNamesake(tree.top, relativePath(tree.top, folder)) ||
      (!isCache(basename(folder)) && !/[\\/](\.git|node_modules)$/.test(folder));
    let seen = 0;
    for (const [file, stats] of filesIn(join(tree.top, outer), enters)) {
      const path = relativePath(tree.top, file);
      const theirs = inspect(join(judge.top, path));
      const mayBeSame = stats.isFile() && theirs?.isFile() && theirs.size === stats.size;
      const isSame = mayBeSame && readBytes(file)?.equals(readBytes(join(judge.top, path)) as Buffer);
      const isNoise = isLog(path) && !mentions(failure, path);
      if (!isSame && !isNoise) found.push({ path, rank: writtenAt(stats) * (mentions(failure, path) ? 2 : 1) });
      if (++seen === MOST_FILES) break;
    }
  }
  return unique(found.sort((a, b) => b.rank - a.rank).map(({ path }) => fromTop(tree, path)));
}

/** Names what a tree has and the judge's checkout has not. */
export function describeDifferences(tree: Project, judge: Place, failure: Execution): string {
  const files = differingFiles(tree, judge.project, failure);
  const packages = outermost(
    ignoredIn(tree.top).filter((path) => holdsDependencies(tree.top, path) && !isNamesake(tree.top, path)),
  );
  const folders = listSome(
    packages.map((path) => fromTop(tree, path)),
    3,
  );
  return (
    lines(
      files.length > 0 && `These files are ignored or uncommitted, and could explain it: ${listSome(files, 10)}.`,
      packages.length > 0 &&
        `What was added to or changed in ${folders} counts only if a committed manifest declares it.`,
    ) || 'No ignored or uncommitted file explains it. Does it need an empty folder, or a path outside the project?'
  );
}
