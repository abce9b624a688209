import { posix } from 'node:path';
import { inEveryPackage } from './every-package';
import { taskOffers } from './gates/task-files';
import { detectNative, nativeFolder } from './native';
import { detectNode } from './node';
import { type Folder, type Offer, type Stack, scriptCommands, scriptOffers, scriptsOf } from './stack';
import { TOOLCHAINS } from './toolchains';
import type { Tree } from './tree';

/** One toolchain in one folder. */
export interface Part {
  folder: string;
  stack: Stack;
  /** The commands that it has for gates, best first. */
  offers: Offer[];
}

const ASIDE =
  /(^|\/)(docs?|(web)?site|www|examples?|samples?|demos?|tests?|\w+-tests(-\w+)?|e2e|(__)?fixtures(__)?|testdata|templates?|playgrounds?|bench\w*|fuzz|third[_-]party)(\/|$)/i;
/** These reach every project below the folder that they are run in. */
const REACHES_DOWN = ['rust', 'maven', 'gradle', 'dotnet'];
/** At most two deep, and not among the project's own helpers. */
const NEAR = /^(?!\.|(scripts|tools|build)(\/|$))[^/]+(\/[^./][^/]*)?$/;
const SHELL_SCRIPT = /^scripts?\/(tests?|lint|typecheck|check)(\.sh)?$/;
const MOST_PARTS = 20;
/** With more packages than this, one gate runs the script in all of them. */
export const FEW_PACKAGES = 4;

/** Whether a folder holds something beside the product, such as its examples. */
export function isAside(folder: string): boolean {
  return ASIDE.test(folder);
}

function shellScripts(folder: Folder): Offer[] {
  const files = folder.has(/^scripts?$/) ? folder.files.filter((file) => SHELL_SCRIPT.test(file)) : [];
  return files.map((file) => ({ run: file.endsWith('.sh') ? `bash ${file}` : file, from: file }));
}

function partsIn(tree: Tree, folder: string, mayBeNative = false): Part[] {
  const own = tree.at(folder);
  const file = ['justfile', 'Justfile', 'Makefile', 'makefile', 'GNUmakefile'].find(own.has) ?? '';
  const targets = scriptsOf(own, file);
  const commandOf = (name: string): string => `${/just/i.test(file) ? 'just' : 'make'} ${name}`;
  const commands = scriptCommands(targets, commandOf);
  const offers = [...scriptOffers(file, targets, commandOf), ...taskOffers(own), ...shellScripts(own)];
  const stacks = TOOLCHAINS.flatMap((detector) => detector(own) ?? []);
  // Beside another toolchain, such files build an extension of it.
  const native = stacks.length === 0 && mayBeNative && detectNative(own);
  if (native) stacks.push(native);
  const hasTargets = Object.keys(commands).length + offers.length > 0;
  if (stacks.length === 0 && hasTargets) stacks.push({ name: 'make', commands: {}, offers: [] });
  return stacks.map((stack, at) => {
    if (at > 0) return { folder, stack, offers: stack.offers };
    // A target says more than a toolchain's default does, and less than a package script.
    const merged = stack.name === 'node' ? { ...commands, ...stack.commands } : { ...stack.commands, ...commands };
    return {
      folder,
      stack: { ...stack, commands: merged },
      offers: stack.name === 'node' ? [...stack.offers, ...offers] : [...offers, ...stack.offers],
    };
  });
}

/** The packages of a Node workspace, which the root installs. */
function packageParts(tree: Tree, root: Part): Part[] {
  const manager = root.stack.packageManager ?? 'npm';
  const parts = tree
    .packages()
    .filter((folder) => !isAside(folder))
    .flatMap((folder) => {
      const stack = detectNode(tree.at(folder), manager);
      const offers = stack?.offers.filter(({ from }) => from) ?? [];
      return stack ? [{ folder, stack: { ...stack, commands: {}, frameworks: [], workspaces: [] }, offers }] : [];
    });
  const together = parts.length > FEW_PACKAGES ? inEveryPackage(tree, parts) : [];
  return [{ ...root, stack: { ...root.stack, commands: {} }, offers: together }, ...parts];
}

/** The root's toolchains, its workspace's packages, and the projects near the root that those do not reach. */
export function partsOf(tree: Tree): Part[] {
  const parts = partsIn(tree, '.', true);
  const native = parts.every(({ stack }) => stack.name === 'make') ? nativeFolder(tree.at('.')) : '.';
  if (native !== '.') parts.push(...partsIn(tree, native, true).filter(({ stack }) => stack.name !== 'make'));
  const node = parts.find(({ stack }) => stack.name === 'node');
  const near = tree
    .withManifest()
    .filter(
      (folder) => NEAR.test(folder) && folder !== native && !isAside(folder) && !tree.packages().includes(folder),
    );
  for (const folder of near.slice(0, MOST_PARTS)) {
    const above = parts.filter((part) => part.folder === '.' || part.folder === posix.dirname(folder));
    const hasTests = ({ offers }: Part): boolean => offers.some(({ run }) => /test|spec|unit|tox/.test(run));
    const isReached = ({ stack: { name } }: Part): boolean =>
      above.some(
        (part) => name === 'make' || (part.stack.name === name && (REACHES_DOWN.includes(name) || hasTests(part))),
      );
    parts.push(...partsIn(tree, folder).filter((part) => !isReached(part)));
  }
  return node && tree.packages().length > 0 ? [...parts, ...packageParts(tree, node)] : parts;
}
