import { InvalidArgumentError } from 'commander';
import { print, printError, printJson } from '../system/process/stdio';
import { firstFew } from '../system/text/text';

export const JSON_OPTION = ['--json', 'print JSON'] as const;

export interface Reading {
  json?: boolean;
}

export function answer({ json }: Reading, data: unknown, text: () => string): void {
  if (json) printJson(data);
  else print(text());
}

/** Files that could not be read are named on standard error, so that they neither hide nor spoil the rest. */
export function warnOf(problems: readonly string[]): void {
  for (const problem of firstFew(problems, 5)) printError(`Warning: ${problem}`);
}

export function fail(): void {
  process.exitCode = 1;
}

export function repeatable(value: string, earlier: string[] = []): string[] {
  return [...earlier, nonEmpty(value)];
}

export function nonEmpty(value: string): string {
  if (!value.trim()) throw new InvalidArgumentError('It must not be empty.');
  return value.trim();
}

export function wholeNumber(least: number, most = Number.POSITIVE_INFINITY): (value: string) => number {
  return (value) => {
    if (/^\d+$/.test(value) && Number(value) >= least && Number(value) <= most) return Number(value);
    throw new InvalidArgumentError(
      `It must be a whole number from ${least}${Number.isFinite(most) ? ` to ${most}` : ''}.`,
    );
  };
}
