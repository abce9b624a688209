import { homedir } from 'node:os';
import { join } from 'node:path';
import { isFields } from '../../system/collections';
import { skimText } from '../../system/files/decode';
import { parseJson } from '../../system/formats/json';

function settingIn(file: string): unknown {
  try {
    const data = parseJson(skimText(file) || '{}', file);
    return isFields(data) ? data.disableAllHooks : undefined;
  } catch {
    // The client skips a file that it cannot read.
    return undefined;
  }
}

/** The settings file that switches hooks off for a client started in `root`. The nearest one decides. */
export function fileThatDisablesHooks(root: string): string | undefined {
  const files = [
    join(root, '.claude', 'settings.local.json'),
    join(root, '.claude', 'settings.json'),
    join(process.env.CLAUDE_CONFIG_DIR ?? join(homedir(), '.claude'), 'settings.json'),
  ];
  const deciding = files.find((file) => typeof settingIn(file) === 'boolean');
  return deciding && settingIn(deciding) ? deciding : undefined;
}
