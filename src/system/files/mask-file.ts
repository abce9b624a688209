import type { Mask } from '../text/secrets';
import { inspect, readEndOf, writeAtomic } from './files';

/** Far below the longest string that Node can hold. */
const LARGEST = 2 ** 27;

/** Rewrites a log if there is something to mask in it. Of a huge one only the end is kept. */
export function maskFile(path: string, mask: Mask): void {
  const size = inspect(path)?.size ?? 0;
  if (size === 0) return;
  const text = readEndOf(path, LARGEST);
  const masked = mask(text);
  if (masked !== text || size > LARGEST) writeAtomic(path, masked);
}
