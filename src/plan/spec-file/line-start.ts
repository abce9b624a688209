// What a line of the spec starts with: a bullet, a checkbox, an id.

const BULLET =
  /^(?:[-*+](?=\s|$|\[|R-?\d+[:.)](?!.*\*))|[•◦▪‣·・●○]|[–—](?=\s)|\(?\d{1,9}[.)、](?!\d)|[a-z][.)](?=\s))\s*/i;
const CHECKBOX = /^(?:\[[ x✓✔~-]?\](?!\()|[☐☑☒✅⬜])\s*/i;
const ID = /^([*_`[(]{0,4})R[-_ –‐]?(\d{1,9})(?![\da-z]|[.-]\d|-[a-z]\d|['’])/i;
const SEPARATOR = /^\s*(?::|\.\)?|[)。、]|[–—]|-{1,2}>?)/;

export interface Start {
  isItem: boolean;
  id?: string;
  /** What sets the id off from the text: a sign, bold type or brackets. Empty for a mere space. */
  separator: string;
  text: string;
}

/** Full-width signs as their ASCII twins. The length stays, so a match here also cuts the original. */
export function narrow(text: string): string {
  return text.replace(/[\uff01-\uff5e]/g, (sign) => String.fromCharCode(sign.charCodeAt(0) - 0xfee0));
}

function readId(typed: string): Pick<Start, 'id' | 'separator' | 'text'> {
  const plain = narrow(typed);
  const [head, opening = '', number] = ID.exec(plain) ?? [];
  if (!head) return { separator: '', text: typed };
  const closing = [...opening.replaceAll('[', ']').replaceAll('(', ')')].reverse().join('');
  const closesEarly = plain.startsWith(closing, head.length);
  const end = head.length + (closesEarly ? closing.length : 0);
  const sign = SEPARATOR.exec(plain.slice(end))?.[0] ?? '';
  const rest = typed.slice(end + sign.length);
  // Bold type may end after the sign, after a title, or at the end of the line.
  const text = closesEarly ? rest : rest.replace(closing, '');
  return { id: `R${Number(number)}`, separator: sign.trim() || closing, text: text.trim() };
}

export function readStart(line: string): Start {
  const typed = line.trim();
  const plain = narrow(typed);
  const bullet = BULLET.exec(plain)?.[0] ?? '';
  const length = bullet.length + (CHECKBOX.exec(plain.slice(bullet.length))?.[0].length ?? 0);
  return { isItem: length > 0, ...readId(typed.slice(length)) };
}
