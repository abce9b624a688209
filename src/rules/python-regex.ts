const PYTHON_ONLY =
  /\\[\s\S]|\[\^?\]?(?:\\[\s\S]|[^\]\\])*\]|\(\?P[<=]\w+\)?|\(\?#[^)]*\)|\(\?(?:[aiLmsux-]+:|>)|\{,|[*+?]\+|\$/g;

function convert(token: string, multiline: boolean): string {
  if (token === '\\A') return '(?<![\\s\\S])';
  if (token === '\\Z' || token === '\\z') return '(?![\\s\\S])';
  if (token === '$') return multiline ? token : '(?=\\n?$)';
  if (token === '{,') return '{0,';
  if (token.startsWith('[')) return token.replace(/^(\[\^?)\]/, '$1\\]');
  if (token.startsWith('(?P<')) return `(?${token.slice(3)}`;
  if (token.startsWith('(?P=')) return `\\k<${token.slice(4, -1)}>`;
  if (token.startsWith('(?')) return token.startsWith('(?#') ? '' : '(?:';
  // A possessive quantifier matches as the plain one does.
  return token.startsWith('\\') ? token : token.charAt(0);
}

/** Compiles a pattern in Python's syntax as a case-insensitive search. One that starts like a glob is read as a glob. */
export function compilePattern(pattern: string): RegExp {
  if (pattern.startsWith('*')) {
    const alternatives = pattern.split('|').map((glob) =>
      glob
        .replace(/^\*+\/?/, '')
        .replace(/[.+^$(){}]/g, '\\$&')
        .replaceAll('?', '.')
        .replace(/\*+/g, '.*'),
    );
    return new RegExp(`(?:${alternatives.join('|')})(?![\\w.])`, 'i');
  }
  let modes = '';
  let source = pattern.replace(/(?<!\\)\(\?([aiLmsux]+)\)/g, (_, letters: string) => {
    modes += letters;
    return '';
  });
  if (modes.includes('x')) source = source.replace(/(\\[\s\S]|\[(?:\\[\s\S]|[^\]\\])*\])|\s+|#.*/g, '$1');
  source = source.replace(PYTHON_ONLY, (token) => convert(token, modes.includes('m')));
  const flags = `i${modes.includes('m') ? 'm' : ''}${modes.includes('s') ? 's' : ''}`;
  try {
    // Emoji in a class need Unicode mode, which also rejects needless escapes that Python allows.
    if (/[\ud800-\udbff]/.test(source)) return new RegExp(source, `${flags}u`);
  } catch {}
  return new RegExp(source, flags);
}
