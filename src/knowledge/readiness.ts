import { SETUP_SCRIPT } from '../plan/project';
import type { Settings } from '../plan/settings';
import { isOpen, type Task } from '../plan/task';
import type { Audit, AuditFinding } from './audit';

export interface Readiness {
  area: string;
  /** How many of the area's three steps are taken, counted in order. */
  level: number;
  next?: string;
}

export function readiness(
  { findings, knowledge, files }: Audit,
  settings: Settings,
  tasks: readonly Task[],
  ruleCount: number,
): Readiness[] {
  const none = (...kinds: AuditFinding['kind'][]): boolean => !findings.some(({ kind }) => kinds.includes(kind));
  const gates = settings.gates.filter(({ advisory }) => !advisory);
  const open = tasks.filter(isOpen);
  const areas: Record<string, [taken: boolean, step: string][]> = {
    map: [
      [none('map'), 'Bring AGENTS.md up to date and under 80 lines: harness init'],
      [knowledge.notes > 0, 'Write a first note: /harness:docs'],
      [
        none('stale', 'dead-link', 'dead-path', 'empty-glob', 'uncovered', 'unreadable'),
        'Mend the findings about notes: /harness:audit',
      ],
    ],
    rules: [
      [!Object.values(settings.guard).includes('off'), 'Switch every class of the guard on in .harness/harness.json'],
      [ruleCount > 0, 'Add a rule: harness rules add protect-generated'],
      [
        gates.some(({ run, name }) =>
          /depcruise|dependency-cruiser|lint-imports|arch|layers|deptrac|packwerk/i.test(name + run),
        ),
        'Turn the layer rules into a gate: /harness:docs architecture',
      ],
    ],
    feedback: [
      [gates.length > 0, 'Add a test gate: harness init --gate test="COMMAND"'],
      [gates.length > 1, 'Add a lint or type gate: harness init --gate lint="COMMAND"'],
      [
        gates.some(({ junit }) => junit),
        'Give the test gate a junit report, so that results are compared test by test',
      ],
    ],
    autonomy: [
      [tasks.length > 0 && files.includes(SETUP_SCRIPT), 'Plan tasks and an init.sh: /harness:init'],
      [
        open.every(({ checks }) => checks.length > 0) && none('needs-input'),
        'Give every open task a check, and answer the NEEDS_HUMAN_INPUT marks',
      ],
      [settings.smoke !== undefined, 'Set a smoke command, so that a broken environment stops a run at once'],
    ],
  };
  return Object.entries(areas).map(([area, steps]) => {
    const missing = steps.findIndex(([taken]) => !taken);
    return { area, level: missing < 0 ? steps.length : missing, next: steps[missing]?.[1] };
  });
}
