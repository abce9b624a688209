import type { Project } from '../../plan/project';
import { SETTINGS_FILE } from '../../plan/project';
import type { Settings } from '../../plan/settings';
import type { HookEvent } from '../../session/event';
import type { Reply } from '../../session/reply';
import { isFirstTime } from '../../store/session';
import { Refusal } from '../../system/errors';
import { headline } from '../../system/text/text';

/** The Agent tool takes only these, not a model's full name. */
const FAMILIES = ['opus', 'sonnet', 'haiku', 'fable'];

export function familyOf(model = ''): string | undefined {
  return FAMILIES.find((family) => model.toLowerCase().includes(family));
}

export function assertModelsUsable({ models }: Settings, roles: readonly (keyof Settings['models'])[]): void {
  for (const role of roles) {
    const model = models[role];
    if (!model || familyOf(model) || /^(inherit|default)$/i.test(model)) continue;
    throw new Refusal(
      `${SETTINGS_FILE}: models.${role} is "${headline(model)}", and a session can start agents only on ${FAMILIES.join(', ')}. Name one of those, or use harness run, which passes any name on.`,
    );
  }
}

/** Has a call repeated that lacks its model. Only once: the wrong model is better than a run that stalls. */
export function checkCall(
  project: Project,
  { input, session }: HookEvent,
  model: string | undefined,
  subject: string,
): Reply {
  if (input.isolation)
    throw new Refusal('Repeat the call without isolation: the work must be where harness looks for it.');
  const family = familyOf(model);
  if (!family || input.model === family) return {};
  if (isFirstTime(project, session, `model ${subject}`)) throw new Refusal(`Repeat the call with model "${family}".`);
  return { notice: `harness: this agent was not started on ${family}, as the settings ask.` };
}
