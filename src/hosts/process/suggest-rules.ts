import { type Command, parse } from 'unbash';

export interface RefusedCall {
  tool: string;
  input?: { command?: string; file_path?: string; url?: string };
  /** What the client answered. */
  reason?: string;
}

const NEEDS_NO_RULE =
  /^(cd|ls|pwd|cat|head|tail|grep|rg|find|wc|sort|uniq|tr|cut|diff|jq|ps|which|date|sleep|true|false|test|\[|git (branch|rev-parse|ls-files|grep|blame))( |$)/;
/** The client looks through these. */
const TRANSPARENT = /^((CI|NODE_ENV|NO_COLOR)=\S* |timeout \d\S* |time |nohup )+/;
/** After these, the next word says what is run. */
const LAUNCHES = /^(npx|bunx|uvx|xargs|sudo|env|(ba|z)?sh|\S+ (run|exec|dlx)|python3? -m)$/;
const TAKES_VALUE = /^(-[CFcw]|--(filter|prefix|workspace|cwd|dir))$/;
const HAS_SUBCOMMANDS = /^(git|npm|pnpm|yarn|bun|cargo|docker|uv)$/;
const PLAIN_WORD = /^[\w@./:=+-]{1,60}$/;

function commandsIn(node: unknown): Command[] {
  if (typeof node !== 'object' || node === null) return [];
  return (node as Command).type === 'Command' ? [node as Command] : Object.values(node).flatMap(commandsIn);
}

/** The simple commands of a line, each as its words, without redirections. */
function partsOf(line: string): string[] {
  try {
    return commandsIn(parse(line)).flatMap(({ prefix, name, args }) => {
      const assignments = prefix.flatMap((item) => (item.type === 'Assignment' ? [item] : []));
      return name ? [...assignments, name, ...args].map(({ text }) => text).join(' ') : [];
    });
  } catch {
    return [];
  }
}

/** Whether a rule covers a simple command, as the client matches them. */
export function covers(rule: string, tool: string, command: string): boolean {
  if (rule === tool) return true;
  if (!rule.startsWith(`${tool}(`)) return false;
  const pattern = rule.slice(tool.length + 1, -1).replace(/:\*$/, ' *');
  const pieces = pattern.replace(/\\([\\()])/g, '$1').split('*');
  if (pieces.length === 2 && pattern === `${command} *`) return true;
  return new RegExp(`^${pieces.map((piece) => piece.replace(/\W/g, '\\$&')).join('.*')}$`, 's').test(command);
}

/** The program and the words that say what it does, such as `docker compose` or `npm run seed`. */
function prefixOf(part: string): string | undefined {
  const [, assignments = '', command = ''] = /^((?:\w+=(?:"[^"]*"|'[^']*'|\S*) )*)(.*)/s.exec(part) ?? [];
  const [program = '', ...args] = command.split(' ');
  const words = [program];
  const takeOptions = (): void => {
    while (args[0]?.startsWith('-')) words.push(...args.splice(0, TAKES_VALUE.test(args[0]) ? 2 : 1));
  };
  if (HAS_SUBCOMMANDS.test(program)) takeOptions();
  if (!LAUNCHES.test(program) && /^([a-z][\w:-]*|-m)$/.test(args[0] ?? '')) words.push(...args.splice(0, 1));
  if (LAUNCHES.test(words.length > 1 ? `${program} ${words.at(-1)}` : program)) {
    takeOptions();
    words.push(...args.splice(0, 1));
  }
  // A rule for `bash -c` would allow everything, and the client ignores one for `source`.
  const isBlanket = /^((ba|z)?sh( -|$)|(eval|source|\.)( |$)|(sudo|env|xargs)$)/.test(words.join(' '));
  if (isBlanket || !words.every((word) => PLAIN_WORD.test(word))) return undefined;
  const variable = /^\w+=/.exec(assignments)?.[0];
  return [...(variable ? [`${variable}*`] : []), ...words].join(' ');
}

/** Short rules that would have let a call through. There are none if only its form was refused. */
export function suggestRules({ tool, input = {}, reason = '' }: RefusedCall, allowed: readonly string[]): string[] {
  const { url, file_path: file, command } = input;
  if (url && URL.canParse(url)) return [`${tool}(domain:${new URL(url).hostname})`];
  if (/sensitive file/.test(reason)) return [];
  if (file) return [`${tool === 'Read' ? tool : 'Edit'}(/${file})`];
  if (!command) return allowed.includes(tool) ? [] : [tool];
  const named = /following parts? requires? approval: (.*)/s.exec(reason)?.[1];
  return partsOf(command)
    .map((part) => part.replace(TRANSPARENT, ''))
    .filter((part) => !NEEDS_NO_RULE.test(part) && !allowed.some((rule) => covers(rule, tool, part)))
    .flatMap((part) => prefixOf(part) ?? [])
    .filter((prefix) => named === undefined || named.includes(prefix.replace(/^\w+=\* /, '')))
    .map((prefix) => `${tool}(${prefix} *)`);
}
