// The settings that loosen the guard. Where they may have come from someone else, they wait for a person.

import { remotesOf } from '../system/git/remotes';
import type { Approvable } from './approvals';
import { awaitingYes, unseen } from './approvals';
import type { Project } from './project';
import type { Settings } from './settings';
import { parseSettings } from './settings';

type Guarded = Pick<Settings, 'guard' | 'checkout'>;

export function guardItems({ guard, checkout }: Guarded): Approvable[] {
  const off = Object.entries(guard).flatMap(([name, level]) => (level === 'off' ? name : []));
  return [
    { label: 'the guard is off for', text: off.join(', '), needsYes: true },
    { label: 'agents may also write to', text: guard.writable.join(', '), needsYes: true },
    { label: 'agents may read, as no secrets', text: guard.publicFiles.join(', '), needsYes: true },
    { label: 'agents may delete, as a build makes it', text: checkout.keep.join(', ') },
  ].filter(({ text }) => text);
}

/** The guard's settings as they hold in this clone. */
export function approvedGuard(project: Project, settings: Guarded): { settings: Settings['guard']; keep: string[] } {
  const { guard, checkout } = settings;
  const items = guardItems(settings);
  const isWaiting = awaitingYes(project, items).length + unseen(project, items).length > 0;
  if (!isWaiting || remotesOf(project).length === 0) return { settings: guard, keep: checkout.keep };
  const stricter = Object.entries(guard).filter(
    ([name, level]) => level !== 'off' && !/^(writable|publicFiles)$/.test(name),
  );
  return { settings: { ...parseSettings('{}').guard, ...Object.fromEntries(stricter) }, keep: [] };
}
