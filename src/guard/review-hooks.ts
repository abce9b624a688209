import { chmodSync } from 'node:fs';
import { isAbsolute, join, resolve } from 'node:path';
import { type Fields, isFields } from '../system/collections';
import { messageOf } from '../system/errors';
import { readText } from '../system/files/decode';
import { inspect, listFolder, writeAtomic } from '../system/files/files';
import { setJsonValue } from '../system/formats/edit-json';
import { parseJson } from '../system/formats/json';
import { isExecutable } from '../system/process/programs';
import { type Invocation, isKnown } from '../system/shell/invocation';
import { readSmallFile } from '../system/shell/scripts';
import { didYouMean } from '../system/text/suggest';
import { fold, headline, shellQuote } from '../system/text/text';
import type { GuardContext } from './context';
import { commandHazards, readCommand } from './guard';

export interface HookProblem {
  file: string;
  problem: string;
  /** Present only where the intent is certain. */
  fix?: () => void;
}

type Found = Omit<HookProblem, 'file'>;
type Edit = (path: [string, ...(string | number)[]], value: unknown) => () => void;

const EVENTS =
  'PreToolUse PostToolUse PostToolUseFailure PostToolBatch Notification UserPromptSubmit UserPromptExpansion SessionStart SessionEnd Stop StopFailure Interrupt SubagentStart SubagentStop PreCompact PostCompact PreModelSwitch PostModelSwitch PermissionRequest PermissionDenied Setup TeammateIdle TaskCreated TaskCompleted Elicitation ElicitationResult ConfigChange WorktreeCreate WorktreeRemove InstructionsLoaded CwdChanged FileChanged DirectoryAdded MessageDisplay PreSkillShellCommand'.split(
    ' ',
  );
const TOOLS =
  'Bash PowerShell Read Write Edit MultiEdit NotebookEdit Glob Grep Agent Task WebFetch WebSearch Skill'.split(' ');
const HOOK_TYPES = ['command', 'prompt', 'agent', 'http', 'mcp_tool'];
const CAN_BLOCK = /^(PreToolUse|UserPromptSubmit|Stop|SubagentStop)$/;
const PROJECT_VARIABLE = /\$\{?CLAUDE_PROJECT_DIR\}?/g;

function matcherProblem(event: string, matcher: unknown): string | undefined {
  if (matcher === undefined || matcher === '' || matcher === '*') return undefined;
  if (typeof matcher !== 'string') return 'the matcher must be text, such as "Edit|Write"';
  try {
    new RegExp(matcher);
  } catch {
    return `the matcher "${matcher}" is not a valid regular expression`;
  }
  if (!/Tool|Permission/.test(event)) return undefined;
  if (/^\w+\(.*\)$/.test(matcher) && TOOLS.some((tool) => matcher.startsWith(`${tool}(`)))
    return `the matcher "${matcher}" is a permission rule, and a matcher sees only the tool's name`;
  // The client trims the names in a plain list. Anything else is a regular expression, in which a space counts.
  const isList = /^[\w ,|-]+$/.test(matcher);
  const names = isList ? matcher.split(/[|,]/).map((name) => name.trim()) : matcher.split('|');
  const miscased = names.find((name) => !TOOLS.includes(name) && TOOLS.some((tool) => fold(tool) === fold(name)));
  return (
    miscased &&
    `the matcher "${miscased}" matches no tool, as case and spaces count.${didYouMean(miscased.trim(), TOOLS)}`
  );
}

function typeProblem({ type }: Fields): string | undefined {
  if (type === undefined) return 'a hook has no "type", so it never runs. Add "type": "command"';
  if (HOOK_TYPES.includes(String(type))) return undefined;
  return `the hook type "${headline(String(type), 40)}" is unknown, so it never runs.${didYouMean(String(type), HOOK_TYPES)}`;
}

function scriptProblems({ program, name, args, indirect }: Invocation, root: string): Found[] {
  const isInterpreted = /^((ba|z)?sh|node|python[\d.]*|ruby|tsx|bun)$/.test(name) && !args[0]?.startsWith('-');
  const script = isInterpreted ? args[0] : program.includes('/') ? program : undefined;
  if (!script || indirect || !isKnown(script)) return [];
  const path = resolve(root, script);
  const problems: (Found | false)[] = [
    !isAbsolute(script) && {
      problem: `${script} is a relative path, which breaks when the agent changes folder. Start it with "$CLAUDE_PROJECT_DIR"/`,
    },
    !inspect(path) && { problem: `the script ${script} does not exist` },
    !isInterpreted &&
      inspect(path)?.isFile() === true &&
      !isExecutable(path) && {
        problem: `the script ${script} is not executable`,
        fix: () => chmodSync(path, (inspect(path)?.mode ?? 0o644) | 0o111),
      },
  ];
  return problems.filter((found) => found !== false);
}

function commandProblems(
  context: GuardContext,
  event: string,
  hook: Fields,
  setCommand: (command: string) => () => void,
): Found[] {
  const { root } = context.project;
  if (typeof hook.command !== 'string')
    return (hook.type ?? 'command') === 'command' ? [{ problem: 'a hook has no command' }] : [];
  const words = Array.isArray(hook.args) ? [hook.command, ...hook.args.map(String)] : undefined;
  const quoted = hook.command.replace(/"(?:\\.|[^"\\])*"|'[^']*'|\$\{?CLAUDE_PROJECT_DIR\}?/g, (token) =>
    token.startsWith('$') ? `"${token}"` : token,
  );
  const line =
    words?.map((word) => shellQuote(word.replace(PROJECT_VARIABLE, () => root))).join(' ') ??
    `CLAUDE_PROJECT_DIR=${shellQuote(root)}; ${quoted}`;
  const calls = readCommand(context, line, root);
  const source = [
    hook.command,
    ...calls
      .flatMap(({ program, args }) => [program, args[0] ?? ''])
      .map((word) => readSmallFile(resolve(root, word.replaceAll('\0', ''))) ?? ''),
  ].join('\n');
  const blocksWrongly =
    CAN_BLOCK.test(event) &&
    hook.onFailure !== 'block' &&
    /\bexit[ (]1\b/.test(source) &&
    !/\bexit[ (]2\b|permissionDecision|"decision"/.test(source);
  return [
    ...(!words && quoted !== hook.command
      ? [{ problem: '$CLAUDE_PROJECT_DIR is unquoted, which breaks on a path with spaces', fix: setCommand(quoted) }]
      : []),
    ...calls.flatMap((call) => scriptProblems(call, root)),
    ...(blocksWrongly ? [{ problem: 'exit 1 does not block anything. Only exit 2 does' }] : []),
    ...commandHazards(context, calls).map(({ loss }) => ({
      problem: `a dangerous command: "${headline(String(hook.command), 60)}" would ${loss}`,
    })),
  ];
}

function eventProblems(context: GuardContext, event: string, groups: unknown, edit: Edit): Found[] {
  if (!Array.isArray(groups)) return [{ problem: 'it must be a list of {"matcher", "hooks"}' }];
  return groups.flatMap((group, at) => {
    if (!isFields(group) || !Array.isArray(group.hooks)) return [{ problem: 'an entry has no "hooks" list' }];
    const problems = [matcherProblem(event, group.matcher), ...group.hooks.filter(isFields).map(typeProblem)];
    const commands = group.hooks.flatMap((hook, position) =>
      isFields(hook)
        ? commandProblems(context, event, hook, (command) =>
            edit(['hooks', event, at, 'hooks', position, 'command'], command),
          )
        : [],
    );
    return [...problems.flatMap((problem) => (problem ? [{ problem }] : [])), ...commands];
  });
}

function fileProblems(context: GuardContext, path: string, file: string): Found[] {
  const data = parseJson(readText(path, file) ?? '{}', file);
  if (!isFields(data)) return [{ problem: 'the settings must be a JSON object' }];
  const edit: Edit = (place, value) => () =>
    writeAtomic(path, setJsonValue(readText(path, file) ?? '{}', place, value));
  const plugins = data.enabledPlugins;
  const isCertain = Array.isArray(plugins) && plugins.every((name) => typeof name === 'string' && name.includes('@'));
  const arrayForm = {
    problem: 'enabledPlugins is an array, and Claude Code takes only {"name@marketplace": true}',
    fix: isCertain ? edit(['enabledPlugins'], Object.fromEntries(plugins.map((name) => [name, true]))) : undefined,
  };
  const hooks = Object.entries(isFields(data.hooks) ? data.hooks : {}).flatMap(([event, groups]) => {
    const unknown = EVENTS.includes(event)
      ? []
      : [{ problem: `unknown event, so its hooks never run.${didYouMean(event, EVENTS)}` }];
    return [...unknown, ...eventProblems(context, event, groups, edit)].map((found) => ({
      ...found,
      problem: `${event}: ${found.problem}`,
    }));
  });
  return [...(Array.isArray(plugins) ? [arrayForm] : []), ...hooks];
}

/** Reviews the project's own hooks in `.claude/settings*.json`. None of them is run. */
export function reviewHooks(context: GuardContext): HookProblem[] {
  const { root } = context.project;
  return listFolder(join(root, '.claude'))
    .filter((name) => /^settings.*\.json$/.test(name))
    .flatMap((name) => {
      const file = `.claude/${name}`;
      try {
        return fileProblems(context, join(root, file), file).map((found) => ({ file, ...found }));
      } catch (error) {
        return [{ file, problem: messageOf(error).replace(new RegExp(`^${file}[:,] `), '') }];
      }
    });
}
