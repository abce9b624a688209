import { chromium } from 'playwright-core';
import { findChromium } from '../../tools/find-chromium.mjs';

export function launchChromium() {
  const found = findChromium();
  if (!found) throw new Error('There is no Chromium. npm test installs one; or set CHROMIUM to the program.');
  return chromium.launch({ ...found, args: ['--disable-quic', '--disable-gpu'] });
}
