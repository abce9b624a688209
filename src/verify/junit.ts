import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { XMLParser } from 'fast-xml-parser';
import { type Fields, isFields } from '../system/collections';
import { inspect, isFolder, readBytes, relativePath } from '../system/files/files';
import { globBase, pathMatcher } from '../system/files/glob';
import type { Mask } from '../system/text/secrets';

/** Test names, each as `class › name`. Skipped tests are in neither list. */
export interface TestReport {
  passed: string[];
  failed: string[];
  /** Suites that failed apart from their tests. Absent where that was not measured. */
  failedSuites?: string[];
}

const NAME_SEPARATOR = ' › ';

export function reportFiles(root: string, pattern: string): string[] {
  const base = join(root, globBase(pattern));
  if (!isFolder(base)) return inspect(base) ? [base] : [];
  const matches = pathMatcher([pattern]);
  const files = readdirSync(base, { recursive: true, encoding: 'utf8' }).map((name) => join(base, name));
  return files.filter((file) => file.endsWith('.xml') && matches(relativePath(root, file)));
}

interface TestCase {
  test: Fields;
  suites: string[];
}

function testCases(node: unknown, suites: string[] = []): TestCase[] {
  if (!isFields(node)) return [];
  return Object.entries(node).flatMap(([tag, children]) =>
    [children]
      .flat()
      .filter(isFields)
      .flatMap((child) => {
        if (tag === 'testcase') return [{ test: child, suites }];
        return testCases(child, tag === 'testsuite' ? [...suites, String(child['@name'] ?? '')] : suites);
      }),
  );
}

/** `node --test` gives every case the class "test", and only its suites tell it from a namesake. */
function classOf({ test, suites }: TestCase): string {
  const given = String(test['@classname'] ?? '');
  return (/^(test)?$/.test(given) && suites.join(' > ').replaceAll('›', '>')) || given;
}

/** Reads JUnit XML files; nothing if none of them is a report. */
export function readReport(files: readonly string[], root: string, mask: Mask): TestReport | undefined {
  const parser = new XMLParser({ ignoreAttributes: false, attributeNamePrefix: '@', processEntities: false });
  const documents = files.flatMap((file) => {
    try {
      return [parser.parse(readBytes(file) ?? '', true) as Fields];
    } catch {
      return [];
    }
  });
  if (documents.length === 0) return undefined;
  const report: TestReport = { passed: [], failed: [] };
  for (const found of documents.flatMap((document) => testCases(document))) {
    const { test } = found;
    if ('skipped' in test) continue;
    // Some runners name tests by absolute path, and the checkout moves.
    const name = `${classOf(found)}${NAME_SEPARATOR}${test['@name'] ?? ''}`.replaceAll(root, '.');
    report['failure' in test || 'error' in test ? 'failed' : 'passed'].push(mask(name));
  }
  return report;
}
