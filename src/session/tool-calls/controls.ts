// The harness commands that steer a run are the user's. The main thread may use them in their name, a worker never.

import type { Project } from '../../plan/project';
import { uninstallRefusal } from '../../run/caller';
import { updateSession } from '../../store/session';
import { isUnattended } from '../../store/unattended';
import type { View } from '../../store/view';
import type { Invocation } from '../../system/shell/invocation';
import type { HookEvent } from '../event';
import { isInRun, workOf } from '../membership';
import type { Reply } from '../reply';

const CONTROLS = /^(edit|steer|pause|retry|drop)$/;

/** The arguments, if this call starts harness. */
export function harnessArguments({ name, args }: Invocation): string[] | undefined {
  if (name === 'harness') return args;
  return name === 'node' && /harness(\.cjs)?$/.test(args[0] ?? '') ? args.slice(1) : undefined;
}

const hasOption = (args: readonly string[], option: string): boolean =>
  args.some((word) => word === option || word.startsWith(`${option}=`));

export function changesChecks(args: readonly string[]): boolean {
  const clearsChecks = hasOption(args, '--clear') && args.some((word) => /^(--clear=)?checks$/.test(word));
  return /^(add|edit)$/.test(args[0] ?? '') && (hasOption(args, '--check') || clearsChecks);
}

/** What is the user's to decide, whatever their permission rules let the model run. */
function decisionIn(args: readonly string[]): string | undefined {
  if (hasOption(args, '--waive')) return 'It is for the user to waive a requirement.';
  const approves = /^(plan|run|do|verify)$/.test(args[0] ?? '') && hasOption(args, '--yes');
  return approves ? 'It is for the user to approve the commands and rights that harness plan lists.' : undefined;
}

function questionFor(args: readonly string[]): string | undefined {
  if (changesChecks(args))
    return "This changes the checks of a running plan. They run with your rights, outside Claude Code's prompts and sandbox.";
  return /^(retry|drop)$/.test(args[0] ?? '') ? `During a run it is for you to ${args[0]} a task.` : undefined;
}

export function checkControls(project: Project, view: View, event: HookEvent, calls: readonly Invocation[]): Reply {
  const own = calls
    .map(harnessArguments)
    .filter((args): args is string[] => args !== undefined && args[1] !== '--help');
  if (own.some(([name]) => name === 'uninstall')) return { refuse: uninstallRefusal() };
  if (own.some((args) => args.includes('done') && hasOption(args, '--accept'))) {
    const reason = 'Accepting a weaker proof is for a person to decide.';
    return isInRun(view, event)
      ? { refuse: `${reason} If it is intended, end your reply with a line "INTENDED <id>: <why>".` }
      : { ask: reason };
  }
  const decision = own.map(decisionIn).find(Boolean);
  if (decision && (isUnattended() || event.agentId)) return { refuse: decision };
  if (!view.run || own.length === 0) return { ask: decision };
  if (isUnattended() || event.agentId) {
    const task = workOf(view, event, project.top)?.task;
    const oversteps = (args: readonly string[]): boolean =>
      CONTROLS.test(args[0] ?? '') || (args[0] === 'block' && task !== undefined && !args.includes(task));
    const advice = `If your task cannot be finished as planned: harness block ${task ?? 'ID'} --reason "..."`;
    return own.some(oversteps) ? { refuse: `The plan and the run are the user's to change. ${advice}` } : {};
  }
  const ask = decision ?? own.map(questionFor).find(Boolean);
  if (event.call) updateSession(project, event.session, { pass: { call: event.call, wasAsked: ask !== undefined } });
  return { ask };
}
