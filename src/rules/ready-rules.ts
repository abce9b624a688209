import { join } from 'node:path';
import { detect } from '../knowledge/detect/detect';
import { BadInput, Refusal } from '../system/errors';
import { readText } from '../system/files/decode';
import { inspect, listFolder } from '../system/files/files';
import { pluginRoot } from '../system/process/programs';
import { didYouMean } from '../system/text/suggest';

const folder = (): string => join(pluginRoot(), 'templates', 'rules');

/** Formatters by a file that shows a project uses them. Each takes the edited file as its last argument. */
const FORMATTERS: [marker: string, command: string, files: string][] = [
  [
    'node_modules/.bin/biome',
    'npx biome format --write --no-errors-on-unmatched',
    '*.{js,jsx,mjs,cjs,ts,tsx,json,css}',
  ],
  ['node_modules/.bin/prettier', 'npx prettier --write --ignore-unknown', '*'],
  ['go.mod', 'gofmt -w', '*.go'],
  ['Cargo.toml', 'rustfmt --edition 2021', '*.rs'],
  ['pyproject.toml', 'ruff format', '*.py'],
  ['.rubocop.yml', 'bundle exec rubocop --fix-layout', '*.rb'],
];

export function readyRuleNames(): string[] {
  return listFolder(folder()).map((file) => file.replace(/\.md$/, ''));
}

/** A ready rule's text, with this project's tool filled in where it needs one. */
export function readyRule(name: string, root: string, given?: string): string {
  const names = readyRuleNames();
  if (!names.includes(name))
    throw new BadInput(`There is no ready rule "${name}".${didYouMean(name, names)} There are: ${names.join(', ')}`);
  const template = readText(join(folder(), `${name}.md`)) ?? '';
  if (!template.includes('{{command}}')) return template;
  const [, formatter, files = '*'] = given ? [] : (FORMATTERS.find(([marker]) => inspect(join(root, marker))) ?? []);
  const command = given ?? (name === 'format-on-edit' ? formatter : detect(root).commands.typecheck);
  if (!command)
    throw new Refusal(
      `No tool for ${name} was found in this project. Name it: harness rules add ${name} --command "COMMAND"`,
    );
  return template.replace('{{command}}', () => command.replaceAll('\n', ' ')).replace('{{files}}', files);
}
