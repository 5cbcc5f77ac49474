import { isUtf8 } from 'node:buffer';
import { withLineFeeds } from '../fs/read-text.js';
import type { Field } from './formats/format.js';
import { yamlFormat } from './formats/yaml.js';
import type { Prose } from './post.js';

const FENCE = Buffer.from('\n---');
const DASH = 0x2d;
const LINE_FEED = 0x0a;

/** Keeps its body as bytes. A cached post is then never decoded, and a large site's text stays out of the heap. */
class EncodedProse implements Prose {
  constructor(
    /** The metadata, with its fences. */
    private readonly head: string,
    readonly bodyBytes: Buffer,
  ) {}

  get body(): string {
    return withLineFeeds(this.bodyBytes.toString());
  }

  get text(): string {
    return this.head + this.body;
  }
}

/** Reads the usual post, UTF-8 with a `---` block, without decoding its body. Undefined for any other file. */
export function readEncoded(bytes: Buffer, file: string): { entries: Field[]; prose: Prose } | undefined {
  const fence = bytes[0] === DASH && bytes[1] === DASH ? bytes.indexOf(FENCE) : -1;
  const start = fence === -1 ? 0 : bytes.indexOf(LINE_FEED, fence + 1) + 1;
  if (start === 0 || !isUtf8(bytes)) return undefined;
  const head = withLineFeeds(bytes.toString('utf8', 0, start));
  const metadata =
    head.startsWith('---\n') && head.endsWith('\n---\n') ? yamlFormat.read(head, file) : undefined;
  if (metadata?.body !== '') return undefined;
  return { entries: metadata.entries, prose: new EncodedProse(head, bytes.subarray(start)) };
}
