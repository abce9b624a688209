import { distance } from 'fastest-levenshtein';

/** The known names that `typed` could have meant, nearest first. */
export function nearNames(typed: string, known: Iterable<string>, most = 3): string[] {
  const wanted = typed.toLowerCase().slice(0, 200);
  const tolerance = Math.max(2, Math.floor(wanted.length / 3));
  return [...known]
    .map((name) => ({ name, edits: distance(wanted, name.toLowerCase()) }))
    .filter(({ name, edits }) => edits <= tolerance || (wanted.length > 2 && name.toLowerCase().includes(wanted)))
    .sort((a, b) => a.edits - b.edits)
    .slice(0, most)
    .map(({ name }) => name);
}

export function didYouMean(typed: string, known: Iterable<string>): string {
  const near = nearNames(typed, known);
  return near.length > 0 ? ` Did you mean ${near.join(' or ')}?` : '';
}
