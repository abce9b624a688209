import { applyEdits, modify } from 'jsonc-parser';
import { isFields } from '../collections';
import { fold } from '../text/text';
import { parseJson } from './json';

/** Sets one value in a JSON text, keeping its comments, layout and the spelling of its top-level keys. */
export function setJsonValue(
  source: string,
  [key, ...below]: [string, ...(string | number)[]],
  value: unknown,
): string {
  const data = parseJson(source, 'the settings');
  const typed = (isFields(data) && Object.keys(data).find((name) => fold(name) === fold(key))) || key;
  const formattingOptions = { insertSpaces: !/^\t/m.test(source), tabSize: 2 };
  return applyEdits(source, modify(source, [typed, ...below], value, { formattingOptions }));
}
