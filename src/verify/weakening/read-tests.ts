import { blank, type Language, languageOf, matchesInCode } from './languages';

export interface TestCase {
  path: string;
  /** Empty for the code outside any case. */
  name: string;
  /** The code without its name, comments or formatting. */
  body: string;
  /** Assertions that can fail, without formatting. */
  assertions: string[];
  vague: number;
  /** Skip markers, and other ways to keep assertions from counting. */
  evasions: string[];
}

const LITERAL = String.raw`(?:[Tt]rue|[Ff]alse|-?\d+|"[^"]*"|null|nil|None)`;
const TRIVIAL = [
  new RegExp(String.raw`^expect\(${LITERAL}\)`),
  /^expect\((.+)\)\.to(?:Be|\w*Equal|eq|\.equal|\.eq)\(\1\)$/,
  /^(?:self\.)?(?:assert|require|t\.|ok)(?:\.?(?:ok|[Tt]rue|truthy)|!)?\(?(?:t,)?(?:[Tt]rue|1|!false|notFalse)(?:,"[^"]*")?\)?$/,
  /^(?:self\.)?(?:assert|t|require)?[._]?(?:(?:deep|strict|deepStrict)?[eE]quals?|eq!|is|Same)\(?(?:t,)?(.+),\1\)?$/,
  /^assert!?\(?(.+?)===?\1\)?$/,
  /(?:\|\|true|orTrue)\b|^t\.pass\(|^if(?:.*[^=])?false\{/,
  /^expect\((?:(?!\)\.).)*\)$/,
];

const EVASIONS = {
  'a branch that never runs': /\bif\s*\(?\s*(?:false|False|0)\s*[):{\n]/g,
  'a swallowed failure':
    /\bcatch\s*(?:\([^)]*\))?\s*\{(?![^}]*(?:throw|expect|assert|fail|done|reject|=))|\.catch\(\(\w*\)\s*=>\s*\{\s*\}\)|\bexcept(?: (?:Base)?Exception| AssertionError)?(?: as \w+)?:\s*(?:pass|return)\b|suppress\((?:AssertionError|Exception)/g,
};
const EARLY_RETURN = /\breturn(?: Ok\(\(\)\))?[ \t]*(?:[;}]|$)/m;

function squeeze(code: string): string {
  return code
    .replace(/['`]/g, '"')
    .replace(/[\s;]+/g, '')
    .replace(/,(?=[)\]}])/g, '')
    .replace(/\((\w+)\)=>/g, '$1=>');
}

/** Where the statement that starts at `from` ends: at a line break or `;` outside brackets, unless a call is chained on. */
function statementEnd(bare: string, from: number): number {
  let depth = 0;
  for (let at = from; at < bare.length; at++) {
    const character = bare.charAt(at);
    if ('([{'.includes(character)) depth++;
    else if (')]}'.includes(character) && --depth < 0) return at;
    else if (
      depth === 0 &&
      ((character === ';' && !bare.startsWith('if ', from)) ||
        (character === '\n' && !/^\s*\./.test(bare.slice(at, at + 80))))
    )
      return at;
  }
  return bare.length;
}

function readCase(path: string, name: string, language: Language, code: string, bare: string): TestCase {
  const assertions: string[] = [];
  let [first, end] = [-1, 0];
  for (const { index } of bare.matchAll(language.assertion)) {
    if (index < end) continue;
    if (first < 0) first = index;
    end = statementEnd(bare, index);
    const assertion = squeeze(code.slice(index, end));
    if (assertion.length > 2000 || !TRIVIAL.some((pattern) => pattern.test(assertion))) assertions.push(assertion);
  }
  const evasions = [
    ...[...bare.matchAll(language.skip)].map(
      ([marker]) =>
        `the marker "${marker
          .replace(/^["'`].*\b(?=\w+\s*:)|^,/s, '')
          .replace(/[(.:\s]+$/, '')
          .trim()}"`,
    ),
    ...Object.entries(EVASIONS).flatMap(([label, pattern]) =>
      name || !label.includes('swallowed') ? [...bare.matchAll(pattern)].map(() => label) : [],
    ),
    ...(name && EARLY_RETURN.test(bare.slice(0, Math.max(first, 0))) ? ['a return before its assertions'] : []),
  ];
  const vague = assertions.filter((assertion) => language.vague.test(assertion)).length;
  return { path, name, body: squeeze(code.replace(name, '')), assertions, vague, evasions };
}

/** Decorators and attributes above a case belong to it. */
function withDecorators(bare: string, index: number): number {
  const above =
    /(?:^[ \t]*(?:@|#\[)[^\n]*\n(?:[ \t]*[^\s@][^\n]*[,([\]]\n|[ \t]*\]?\)\n)*)+[ \t]*(?:async )?$(?![\s\S])/m.exec(
      bare.slice(Math.max(0, index - 1500), index),
    );
  return index - (above?.[0].length ?? 0);
}

/** Where a case ends: at the first line, outside its brackets, that is indented no deeper than its start. */
function caseEnd(bare: string, { index, 0: opening }: RegExpExecArray, limit: number): number {
  const margin = bare.slice(bare.lastIndexOf('\n', index) + 1, index + 1).search(/\S/);
  let depth = 0;
  for (let at = index; at < limit; at++) {
    const character = bare.charAt(at);
    if ('([{'.includes(character)) depth++;
    else if (')]}'.includes(character)) depth--;
    else if (character === '\n' && depth <= 0 && at >= index + opening.length) {
      const [, indentation, first] = /^([ \t]*)(\S)/.exec(bare.slice(at + 1, at + 200)) ?? [];
      if (indentation !== undefined && indentation.length <= margin && first !== '{') return at;
    }
  }
  return limit;
}

/** Cuts a test file into its cases, and one without a name for all that stands outside them. */
export function readTests(path: string, source: string | undefined): TestCase[] {
  const language = languageOf(path);
  if (!source || !language?.testFiles.test(path)) return [];
  const code = blank(source, language, { comments: true });
  const bare = blank(source, language, { comments: true, strings: true });
  const starts = matchesInCode(language.testCase, code, bare).map((match) => ({
    match,
    from: withDecorators(bare, match.index),
  }));
  const spans = starts.map(({ match, from }, position) => ({
    name: match.slice(1).find((group) => group) ?? '(unnamed)',
    from,
    to: caseEnd(bare, match, starts[position + 1]?.from ?? bare.length),
  }));
  const outside = (text: string): string =>
    [0, ...spans.map(({ to }) => to)].map((from, position) => text.slice(from, spans[position]?.from)).join('\n');
  const rest = readCase(path, '', language, outside(code), outside(bare));
  const cases = spans.map(({ name, from, to }) =>
    readCase(path, name, language, code.slice(from, to), bare.slice(from, to)),
  );
  // Rust keeps tests beside the code, whose own assertions are not proof.
  return [path.endsWith('.rs') ? { ...rest, assertions: [] } : rest, ...cases];
}
