import { chromium } from 'playwright-core';
import { findProgram } from '../../src/system/process/programs';

export function launchChromium() {
  const executablePath =
    process.env.CHROMIUM ??
    ['chromium', 'chromium-browser', 'google-chrome'].map((name) => findProgram(name)).find(Boolean);
  if (!executablePath) throw new Error('Chromium is not on PATH. Install it, or set CHROMIUM to the program.');
  return chromium.launch({ executablePath, args: ['--disable-quic', '--disable-gpu'] });
}
