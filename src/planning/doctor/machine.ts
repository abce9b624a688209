import { join } from 'node:path';
import { version as ownVersion } from '../../../package.json';
import { readCache } from '../../system/files/files';
import { git } from '../../system/git/git';
import { hasIdentity, NO_IDENTITY } from '../../system/git/write';
import { whyUnconfined } from '../../system/process/confine';
import { findProgram, launcher, packageOf, shadowingProgram } from '../../system/process/programs';
import { type Diagnosis, diagnose } from './diagnosis';

const TESTED_CLIENT = '2.1.353';

const isOlder = (version: string, least: string): boolean => version.localeCompare(least, 'en', { numeric: true }) < 0;
const versionIn = (text: string): string => /\d+\.\d+\.\d+/.exec(text)?.[0] ?? '0';

export function diagnoseMachine(clientVersionText: (program: string) => string): Diagnosis[] {
  return [
    ...diagnose('node', 'fail', () => ({
      faults: [isOlder(process.versions.node, '20') && `Node ${process.version} is older than 20.`],
      fine: process.version,
    })),
    ...diagnose('git', 'fail', () => {
      const version = versionIn(git('.', ['--version']));
      return {
        faults: [isOlder(version, '2.31') && `git ${version} is older than 2.31.`, !hasIdentity('.') && NO_IDENTITY],
        fine: `${version}, with an identity`,
      };
    }),
    ...diagnose('claude', 'warn', () => {
      const program = findProgram('claude');
      const version = program && versionIn(clientVersionText(program));
      const old =
        version &&
        isOlder(version, TESTED_CLIENT) &&
        `Claude Code ${version} is older than ${TESTED_CLIENT}, with which harness is tested.`;
      return {
        faults: [!program && 'Claude Code is not on PATH; harness run needs it.', old || undefined],
        fine: version ?? '',
      };
    }),
    ...diagnose('confine', 'warn', () => {
      const obstacle = whyUnconfined();
      const loss = 'so checks and gates are not tried on broken code, and tasks go to review instead';
      return { faults: [obstacle && `${obstacle}, ${loss}.`], fine: 'broken code can be confined' };
    }),
    ...diagnose('PATH', 'warn', () => {
      const other = shadowingProgram();
      const copy = packageOf(findProgram('harness') ?? launcher());
      const theirs = copy && readCache<{ version: string }>(join(copy, 'package.json'))?.version;
      const faults = [
        other && `Another program called harness shadows this one: ${other}. This one is ${launcher()}`,
        theirs &&
          theirs !== ownVersion &&
          `The harness on PATH is version ${theirs}, and this one is ${ownVersion}. Update ${copy}`,
      ];
      return { faults, fine: 'nothing shadows harness' };
    }),
  ];
}
