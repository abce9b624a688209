import { badFile } from '../errors';
import { lineAt } from '../text/text';

export interface Fenced {
  head: string;
  body: string;
  /** The line of the file on which `head` starts. */
  line: number;
}

/** Cuts a Markdown file into frontmatter and body; nothing if it has no frontmatter. */
export function splitFrontmatter(text: string, file: string): Fenced | undefined {
  const opening = /^\s*---([^\n-][^\n]*)?\n/.exec(text);
  if (!opening) return undefined;
  const line = lineAt(text, opening[0].length);
  const language = opening[1]?.trim();
  // gray-matter would execute a `---js` block.
  if (language && !/^ya?ml$/i.test(language))
    throw badFile(file, 'frontmatter must be YAML, opened by a bare ---.', line - 1);
  const rest = text.slice(opening[0].length);
  const closing = /^---[ \t]*(?:\n|$)/m.exec(rest);
  if (!closing) throw badFile(file, 'the frontmatter is never closed. End it with a line of ---.', line - 1);
  return { head: rest.slice(0, closing.index), body: rest.slice(closing.index + closing[0].length), line };
}
