export type Fields = Record<string, unknown>;

export function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function unique<T>(items: Iterable<T>): T[] {
  return [...new Set(items)];
}

export function groupBy<T>(items: Iterable<T>, keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return groups;
}

export function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

/** Looks up a key that came from outside, for which `constructor` must find nothing. */
export function lookUp<T>(table: Record<string, T>, key: string): T | undefined {
  return Object.hasOwn(table, key) ? table[key] : undefined;
}

export function once<T>(compute: () => T): () => T {
  let result: { value: T } | undefined;
  return () => {
    result ??= { value: compute() };
    return result.value;
  };
}

/** `items` without one occurrence for each of `taken`. */
export function subtract<T>(items: readonly T[], taken: readonly T[], keyOf: (item: T) => string = String): T[] {
  const available = groupBy(taken, keyOf);
  return items.filter((item) => !available.get(keyOf(item))?.splice(-1).length);
}

/** Remembers the answer for each key, for what cannot change. */
export function memoised<Args extends unknown[], T>(
  keyOf: (...args: Args) => string,
  compute: (...args: Args) => T,
): (...args: Args) => T {
  const answers = new Map<string, T>();
  return (...args) => {
    const key = keyOf(...args);
    if (!answers.has(key)) answers.set(key, compute(...args));
    return answers.get(key) as T;
  };
}
