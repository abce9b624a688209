import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseSpec, readSpec, readSpecText, requirementId, withRequest } from '../../src/plan/spec';
import { oneLine } from '../../src/system/text/text';
import { scratch } from '../support/repo';

const TWO = [
  { id: 'R1', text: 'Add it.' },
  { id: 'R2', text: 'See it.' },
];
const LIST = '- R1: Add it.\n- R2: See it.\n';
const under = (list) => `## Requirements\n\n${list}`;
const texts = (list) => parseSpec(under(list)).requirements.map(({ id, text }) => `${id}=${text}`);

const LAYOUTS = [
  ...[
    '# Requirements',
    '###### REQUIREMENTS: ##',
    '##requirements',
    '## **Requirements**',
    '## 2. Requirements (draft)',
    '**Requirements:**',
    '__Requirements__:',
    'Requirements\n============',
    'Requirements\n---',
    'Requirements:',
    '＃＃　Ｒｅｑｕｉｒｅｍｅｎｔｓ：',
    '\ufeff## Requirements',
  ].map((title) => `${title}\n${LIST}`),
  ...[
    '* R#: @',
    '+\tR#: @',
    '#. R#: @',
    '#) R#: @',
    '• R#: @',
    '-R#: @',
    '- [ ] R#: @',
    '#. [x] **R#:** @',
    '[ ] R#: @',
    'R#: @',
    'R#: @\n',
    '    - R#: @',
    '- **R#**: @',
    '**R#** @',
    '**R#: @**',
    '- *R#:* @',
    '- `R#` - @',
    '- [R#] @',
    '- (R#) @',
    '- r#:@',
    '- R0#: @',
    '- R-#: @',
    '- R#. @',
    'R#) @',
    '- R# - @',
    '- R# — @',
    '- R# @',
    '－　Ｒ#：@',
    '-\u00a0R#\u00a0:\u00a0@',
    '- \u200bR#: @  ',
    '\u001b[32m- R#: @\u001b[0m',
    '- R#:\n  @',
    '### R#: @',
    '### R#\n\n@\n',
    '## R#: @',
    '### Group #\n\n- R#: @\n',
    '**Group #**\n- R#: @',
    '### Area #\n#### Requirements\n- R#: @',
    '| R# | @ |',
    '- R#: @ <!-- why -->',
    '- R#: @ <!-- why,\n  at length -->',
    '<!--\n- R9: Old.\n\n## Requirements\n-->\n- R#: @',
    '- R#: @\n````md\n```\n## Requirements\n- R9: Example.\n````',
  ].map((form) =>
    under(TWO.map(({ text }, at) => form.replace(/#(?![# ])|(?<=[R\w] ?)#/g, at + 1).replace('@', text)).join('\n')),
  ),
  under('- R1: Add\nit.\n- R2: See\n\n  it.\n'),
  under('- R1: Add it.\n  - R2: See it.\n'),
  under('| Id | Requirement |\n|:--|--:|\n| R1 | Add it. |\n| **r2** | See it. |\n'),
  under('Id | Text\n--- | ---\nR1 | Add it.\nR2 | See it.\n'),
  under(`All of these:\n\n${LIST}\nR1 and R2 matter alike.\n\n---\n`),
  under(`${LIST}\n## Later\n\n- R3: Not now.\n- Nor this.\n`),
  under(`${LIST}\nLater\n-----\n- Not now.\n`),
  under('- R1: Add it.\n\n## Non-functional requirements\n\n- R2: See it.\n'),
  under('- R1: Add it.\n### Notes\n- A note.\n### More\n- R2: See it.\n'),
  `**Requirements**\n\n**Adding**\n${LIST}\n**Later**\n- Not now.\n`,
  `# Pasted\n\n## Requirements\n\n- R1: Theirs.\n- No id.\n\n${under(LIST)}`,
  under(LIST).replaceAll('\n', '\r\n'),
  under(LIST).replaceAll('\n', '\r'),
];

describe('reading', () => {
  it.each(LAYOUTS)('finds the requirements in %j', (text) => {
    expect(parseSpec(text).requirements).toEqual(TWO);
  });

  it.each([
    ['- R1: Export\n  - as CSV\n  - R2 permitting\n', ['R1=Export - as CSV - R2 permitting']],
    ['- R1: A\n- R2: As in\n  R1. But red.\n', ['R1=A', 'R2=As in R1. But red.']],
    ['- R1: Prints\n  ```\n  R2: x\n  ```\n', ['R1=Prints ``` R2: x ```']],
    [
      '- R1: Keeps `<!-- x -->`, a | b and <!-- this\n- R2: a --> b',
      ['R1=Keeps `<!-- x -->`, a | b and <!-- this', 'R2=a --> b'],
    ],
    ['- **R1: Login.** With **bold**.', ['R1=Login. With **bold**.']],
    ['- Ｒ１２：保存（ＣＳＶ）。', ['R12=保存（ＣＳＶ）。']],
    ['| Id | Rank | Text |\n|-|-|-|\n| R1 | high | a \\| b |', ['R1=a | b (Rank: high)']],
  ])('keeps all the text of %j', (list, expected) => {
    expect(texts(list)).toEqual(expected);
  });

  it('gives everything outside the list as the request', () => {
    const text = `## Request\n\n> A\n>\n> > B\n\n<!-- hint -->\n${under(`Intro.\n\n${LIST}`)}\n## Notes\n\n- C\n`;
    expect(parseSpec(text).request).toBe('## Request\n\nA\n\n> B\n\nIntro.\n\n## Notes\n\n- C');
    expect(parseSpec(`Words.\n\n${LIST}`)).toEqual({ request: `Words.\n\n${LIST.trim()}`, requirements: [] });
  });

  it.each([
    ['- R1: A\n- r01: B\n- R7: C', /line 4: R1 is already on line 3.*R8/],
    ['- R1: A\n- **R2:**\n', /line 4: R2 has no text/],
    ['- R1: A\n- Share it\n- R4: C', /line 4: .*no id. Write "R5: Share it"/],
    ['- R1: A\n - Share it', /line 4: .*no id/],
    ['- R1: A\n### Sharing\n1. Share it', /line 5: .*no id/],
    ['R1: A\n\nShare it', /line 5: .*no id/],
    ['R1: A\nFR-2: B', /line 4: .*no id/],
    ['- R1.1: A', /line 3: .*no id/],
    ['- R2-D2 beeps', /line 3: .*no id/],
    ['| Id | Text |\n|-|-|\n| | Share it |', /line 5: .*no id. Write "R1: Share it"/],
    ['- R1: A\n```\n- R2: B', /line 4: this code block is never closed/],
    ['<!-- old\n- R2: B', /line 3: this comment is never closed/],
    ['<<<<<<< HEAD\r\n- R1: A\r\n=======\r\n- R1: B\r\n>>>>>>> theirs', /line 3: .*conflict markers/],
  ])('refuses %j', (list, message) => {
    expect(() => texts(list)).toThrow(new RegExp(`^.harness/spec.md, ${message.source}`));
  });

  it('reads the file in any marked encoding, and refuses a code page', () => {
    const folder = scratch();
    expect([readSpec(folder), readSpecText(folder)]).toEqual([undefined, undefined]);
    mkdirSync(join(folder, '.harness'));
    const text = '## Requirements\r\n- R1: Café\r\n';
    writeFileSync(join(folder, '.harness/spec.md'), Buffer.from(text, 'latin1'));
    for (const read of [readSpec, readSpecText]) expect(() => read(folder)).toThrow(/spec.md, line 2: .*not UTF-8/);
    for (const bytes of [Buffer.from(`\ufeff${text}`, 'utf16le'), `\ufeff${text}`]) {
      writeFileSync(join(folder, '.harness/spec.md'), bytes);
      expect(readSpec(folder).requirements).toEqual([{ id: 'R1', text: 'Café' }]);
      expect(readSpecText(folder)).toContain('Café');
    }
    expect(readSpecText(folder)).toBe(`\ufeff${text}`);
  });

  it.each([
    [['R1', 'r1', ' R01 ', 'R-1', 'R 1', 'Ｒ１', '**R1:**'], 'R1'],
    [['', '1', 'R', 'FR1', 'R1a', 'R1.2', 'R1-2', 'R1 2', 'R1-R2'], undefined],
  ])('takes %j for %s', (forms, id) => {
    expect(forms.map(requirementId)).toEqual(forms.map(() => id));
  });
});

describe('writing', () => {
  it('builds the file step by step, and adds the same words once', () => {
    const asked = withRequest(undefined, 'An app.\n\nSmall.\n');
    expect(asked).toBe('## Request\n\n> An app.\n>\n> Small.\n\n## Requirements\n');
    const full = withRequest(withRequest(`${asked}\n${LIST}`, 'Yes', 'Answers'), 'An app');
    expect(full).toBe(`## Request\n\n> An app.\n>\n> Small.\n\n> An app\n\n## Answers\n\n> Yes\n\n${under(LIST)}`);
    for (const words of ['An app.\r\n\r\nSmall.', ' \n', full]) expect(withRequest(full, words)).toBe(full);
  });

  it('refuses to write a file that could not be read again', () => {
    expect(() => withRequest(undefined, 'x'.repeat(2 ** 20))).toThrow(/limit of 1 MB/);
  });

  const pieces = ['\n', '\n', '\r\n', ' ', '\t', '\u2028', '## Requirements', '- R1: x', '<<<<<<< a', '>>>>>>> b'];
  const signs = fc.constantFrom(...pieces, ...'``` ~~~ <!-- --> > | \\ ` ** --- === : - [x] R2'.split(' '));
  const words = fc
    .array(fc.oneof(signs, signs, fc.string({ unit: 'grapheme', maxLength: 4 })), { maxLength: 12 })
    .map((parts) => parts.join('').replace(/[\0\u200b]/g, ''))
    .filter(oneLine);

  /** Whether `after` is `before` with one piece put in. */
  function onlyGrew(before, after) {
    let same = 0;
    while (same < before.length && before[same] === after[same]) same++;
    return after.endsWith(before.slice(same));
  }

  it('gives back any words, and keeps what was there', () => {
    fc.assert(
      fc.property(fc.constantFrom(...LAYOUTS), words, (file, request) => {
        const asked = withRequest(file, request);
        const spec = parseSpec(asked);
        expect(spec.requirements).toEqual(TWO);
        const typed = request.replace(/\r\n?/g, '\n').trim();
        if (asked !== file) expect(spec.request).toContain(typed);
        expect(parseSpec(withRequest(undefined, request)).request).toContain(typed);
        if (asked !== file) expect(withRequest(asked, request)).toBe(asked);
        expect(onlyGrew(file, asked)).toBe(true);
      }),
      { seed: 3, numRuns: 2000 },
    );
  });
});
