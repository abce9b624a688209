import { fieldsOf, textsOf } from '../stack';

/** A shell script in a CI job. */
export interface Step {
  run: string;
  folder: string;
  /** Where the job has the project, if not in `.`. */
  home?: string;
  env: Record<string, string>;
  /** Variables that the workflow itself reads, or that tell one run of a matrix from another. */
  incidental: string[];
  mayFail: boolean;
}

/** One run of a CI job, as it would go on Linux. */
export interface Job {
  file: string;
  name: string;
  steps: Step[];
  /** The images and actions that give it a service. */
  services: string[];
  /** It uses an unusual system or toolchain, involves another repository, or runs for a few files only. */
  isSideline: boolean;
  isOnWindows?: boolean;
  /** It may get what other jobs have built. */
  needsOthers: boolean;
}

/** The plain values of these tables, of which the last counts. */
export function variablesOf(...tables: unknown[]): Step['env'] {
  const entries = Object.entries(Object.assign({}, ...tables.flat().map(fieldsOf)));
  return Object.fromEntries(entries.flatMap(([name, value]) => textsOf(value).map((text) => [name, text])));
}
