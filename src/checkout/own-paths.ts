import { existsSync } from 'node:fs';

// A command that spells out where the user's tree is would test it, or install into it, from any checkout.

const NEEDS_NO_QUOTES = /^[\p{L}\d_@%+=:,./-]+$/u;

function redirect(text: string, from: string, to: string, after: string): string {
  if (!text.includes(from) || !NEEDS_NO_QUOTES.test(to)) return text;
  const folder = from.replace(/[^\w]/g, '\\$&');
  const paths = new RegExp(`(?<=${after})${folder}(/[^\\s"'\`;&|():]*)?(?=$|[\\s"'\`;&|():])`, 'g');
  return text.replace(paths, (whole, rest = '') => {
    const isInTree = !/\/(\.git|\.\.)(\/|$)/.test(rest);
    return isInTree && existsSync(to + rest.replace(/\/[^/]*[*?].*/, '')) ? to + rest : whole;
  });
}

/** Makes the paths into `from` lead into `to`, where that has what they name. */
export function withPathsIn(command: string, from: string, to: string): string {
  return redirect(command, from, to, `^|[\\s"'=:(<]`);
}

/** The same for `cd` alone, as a set-up script may well copy from the user's tree. */
export function withFoldersIn(script: string, from: string, to: string): string {
  return redirect(script, from, to, `\\b(?:cd|pushd) +["']?`);
}
