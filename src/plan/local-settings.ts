// The only ignored files of the user's that a checkout gets without being told to.

import { basename, join } from 'node:path';
import { inspect, realPath } from '../system/files/files';

const LOCAL_SETTINGS =
  /\.(flask)?env$|^\.env(\..*|rc)$|^\.(npmrc|yarnrc.*|dev\.vars|nvmrc|[a-z]+-versions?)$|\.local(\.|$)|^local[._](properties|settings)/;

/** These folders are harness's and Claude Code's, and hold nothing that a gate needs. */
export function isOfTheTools(path: string): boolean {
  return /(^|\/)\.(harness|claude|git)(\/|$)/.test(path);
}

export function isLocalSetting(path: string): boolean {
  return LOCAL_SETTINGS.test(basename(path)) && !isOfTheTools(path);
}

/** Those of a tree's ignored paths that are local settings. */
export function localSettingsAmong(top: string, ignored: readonly string[]): string[] {
  return ignored.filter((path) => isLocalSetting(path) && inspect(realPath(join(top, path)))?.isFile());
}
