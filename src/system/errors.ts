/** The request was understood and cannot be granted. The program exits 1. */
export class Refusal extends Error {}

/** The run cannot go on, through no fault of any task. */
export class Halt extends Refusal {}

/** Wrong usage, or input that cannot be read. The program exits 2. */
export class BadInput extends Error {}

export function badFile(file: string, cause: string, line?: number): BadInput {
  return new BadInput(`${file}${line ? `, line ${line}` : ''}: ${cause}`);
}

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

export function messageOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  const full = errorCode(error) === 'ENOSPC' || /no space left on device/i.test(message);
  return full ? `The disk is full (${message}). Free some space and repeat the command.` : message;
}
