import { join } from 'node:path';
import * as z from 'zod/mini';
import { readText } from '../system/files/decode';
import { parseJson } from '../system/formats/json';
import { validate } from '../system/formats/schema';
import { VERDICTS_FILE } from './project';
import { FORMAT_VERSION, refuseNewerFormat } from './settings';

const texts = z._default(z.array(z.string()), []);

const verdictSchema = z.object({
  /** A requirement's id, or G1, G2… for a gap that the spec does not list. */
  id: z.string().check(z.regex(/^[RG]\d+$/)),
  /** The requirement as it then stood. */
  text: z.string(),
  state: z.enum(['met', 'unmet', 'unverified']),
  /** What the evaluator did and saw, or why it could not try. */
  saw: z.string(),
  at: z.string(),
  commit: z.string().check(z.regex(/^[0-9a-f]{7,64}$/)),
  /** The finished tasks behind the requirement at that time. */
  tasks: texts,
  /** A person's reason for doing without a trial of it. */
  waived: z.optional(z.string()),
  /** The name of the folder with the evaluator's commands and pictures. It is on the machine where that ran. */
  evidence: z.optional(z.string().check(z.regex(/^\w[\w-]*$/))),
});

const fileSchema = z.object({ verdicts: z.array(verdictSchema) });

export type Verdict = z.output<typeof verdictSchema>;

export const STATES = ['uncovered', 'planned', 'built', 'met', 'unmet', 'unverified', 'waived'] as const;

/** How a requirement, or a gap, stands now. */
export interface Standing {
  id: string;
  text: string;
  /** Those that cover it and are not dropped. */
  tasks: string[];
  state: (typeof STATES)[number];
  /** One of its tasks is not done. */
  isOpen: boolean;
  verdict?: Verdict;
  /** Why that verdict no longer counts. */
  outdated?: string;
}

export function isGap({ id }: Pick<Standing, 'id'>): boolean {
  return id.startsWith('G');
}

export function readVerdicts(folder: string): Verdict[] {
  const text = readText(join(folder, VERDICTS_FILE), VERDICTS_FILE, 2 ** 25);
  if (!text?.trim()) return [];
  const data = parseJson(text, VERDICTS_FILE);
  refuseNewerFormat(data, VERDICTS_FILE);
  return validate(fileSchema, data, VERDICTS_FILE, text).verdicts;
}

export function formatVerdicts(verdicts: readonly Verdict[]): string {
  const inOrder = (a: Verdict, b: Verdict): number =>
    Number(isGap(a)) - Number(isGap(b)) || Number(a.id.slice(1)) - Number(b.id.slice(1));
  return `${JSON.stringify({ version: FORMAT_VERSION, verdicts: verdicts.toSorted(inOrder) }, null, 2)}\n`;
}
