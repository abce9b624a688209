import { readFileSync } from 'node:fs';
import { version } from '../../package.json';
import { RULES_FOLDER } from '../plan/project';
import { messageOf } from '../system/errors';
import { readText } from '../system/files/decode';
import { listFolder, readCache, writeAtomic } from '../system/files/files';
import { blankRule, parseRule } from './parse-rule';
import type { Rule } from './rule';

type Cache = { version: string; texts: string; rules: Rule[] };

function readRule(root: string, file: string): Rule {
  try {
    return parseRule(readText(`${root}/${file}`, file) ?? '', file);
  } catch (error) {
    return {
      ...blankRule(file),
      action: 'block',
      problems: [messageOf(error).replace(`${file}, `, '').replace(`${file}: `, '')],
    };
  }
}

function ruleFiles(root: string): string[] {
  const ours = listFolder(`${root}/${RULES_FOLDER}`).filter((name) => name.endsWith('.md') && name !== 'README.md');
  const hookify = listFolder(`${root}/.claude`).filter(
    (name) => name.startsWith('hookify.') && name.endsWith('.local.md'),
  );
  return [...ours.map((name) => `${RULES_FOLDER}/${name}`), ...hookify.map((name) => `.claude/${name}`)];
}

/** Our rules and hookify's. */
export function loadRules(root: string): Rule[] {
  return ruleFiles(root).map((file) => readRule(root, file));
}

/** For hooks: the files are read every time, so that an edit counts from the next event, but parsed only after one. */
export function loadRulesCached(root: string, cacheFile: string): Rule[] {
  const files = ruleFiles(root);
  if (files.length === 0) return [];
  try {
    const texts = files.map((file) => `${file}\n${readFileSync(`${root}/${file}`, 'utf8')}`).join('\n');
    const cached = readCache<Cache>(cacheFile);
    // Bytes that are not UTF-8 all read alike, so they cannot show an edit.
    if (cached?.version === version && cached.texts === texts && !texts.includes('\ufffd')) return cached.rules;
    const rules = loadRules(root);
    writeAtomic(cacheFile, JSON.stringify({ version, texts, rules }));
    return rules;
  } catch {
    return loadRules(root);
  }
}
