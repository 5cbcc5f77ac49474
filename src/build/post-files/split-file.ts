import { isUtf8 } from 'node:buffer';
import { digest } from '../../fs/digest.js';
import { withLineFeeds } from '../../fs/read-text.js';

const FENCE = Buffer.from('\n---');
const DASH = 0x2d;
const LINE_FEED = 0x0a;

/** All that a build needs of a post's file while its HTML is in the cache. */
export interface FileFacts {
  /** The metadata, with its fences. */
  head: string;
  /** Of the body. */
  digest: string;
  /** Those that the body holds. */
  markers: string[];
}

/** Splits the usual post, UTF-8 with a `---` block, without decoding its body. Undefined for any other file. */
export function splitFile(file: Buffer, markers: string[]): { facts: FileFacts; body: Buffer } | undefined {
  const fence = file[0] === DASH && file[1] === DASH ? file.indexOf(FENCE) : -1;
  const start = fence === -1 ? 0 : file.indexOf(LINE_FEED, fence + 1) + 1;
  if (start === 0 || !isUtf8(file)) return undefined;
  const head = withLineFeeds(file.toString('utf8', 0, start));
  if (!head.startsWith('---\n') || !head.endsWith('\n---\n')) return undefined;
  const body = file.subarray(start);
  const found = markers.filter((marker) => body.includes(marker));
  return { facts: { head, digest: digest(body), markers: found }, body };
}
