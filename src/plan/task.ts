import * as z from 'zod/mini';

export const STATUSES = ['todo', 'doing', 'done', 'blocked', 'dropped'] as const;
export const DEFAULT_PRIORITY = 3;
export const MOST_TASKS = 20_000;

const text = z.string().check(z.trim(), z.minLength(1, 'must not be empty'));
const list = <Item extends z.ZodMiniType>(item: Item) => z._default(z.array(item), []);

const commandSchema = z.object({
  kind: z.enum(['gate', 'check']),
  name: z.optional(z.string()),
  run: z.string(),
  exitCode: z.number(),
  seconds: z.number(),
  outcome: z.enum(['passed', 'flaky', 'already-passed', 'already-red', 'advisory', 'failed']),
});

const acceptedSchema = z.object({
  id: z.string(),
  file: z.string(),
  detail: z.string(),
  by: z.enum(['reviewer', 'person']),
  reason: z.string(),
});

const experimentSchema = z.object({
  kind: z.enum(['old-code', 'old-tests', 'mutant']),
  /** What was different from the finished commit. */
  change: z.string(),
  outcome: z.enum(['passed', 'failed', 'did-not-load', 'skipped']),
  /** The gate or check that did not pass. */
  command: z.optional(z.string()),
  /** Why it was skipped. */
  reason: z.optional(z.string()),
  seconds: z.optional(z.number()),
});

const proofSchema = z.object({
  at: z.string(),
  start: z.string(),
  commits: list(z.string()),
  commands: list(commandSchema),
  verdict: z.enum(['approve', 'not-due', 'not-reviewed']),
  risks: list(z.string()),
  attempts: z.number(),
  accepted: list(acceptedSchema),
  /** Whether a check was seen to fail for a reason other than a missing test. If absent, `isProved` infers it. */
  couldFail: z.optional(z.boolean()),
  experiments: z.optional(z.array(experimentSchema)),
  doubts: z.optional(z.array(z.string())),
  /** Where its commands ran. A stored proof may not say. */
  judgedIn: z.optional(z.enum(['checkout', 'place'])),
  /** The command that built the commit there. */
  build: z.optional(z.string()),
  /** The user's ignored files of which the judge's checkout had copies. */
  copied: z.optional(z.array(z.string())),
  summary: z.optional(z.string()),
  /** What the worker said that it did not try. */
  untried: z.optional(z.array(z.string())),
  /** Faults outside the task that the worker saw and left. */
  noticed: z.optional(z.array(z.string())),
  costUsd: z.optional(z.number()),
  tokens: z.optional(z.number()),
});

/** What a person or the bootstrapper writes. */
export const plannedFields = {
  id: z.optional(text),
  title: text,
  status: z._default(z.enum(STATUSES), 'todo'),
  priority: z._default(z.int().check(z.gte(1), z.lte(5)), DEFAULT_PRIORITY),
  category: z.optional(z.string().check(z.trim())),
  after: list(text),
  checks: list(text),
  steps: list(text),
  docs: list(text),
  paths: list(text),
  /** The ids of the spec's requirements that the task serves. */
  covers: list(text),
  reason: z.optional(z.string()),
};

export const taskSchema = z.object({
  ...plannedFields,
  /** Position in the plan, which orders tasks of one priority. */
  order: z.optional(z.number()),
  /** Identifies the imported item, so that importing it again adds nothing. */
  source: z.optional(z.string()),
  /** The file or folder of its list, from the project's root, or `-`. No other list's item is taken for it. */
  importedFrom: z.optional(z.string()),
  /** The words that its requirements had when it was planned, by id. */
  plannedFor: z.optional(z.record(z.string(), z.string())),
  /** The requirement or gap that an evaluator found unmet, if the task was made for that. */
  mends: z.optional(z.string()),
  /** It has been to the planner after running out of attempts, or is a piece of one that has. */
  wasReplanned: z.optional(z.boolean()),
  /** Why earlier attempts failed, kept across blocks and retries. */
  failures: list(z.string()),
  /** The branch that keeps unfinished work, and the commits on it that are this task's. */
  parked: z.optional(z.object({ branch: z.string(), commits: list(z.string().check(z.regex(/^[0-9a-f]{7,64}$/))) })),
  proof: z.optional(proofSchema),
});

export type Status = (typeof STATUSES)[number];
export type Proof = z.output<typeof proofSchema>;
export type CommandRecord = z.output<typeof commandSchema>;
export type Experiment = z.output<typeof experimentSchema>;
export type AcceptedFinding = z.output<typeof acceptedSchema>;
export type Task = z.output<typeof taskSchema> & { id: string; body: string };
export type Parked = NonNullable<Task['parked']>;

export function newTask(fields: Partial<Task> & Pick<Task, 'id' | 'title'>): Task {
  const lists = { after: [], checks: [], steps: [], docs: [], paths: [], covers: [], failures: [] };
  const given = Object.entries(fields).filter(([, value]) => value !== undefined);
  return {
    id: fields.id,
    title: fields.title,
    status: 'todo',
    priority: DEFAULT_PRIORITY,
    ...lists,
    body: '',
    ...Object.fromEntries(given),
  };
}

/** A check that could have failed proves a task, if no doubt is left. So does a reviewer's approval. */
export function isProved({ status, proof }: Task): boolean {
  if (status !== 'done' || !proof) return false;
  // Where a proof has no `couldFail`, a check that went from red to green is enough.
  const turnedGreen = ({ kind, outcome }: CommandRecord): boolean =>
    kind === 'check' && (outcome === 'passed' || outcome === 'flaky');
  const { verdict, couldFail = proof.commands.some(turnedGreen), doubts = [] } = proof;
  return verdict === 'approve' || (couldFail && doubts.length === 0);
}

export function isOpen({ status }: Pick<Task, 'status'>): boolean {
  return status !== 'done' && status !== 'dropped';
}

/** Where a proof's commands ran, in words. */
export function describeGround({ judgedIn, build, copied }: Proof): string | undefined {
  if (judgedIn === 'place') return 'Judged in place, where the work was done. A fresh clone was not tried.';
  const details = [build && `built with ${build}`, copied && `with copies of your ${copied.join(', ')}`].filter(
    Boolean,
  );
  return judgedIn && `${["Judged in the judge's own checkout", ...details].join(', ')}.`;
}

export function describeExperiment({ kind, change, outcome, command, reason }: Experiment): string {
  const what = { 'old-code': 'New tests on', 'old-tests': 'New code under', mutant: 'With' }[kind];
  const result = {
    passed: kind === 'old-tests' ? 'passed' : 'nothing failed',
    failed: `${command} failed`,
    'did-not-load': `${command} failed, as the code did not compile or load`,
    skipped: `skipped, as ${reason}`,
  }[outcome];
  return `${what} ${change}: ${result}`;
}
