import { basename } from 'node:path';
import { isFields } from '../collections';
import { parseJson } from './json';

/** The named commands of a package.json, composer.json, Makefile or justfile. */
export type Scripts = Map<string, string>;

/** One script calling others. */
export const CALL =
  /(?:\b(?:npm|pnpm|yarn|bun|composer)(?: (?:run(?:-script)?|-s|--silent))*|\bmake|\$\(MAKE\)|\bjust|\brun-[sp]|\bnpm-run-all) ((?:\w[\w:.-]* ?)+)(?:-- )?/g;

function packageScripts(source: string): Scripts {
  try {
    const data = parseJson(source, 'package.json');
    const scripts = isFields(data) && isFields(data.scripts) ? data.scripts : {};
    return new Map(Object.entries(scripts).map(([name, run]) => [name, [run].flat().join(' && ')]));
  } catch {
    return new Map();
  }
}

export function fillVariables(source: string): string {
  const variables = new Map([...source.matchAll(/^(\w+)\s*[:?]?=\s*(.*)/gm)].map(([, name, value]) => [name, value]));
  return source.replace(/\$[({](\w+)[)}]/g, (reference, name: string) => variables.get(name) ?? reference);
}

/** Targets of a Makefile or justfile, each with its prerequisites as calls and its variables filled in. */
export function recipes(source: string): Scripts {
  const text = fillVariables(source);
  const ignoresErrors = /^\.IGNORE:|^MAKEFLAGS.*(-i\b|--ignore-errors)/m.test(text) ? '\nset +e' : '';
  const targets = [...text.matchAll(/^@?(\w[\w.-]*)[^:=\n]*:(?!=)([^\n#]*).*((?:\n(?:[ \t]+.*|#.*|))*)/gm)];
  return new Map(
    targets.map(([, name = '', needs = '', recipe = '']) => [
      name,
      `${needs.trim().replace(/\S+/g, 'make $&\n')}${recipe}${ignoresErrors}\n`,
    ]),
  );
}

export function scriptsIn(path: string, source = ''): Scripts | undefined {
  if (/^(package|composer)\.json$/.test(basename(path))) return packageScripts(source);
  return /^((GNU)?makefile|justfile|.*\.mk)$/i.test(basename(path)) ? recipes(source) : undefined;
}

/** A script with those it calls written out, so that splitting one into several changes nothing. */
export function inline(name: string, scripts: Scripts, callers: string[] = []): string {
  if (callers.includes(name) || callers.length > 8) return '';
  const parts = [`pre${name}`, name, `post${name}`].flatMap((part) => scripts.get(part) ?? []);
  return parts.join(' && ').replace(CALL, (call, names: string) => {
    const words = names.trim().split(' ');
    const called = words.filter((word) => scripts.has(word));
    const rest = words.filter((word) => !scripts.has(word)).join(' ');
    return called.length > 0
      ? `${called.map((next) => inline(next, scripts, [...callers, name])).join(' && ')} ${rest} `
      : call;
  });
}
