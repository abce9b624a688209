// The ways in which a whole project is broken, to see which gates notice. Each breaks every file that it can at once,
// so that one run answers for a gate whichever part of the project it covers.

import { extname } from 'node:path';
import { groupBy, lookUp } from '../../system/collections';
import { plural } from '../../system/text/text';
import type { Piece } from '../experiments/change';
import { type Func, functionsIn } from '../experiments/functions';
import { emptied } from '../experiments/mutants';
import type { Files } from './files';

export type Fault = 'emptied' | 'mistyped' | 'unparsable' | 'other-files';

export interface Breakage {
  fault: Fault;
  texts: Map<Piece, string>;
  /** What was done, in words that follow "with". */
  description: string;
  /** Only some of the files that could have been broken were. */
  isSample: boolean;
}

/** Each is badly laid out too, for a formatter to notice. */
const TYPESCRIPT = 'export const   brokenOnPurpose:number="text"';
const JAVASCRIPT = '/** @type {number} */\nvar   brokenOnPurpose/*: number */="text"';
const C = 'struct broken_on_purpose{int a;}   broken_on_purpose(void){return "text";}';
const WRONG_TYPE: Record<string, string> = {
  ts: TYPESCRIPT,
  tsx: TYPESCRIPT,
  mts: TYPESCRIPT,
  cts: TYPESCRIPT,
  js: JAVASCRIPT,
  jsx: JAVASCRIPT,
  mjs: JAVASCRIPT,
  cjs: JAVASCRIPT,
  py: 'broken_on_purpose:int="text"',
  go: 'var   _ int="text"',
  rs: 'const   _:i32="text";',
  java: 'class   BrokenOnPurpose{int a="text";}',
  kt: 'private val   brokenOnPurpose:Int="text"',
  cs: 'class   BrokenOnPurpose{int a="text";}',
  swift: 'private let   brokenOnPurpose:Int="text"',
  dart: 'int   brokenOnPurpose="text";',
  c: C,
  cc: C,
  cpp: C,
};

/** No language parses this. The words are those that a gate made of grep usually forbids. */
const NONSENSE = ')]} broken on purpose ({[ \n\tTODO FIXME debugger console.log( print( [a](no-such-page) \n';

/** It goes first, as a script may exit before its end is read. */
function withNonsense({ path, after = '' }: Piece): string {
  const opening = /\.(php|vue|svelte)$/.test(path) ? /<\?php\b|<script\b[^>]*>/ : /^#!.*|^---(?=\r?\n)/;
  const found = opening.exec(after);
  const at = found ? found.index + found[0].length : 0;
  return `${after.slice(0, at)}\n${NONSENSE}${after.slice(at)}`;
}

function withWrongType({ path, after }: Piece): string | undefined {
  const line = lookUp(WRONG_TYPE, extname(path).slice(1));
  return line && `${after}\n${line}\n`;
}

function isInlineTest({ code, bare, header }: Func): boolean {
  if (!code.inlineTests) return false;
  const above = bare.slice(0, header);
  return code.inlineTests.test(above) || /test\b[^\n]*\][^;{}]*$/.test(above.slice(-200));
}

function withEmptyFunctions(piece: Piece): string | undefined {
  const functions = functionsIn(piece).filter((func) => !isInlineTest(func));
  return functions.length > 0 ? emptied(functions).texts.get(piece) : undefined;
}

interface Method {
  of: keyof Files;
  apply(piece: Piece): string | undefined;
  describe(count: number): string;
}

const METHODS: Record<Fault, Method> = {
  emptied: {
    of: 'source',
    apply: withEmptyFunctions,
    describe: (count) => `the functions of ${plural(count, 'source file')} emptied`,
  },
  mistyped: {
    of: 'source',
    apply: withWrongType,
    describe: (count) => `a wrong type, badly laid out, in ${plural(count, 'source file')}`,
  },
  unparsable: {
    of: 'source',
    apply: withNonsense,
    describe: (count) => `a syntax error in ${plural(count, 'source file')}`,
  },
  'other-files': {
    of: 'others',
    apply: withNonsense,
    describe: (count) => `${plural(count, 'file')} of tests, documents or data broken`,
  },
};

/** Takes from each top folder in turn, and within it from each of its folders, so that any start covers every part. */
function spread(pieces: readonly Piece[], depth = 0): Piece[] {
  const parts = [...groupBy(pieces, ({ path }) => path.split('/').slice(0, -1)[depth] ?? '')];
  return parts
    .flatMap(([folder, inside]) =>
      (folder ? spread(inside, depth + 1) : inside).map((piece, turn) => ({ piece, turn })),
    )
    .sort((a, b) => a.turn - b.turn)
    .map(({ piece }) => piece);
}

/** Nothing if no file can be given this fault. */
export function breakage(files: Files, fault: Fault, most: number): Breakage | undefined {
  const { of, apply, describe } = METHODS[fault];
  const texts = new Map<Piece, string>();
  let isSample = false;
  for (const piece of spread(files[of]())) {
    const text = apply(piece);
    if (text === undefined) continue;
    isSample = texts.size === most;
    if (isSample) break;
    texts.set(piece, text);
  }
  return texts.size > 0 ? { fault, texts, description: describe(texts.size), isSample } : undefined;
}
