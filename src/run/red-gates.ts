import type { Gate } from '../plan/settings';
import type { CommandRecord } from '../plan/task';
import { planBranch } from '../store/state';
import type { View } from '../store/view';
import { settingsFaults } from '../store/view';

/** The gates that failed when they last ran for a task on this branch. A task may finish beside them. */
export function redGatesOf(view: View): string[] {
  const { home, state, plan, settings } = view;
  const gates = settingsFaults(view).length > 0 ? [] : settings().gates;
  const atStart = state.redGates?.onto === planBranch(home, state) ? state.redGates : undefined;
  const proofs = plan()
    .tasks.flatMap(({ proof }) => proof ?? [])
    .sort((a, b) => b.at.localeCompare(a.at));
  const isRed = ({ name, advisory }: Gate): boolean => {
    const isIt = (command: CommandRecord): boolean => command.kind === 'gate' && command.name === name;
    const last = proofs.find(({ commands }) => commands.some(isIt));
    // A task's start leaves the advisory gates out.
    if (atStart && !advisory && !(Date.parse(last?.at ?? '') > atStart.at)) return atStart.names.includes(name);
    return (last?.commands.find(isIt)?.exitCode ?? 0) !== 0;
  };
  return gates.filter(isRed).map(({ name }) => name);
}

export function describeRedGates(names: readonly string[]): string | false {
  return (
    names.length > 0 && `Red ${names.length > 1 ? 'gates' : 'gate'}: ${names.join(', ')}. To see why: harness check`
  );
}
