import { isUtf8 } from 'node:buffer';
import { withLineFeeds } from '../fs/read-text.js';

const FENCE = Buffer.from('\n---');
const DASH = 0x2d;
const LINE_FEED = 0x0a;

/** The metadata and the undecoded body of the usual post, UTF-8 with a `---` block. Undefined for any other file. */
export function splitEncoded(file: Buffer): { head: string; bytes: Buffer } | undefined {
  const fence = file[0] === DASH && file[1] === DASH ? file.indexOf(FENCE) : -1;
  const start = fence === -1 ? 0 : file.indexOf(LINE_FEED, fence + 1) + 1;
  if (start === 0 || !isUtf8(file)) return undefined;
  const head = withLineFeeds(file.toString('utf8', 0, start));
  const hasFences = head.startsWith('---\n') && head.endsWith('\n---\n');
  return hasFences ? { head, bytes: file.subarray(start) } : undefined;
}
