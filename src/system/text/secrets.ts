// Which values are secrets, and how they are taken out of a text. A needless mask costs little, so doubt means yes.
import { unescape as unescapeAddress } from 'node:querystring';
import { unique } from '../collections';

export interface Secret {
  name: string;
  value: string;
  /** It looks generated, or is a password with digits. Any other value may be an ordinary word as well. */
  isRandom: boolean;
  /** Its name or its look says that it is one, and it is not a whole address. */
  isSure: boolean;
}

export type Mask = (text: string) => string;

const SECRET_NAME = /token|secret|pass|pwd|key|credential|auth(?!or)|private|salt|cookie/i;
const PASSWORD_NAME = /pass|pwd|secret/i;
const SHORTEST = { named: 6, other: 8 };
const TOKENS = /\w[\w+-]{11,}/g;
const URL_PASSWORD = /:\/\/[^\s:/@]*:(\S+)@/;
const ASSIGNMENT =
  /([\w.-]{1,200})["']?[ \t]*[=:][ \t]*(?:"((?:\\.|[^"\\])*)"|'((?:'\\''|[^'])*)'|`([^`]*)`|([^\s{[].*)|)/g;

const isRandom = (text: string): boolean => /^\S{12,}$/.test(text) && /\d/.test(text) && /[a-z]/i.test(text);

/** A value as it is typed, as a shell or Compose yields it, and the values inside it. */
function readingsOf(name: string, value: string): [name: string, value: string][] {
  const unescaped = value.replace(/[\\$]\$/g, '$').replace(/^\$\{\w+:?-(.*)\}$/, '$1');
  const inner = [...value.matchAll(/[;&?]\s*([\w ]+)=([^;&]+)/g)].filter(([, key = '']) => SECRET_NAME.test(key));
  return unique([value, unescaped, ...inner.map(([, , part = '']) => part)]).map((reading) => [name, reading]);
}

/** The names and values in a file of settings, whether it is a .env, JSON, YAML, TOML or code. */
export function assignmentsIn(text: string): [name: string, value: string][] {
  const matches = [...text.matchAll(ASSIGNMENT)];
  return matches.flatMap((match, at) => {
    const [whole, name = '', double, single, back, bare = ''] = match;
    const value =
      double?.replace(/\\([n"\\])/g, (_, sign) => (sign === 'n' ? '\n' : sign)) ??
      single?.replaceAll("'\\''", "'") ??
      back ??
      bare.replace(/\s+#.*|[,;]?\s*$/, '');
    // A list or a block has its values between this name and the next.
    const rest = text.slice(match.index + whole.length, matches[at + 1]?.index).replace(/(^|\s)#.*/g, '');
    const items = rest
      .split(/[\s"',[\]]+/)
      .filter((item) => isRandom(item) || (SECRET_NAME.test(name) && /\d/.test(item)));
    return [value, ...items].flatMap((part) => readingsOf(name, part));
  });
}

/** The secrets in one value. With `isPrivate`, as in a file that git ignores, plain words count under any name. */
export function secretsIn(name: string, value: string, isPrivate: boolean): Secret[] {
  const isNamed = SECRET_NAME.test(name);
  const password = URL_PASSWORD.exec(value)?.[1];
  const tokens = (value.match(TOKENS) ?? []).filter(isRandom);
  const isAddress = /^([a-z+]+:\/\/\S*|[\w.-]+:\d+)$/i.test(value) && !password && tokens.length === 0;
  const isWhole = !isAddress && (isNamed || isPrivate || isRandom(value));
  const shortest = isNamed || password ? SHORTEST.named : SHORTEST.other;
  const parts = [...(isWhole ? [value, ...value.split('\n'), ...tokens] : []), ...(password ? [password] : [])];
  const isChosen = (part: string): boolean =>
    (part === password || (PASSWORD_NAME.test(name) && isPrivate)) && /^(?=.*\d)(?=.*[a-z])[^\s/]{8,}$/i.test(part);
  const isGenerated = (part: string): boolean => isRandom(part) && (part.match(TOKENS) ?? []).some(isRandom);
  return unique(parts.map((part) => part.trim()))
    .filter((part) => part.length >= shortest)
    .map((part) => ({
      name,
      value: part,
      isRandom: isGenerated(part) || isChosen(part),
      isSure: !part.includes('://') && (isNamed || isGenerated(part) || part === password),
    }));
}

/** The ways in which programs print a value. */
function formsOf(value: string): string[] {
  const inAddress = encodeURIComponent(Buffer.from(value).toString());
  const base64 = Buffer.from(value).toString('base64').replace(/=+$/, '');
  return unique([value, JSON.stringify(value).slice(1, -1), inAddress, unescapeAddress(value), base64]);
}

export function occursIn(text: string | Buffer, { value }: Secret): boolean {
  return formsOf(value).some((form) => text.includes(form));
}

/** Puts `$NAME`, or `instead`, in the place of each secret. */
export function withoutSecrets(text: string, secrets: readonly Secret[], instead?: string): string {
  return secrets
    .flatMap(({ name, value }) => formsOf(value).map((form) => ({ name, form })))
    .sort((a, b) => b.form.length - a.form.length)
    .reduce((rest, { name, form }) => rest.replaceAll(form, () => instead ?? `$${name}`), text);
}
