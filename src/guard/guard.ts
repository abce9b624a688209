import { resolve } from 'node:path';
import type { Invocation } from '../system/shell/invocation';
import { invocationsOf } from '../system/shell/walk';
import { lines } from '../system/text';
import { fileHazards } from './file-commands';
import { gitDiscards } from './git-discards';
import { gitHistoryHazards } from './git-history';
import { listingOutput, translateFind } from './listings';
import { translateOneLiner, translatePowerShell } from './other-languages';
import { type Hazard, type Scene, touchingSecrets } from './scene';
import { secretHazards } from './secret-access';
import { systemHazards } from './system-commands';

export function readCommand(scene: Scene, command: string, cwd: string, tool = 'Bash'): Invocation[] {
  return invocationsOf(tool === 'PowerShell' ? translatePowerShell(command) : command, cwd, {
    outputOf: (call) => listingOutput(scene, call),
    translate: (call) => translateFind(scene, call) ?? translateOneLiner(call),
  });
}

function active(scene: Scene, hazards: readonly Hazard[]): Hazard[] {
  return [
    ...new Map(
      hazards.filter((hazard) => scene.settings[hazard.class] !== 'off').map((hazard) => [hazard.loss, hazard]),
    ).values(),
  ];
}

/** What these calls would destroy for good. Git is asked only about a call that could. */
export function commandHazards(scene: Scene, calls: readonly Invocation[]): Hazard[] {
  const hazards: Hazard[] = [];
  const earlier: Invocation[] = [];
  for (const call of calls) {
    hazards.push(
      ...active(scene, [
        ...fileHazards(scene, call),
        ...gitDiscards(scene, call),
        ...gitHistoryHazards(scene, call),
        ...systemHazards(call, earlier),
        ...secretHazards(scene, call),
      ]),
    );
    if (hazards.length >= 3) break;
    if (call.name === 'curl' || call.name === 'wget') earlier.push(call);
  }
  return active(scene, hazards);
}

/** For any tool but a shell, the guard looks only at the files that it names. */
export function toolHazards(scene: Scene, paths: readonly string[], cwd: string): Hazard[] {
  return active(
    scene,
    touchingSecrets(
      scene,
      paths.map((path) => resolve(cwd, path)),
    ),
  );
}

export function explainHazards(hazards: readonly Hazard[]): string {
  return lines(
    ...hazards
      .slice(0, 3)
      .map((hazard) => `harness guard (${hazard.class}): this would ${hazard.loss}. ${hazard.safer}`),
  );
}
