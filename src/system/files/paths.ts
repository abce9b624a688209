/** Whether `path` is `outer` or lies in it. Both are from the same folder, with no slash at the end. */
export function liesIn(path: string, outer: string): boolean {
  return path === outer || path.startsWith(`${outer}/`);
}

export function outermost(paths: readonly string[]): string[] {
  const all = new Set(paths);
  const hasParent = (path: string): boolean =>
    [...path.matchAll(/\//g)].some(({ index }) => all.has(path.slice(0, index)));
  return [...all].filter((path) => !hasParent(path));
}
