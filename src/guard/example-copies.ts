import { inspect, isWithin, realPath } from '../system/files/files';
import { isExample } from '../system/files/secret-names';
import { readFlags } from '../system/shell/flags';
import { type Invocation, isKnown, resolveFrom } from '../system/shell/invocation';
import { scriptOf } from '../system/shell/scripts';
import { type GuardContext, touchingSecrets } from './context';

/** A call that fills a secret file from its example. */
interface Copy {
  target: string;
  neverOverwrites: boolean;
  /** The call without that effect. */
  rest: Invocation;
}

const START = String.raw`(?:^|[;\n({]|\bthen\b|\bcd [^\s;|&]+ *&&)\s*`;
const FILE = String.raw`["']?([^\s"';&|]+)["']?`;
const TEST = String.raw`(?:\[\[?|test) +`;
const PRESENT = String.raw`${TEST}-[fe] +${FILE}(?: +\]\]?)?`;
const ABSENT = String.raw`(?:! +${TEST}|${TEST}! +)-[fe] +${FILE}(?: +\]\]?)?`;
/** Each captures a file, and then the commands that run only if that file is missing. */
const IF_MISSING = [
  String.raw`${START}${PRESENT}\s*\|\|\s*(\{[^}]*|[^;&|\n]*)`,
  String.raw`${START}${ABSENT}\s*&&\s*(\{[^}]*|[^;|\n]*)`,
  String.raw`\bif +${ABSENT}(?: *&&[^;|\n]*)?[;\s]+then\b([^]*?)\b(?:fi|else|elif)\b`,
  String.raw`\bif +${PRESENT}[;\s]+then\b(?:(?!\b(?:fi|if)\b)[^])*?\belse\b([^]*?)\bfi\b`,
];

/** How often a text writes `target` only after finding it missing. */
function guardedWrites(text: string, target: string): number {
  const writes = (branch: string): boolean =>
    branch
      .split(/[;&|\n]/)
      .some((step) => /\b(cp|install|tee)\b|>/.test(step) && step.split(/[\s"'>]+/).includes(target));
  return IF_MISSING.flatMap((pattern) => [...text.matchAll(new RegExp(pattern, 'g'))]).filter(
    ([, file, branch = '']) => file === target && writes(branch),
  ).length;
}

function copyIn(context: GuardContext, call: Invocation): Copy | undefined {
  const { name, args, cwd, reads, writes, input } = call;
  if (!/^(cp|install|cat|sed|tee)$/.test(name)) return undefined;
  const isSecret = (word: string): boolean => touchingSecrets(context, [resolveFrom(cwd, word)]).length > 0;
  const isSource = (word = ''): boolean => isExample(word) && !isSecret(word);
  const { operands, has } = readFlags(args, '-m -e');
  const [first = '', second = ''] = operands;
  const without = (target: string): Invocation => ({ ...call, args: args.filter((word) => word !== target) });
  if (name === 'cp' || name === 'install') {
    const neverOverwrites = has('-n', '--no-clobber') || args.includes('--update=none');
    const isCopy = operands.length === 2 && isSource(first) && isSecret(second);
    return isCopy ? { target: second, neverOverwrites, rest: { ...call, args: [] } } : undefined;
  }
  if (![...operands, ...reads, ...input.from.flatMap((from) => from.args)].some(isSource)) return undefined;
  const target = (name === 'tee' ? operands : writes.map(({ path }) => path)).find(isSecret);
  if (!target) return undefined;
  const rest = name === 'tee' ? without(target) : { ...call, writes: writes.filter(({ path }) => path !== target) };
  return { target, neverOverwrites: false, rest };
}

/** Takes out the making of a missing `.env` from its example, which shows no secret and loses none. */
export function withoutExampleCopies(context: GuardContext, command: string, calls: Invocation[]): Invocation[] {
  const copies = calls.map((call) => copyIn(context, call));
  if (!copies.some(Boolean)) return calls;
  const text = [command, ...calls.flatMap((call) => scriptOf(call, new Map())?.text ?? [])].join('\n');
  return calls.map((call, at) => {
    const copy = copies[at];
    const path = copy && resolveFrom(call.cwd, copy.target);
    if (!copy || !path || !isKnown(path)) return call;
    if (copy.neverOverwrites || (!inspect(path) && isWithin(realPath(path), context.project.top))) return copy.rest;
    const rivals = copies.filter((other) => other?.target === copy.target && !other.neverOverwrites);
    return guardedWrites(text, copy.target) >= rivals.length && inspect(path) ? copy.rest : call;
  });
}
