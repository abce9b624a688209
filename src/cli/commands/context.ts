import { resolve } from 'node:path';
import type { Command } from 'commander';
import { loadNotes, type Note } from '../../knowledge/notes';
import { notesCovering, searchNotes } from '../../knowledge/select';
import { requireProject } from '../../plan/project';
import { Refusal } from '../../system/errors';
import { realPath, relativePath } from '../../system/files/files';
import { sectionsOf } from '../../system/formats/markdown';
import { didYouMean, nearNames } from '../../system/text/suggest';
import { bullets, clip, firstFew, fold, headline, listSome } from '../../system/text/text';
import { answer, JSON_OPTION, type Reading, warnOf } from '../options';

const LONGEST_OUTPUT = 7500;

function allNotes(): Note[] {
  const { notes, problems } = loadNotes(requireProject());
  warnOf(problems);
  return notes;
}

function listed(options: Reading, notes: readonly Note[], whenNone: string, quote?: (note: Note) => string): void {
  const data = notes.map(({ name, file, title, read, paths, keywords, count }) => ({
    name,
    file,
    title,
    read,
    paths,
    keywords,
    count,
  }));
  const row = (note: Note): string =>
    `${note.name} (${note.read}${note.count > 1 ? `, ${note.count} times` : ''}): ${note.title}${quote?.(note) ?? ''}`;
  answer(options, data, () => clip(bullets(firstFew(notes.map(row), quote ? 15 : 50)), LONGEST_OUTPUT) || whenNone);
}

function get(reference: string, options: Reading): void {
  const [typed = '', heading] = reference.split(/#(.*)/s);
  const notes = allNotes();
  const wanted = typed.replace(/\.md$/, '').toLowerCase();
  const note =
    notes.find(({ name, file }) => [name, file.slice(0, -3)].some((known) => known.toLowerCase() === wanted)) ??
    notes.find(({ name }) => name.toLowerCase().endsWith(`/${wanted}`));
  if (!note) {
    const near = notes.filter(({ name }) => nearNames(typed, [name, name.replace(/.*\//, '')]).length > 0);
    throw new Refusal(
      `There is no note "${headline(typed)}". ${near.length > 0 ? 'Near names' : 'Notes'}: ${listSome((near.length > 0 ? near : notes).map(({ name }) => name)) || 'none yet'}`,
    );
  }
  const sections = sectionsOf(note.body);
  const titles = sections.map(({ title }) => title);
  const key = (title: string): string => fold(title).replace(/[^\p{L}\d]/gu, '');
  const text = heading ? sections.find(({ title }) => key(title) === key(heading))?.text : note.body;
  if (text === undefined)
    throw new Refusal(
      `${note.name} has no section "${headline(heading ?? '')}".${didYouMean(heading ?? '', titles)} Sections: ${listSome(titles, 20)}`,
    );
  const rest = `\n\n(Cut short. The rest is in ${note.file}; ask for one section with ${note.name}#SECTION: ${clip(listSome(titles, 12), 300)})`;
  answer(options, { name: note.name, file: note.file, text }, () =>
    text.length > LONGEST_OUTPUT ? clip(text, LONGEST_OUTPUT - rest.length) + rest : text,
  );
}

export function define(command: Command): void {
  command.description("read the project's notes and lessons");
  command
    .command('list', { isDefault: true })
    .description('list them')
    .option(...JSON_OPTION)
    .action((options: Reading) => {
      listed(options, allNotes(), 'There are no notes yet. /harness:docs writes some.');
    });
  command
    .command('get')
    .description('print one, or one of its sections')
    .argument('<name[#section]>')
    .option(...JSON_OPTION)
    .action(get);
  command
    .command('search')
    .description('find them by words')
    .argument('<words...>')
    .option(...JSON_OPTION)
    .action((words: string[], options: Reading) => {
      const notes = allNotes();
      const terms = words.join(' ').toLowerCase().split(/\s+/);
      const quote = ({ body }: Note): string =>
        `\n${headline(body.split('\n').find((line) => !line.startsWith('#') && terms.some((term) => line.toLowerCase().includes(term))) ?? '', 160)}`.trimEnd();
      listed(
        options,
        searchNotes(notes, words.join(' ')),
        `No note has those words.${didYouMean(
          words.join('-'),
          notes.map(({ name }) => name),
        )}`,
        quote,
      );
    });
  command
    .command('for')
    .description('list those that cover a path')
    .argument('<path>')
    .option(...JSON_OPTION)
    .action((path: string, options: Reading) => {
      const local = relativePath(requireProject().root, realPath(resolve(path)));
      listed(options, notesCovering(allNotes(), local), `No note covers ${local}.`);
    });
}
