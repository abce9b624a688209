import { readFileSync } from 'node:fs';
import { RULES_FOLDER } from '../plan/project';
import { readText } from '../system/decode';
import { messageOf } from '../system/errors';
import { listFolder } from '../system/files';
import { blankRule, parseRule } from './parse-rule';
import type { Rule } from './rule';

function readRule(root: string, file: string): Rule {
  try {
    // Clean UTF-8 is read in one native call, which matters with a hundred rules before every tool call.
    const plain = readFileSync(`${root}/${file}`, 'utf8');
    return parseRule(/[\0\r\ufeff\ufffd]/.test(plain) ? (readText(`${root}/${file}`, file) ?? '') : plain, file);
  } catch (error) {
    return { ...blankRule(file), problems: [messageOf(error).replace(`${file}, `, '').replace(`${file}: `, '')] };
  }
}

/** Our rules and hookify's, read afresh so that an edit counts from the next event. */
export function loadRules(root: string): Rule[] {
  const ours = listFolder(`${root}/${RULES_FOLDER}`).filter((name) => name.endsWith('.md') && name !== 'README.md');
  const hookify = listFolder(`${root}/.claude`).filter(
    (name) => name.startsWith('hookify.') && name.endsWith('.local.md'),
  );
  return [...ours.map((name) => `${RULES_FOLDER}/${name}`), ...hookify.map((name) => `.claude/${name}`)].map((file) =>
    readRule(root, file),
  );
}
