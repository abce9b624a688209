import { fitMessage } from '../system/git/message';
import { commitOnly } from '../system/git/write';
import { type Project, usersProject } from './project';
import { readSettings } from './settings';

/** One of our own commit messages, in the form that the project asks for. */
export function ownMessage(project: Project, message: string): string {
  let template: string | undefined;
  try {
    template = readSettings(usersProject(project).root).commitMessage;
  } catch {
    // Spoilt settings are reported where they are needed, and must not keep a result from being recorded.
  }
  return fitMessage(project, message, template);
}

/** Commits files that harness wrote, given by their paths from the top. Those that git ignores stay local. */
export function commitOwn(project: Project, paths: readonly string[], message: string): string | undefined {
  return commitOnly(project, paths, () => ownMessage(project, message));
}
