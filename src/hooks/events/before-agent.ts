import { admit } from '../../hosts/session/dispatch';
import type { Project } from '../../plan/project';
import { updateSession } from '../../store/session';
import { viewOf } from '../../store/view';
import { Refusal } from '../../system/errors';
import { paragraphs } from '../../system/text/text';
import { AGENTS } from '../../task/agents';
import { type HookEvent, text } from '../event';
import { ownRun } from '../membership';
import type { Reply } from '../reply';

export async function on(project: Project, event: HookEvent): Promise<Reply> {
  const view = viewOf(project);
  // An isolated agent would commit where the judge does not look.
  const { isolation, ...input } = event.input;
  const prompt = text(input.prompt) ?? '';
  if (input.subagent_type === AGENTS.bootstrapper) {
    const { prompts, models } = view.settings();
    updateSession(project, event.session, { planRejections: 0 });
    return {
      input: {
        ...input,
        prompt: paragraphs(prompt, prompts.bootstrapper),
        model: input.model ?? asAlias(models.bootstrapper),
      },
    };
  }
  const role = (['worker', 'reviewer'] as const).find((name) => AGENTS[name] === input.subagent_type);
  if (!role) return {};
  const run = ownRun(view, event);
  if (!run)
    return {
      refuse:
        'This agent works only in a run, and this session has none. The user starts one by typing /harness:continue.',
    };
  try {
    const admitted = await admit(project, run, role, prompt, event.call);
    return { input: { ...input, prompt: admitted.prompt, model: asAlias(admitted.model) ?? input.model } };
  } catch (error) {
    if (error instanceof Refusal) return { refuse: error.message };
    throw error;
  }
}

/** The Agent tool takes a model's family, not its full name. */
function asAlias(model: string | undefined): string | undefined {
  return /opus|sonnet|haiku/.exec(model ?? '')?.[0];
}
