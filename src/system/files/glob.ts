import picomatch from 'picomatch';

function tidy(pattern: string): string {
  return pattern
    .trim()
    .replace(/^\.?\/+/, '')
    .replace(/\/+$/, '')
    .replace(/^\.?$/, '**');
}

/** Matches relative paths. A folder covers what is in it, and a pattern like `*.ts` matches at any depth. */
export function pathMatcher(patterns: readonly string[]): (path: string) => boolean {
  const compile = (globs: string[]): ((path: string) => boolean) => {
    const literal = globs.map(tidy);
    const wild = literal.filter((glob) => /[*?[{]/.test(glob));
    const matches = picomatch(
      wild.flatMap((glob) => (glob.includes('/') ? [glob, `${glob}/**`] : [`**/${glob}`])),
      { dot: true },
    );
    // Names such as `app/[id]` are paths as well as patterns.
    return (path) => literal.some((name) => path === name || path.startsWith(`${name}/`)) || matches(path);
  };
  const wanted = patterns.filter((pattern) => !pattern.startsWith('!'));
  const excluded = compile(patterns.filter((pattern) => pattern.startsWith('!')).map((pattern) => pattern.slice(1)));
  const included = compile(wanted.length === 0 && patterns.length > 0 ? ['**'] : wanted);
  return (path) => included(path) && !excluded(path);
}

/** The part of a pattern before its first wildcard, as a folder or file. */
export function globBase(pattern: string): string {
  return tidy(pattern).replace(/(^|\/)[^/]*[*?{].*$/, '');
}

/** Whether some path could match both lists. It errs towards yes. */
export function mayOverlap(first: readonly string[], second: readonly string[]): boolean {
  const contains = (outer: string, inner: string): boolean => outer === '' || `${inner}/`.startsWith(`${outer}/`);
  const bases = (patterns: readonly string[]): string[] =>
    patterns.filter((pattern) => !pattern.startsWith('!')).map(globBase);
  return bases(first).some((a) => bases(second).some((b) => contains(a, b) || contains(b, a)));
}
