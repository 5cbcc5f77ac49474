import { isUtf8 } from 'node:buffer';
import { digest } from '../fs/digest.js';
import { withLineFeeds } from '../fs/read-text.js';
import { TalcError } from '../diagnostics/problem.js';
import { yamlFormat } from './formats/yaml.js';
import type { Outline, Prose } from './post.js';

const FENCE = Buffer.from('\n---');
const [DASH, LINE_FEED] = [0x2d, 0x0a];
export const INCLUDE_MARKERS = ['<include', '<block ', '</block '];
const MARKER_BYTES = INCLUDE_MARKERS.map((marker) => Buffer.from(marker));

interface Parts {
  /** The metadata, with its fences. */
  head: string;
  body: Buffer;
}

/**
 * The usual post: UTF-8 with a `---` block. Its body is read only if it is needed, which a cached one is not,
 * and is decoded afresh each time: as strings, a large site's text would cost more in garbage collection.
 */
export class StoredProse implements Prose {
  private constructor(
    readonly outline: Outline,
    private source: Parts | (() => Parts),
  ) {}

  /** Undefined for any other kind of file. */
  static of(bytes: Buffer, file: string): StoredProse | undefined {
    const parts = splitAtFence(bytes);
    const metadata = parts && yamlFormat.read(parts.head, file);
    if (!parts || metadata?.body !== '') return undefined;
    const { body } = parts;
    const mayInclude = body.includes(0x3c) && MARKER_BYTES.some((marker) => body.includes(marker));
    return new StoredProse({ entries: metadata.entries, digest: digest(body), mayInclude }, parts);
  }

  /** For a file that is known to be as it was when the outline was made. */
  static unread(outline: Outline, file: string, read: () => Buffer | undefined): StoredProse {
    return new StoredProse(outline, () => {
      const parts = splitAtFence(read() ?? Buffer.alloc(0));
      if (parts && digest(parts.body) === outline.digest) return parts;
      throw new TalcError({ file, message: 'changed during the build', remedy: 'Build again.' });
    });
  }

  get bodyBytes(): Buffer {
    return this.#parts().body;
  }

  get body(): string {
    return withLineFeeds(this.bodyBytes.toString());
  }

  get text(): string {
    return this.#parts().head + this.body;
  }

  #parts(): Parts {
    if (typeof this.source === 'function') this.source = this.source();
    return this.source;
  }
}

function splitAtFence(bytes: Buffer): Parts | undefined {
  const fence = bytes[0] === DASH && bytes[1] === DASH ? bytes.indexOf(FENCE) : -1;
  const start = fence === -1 ? 0 : bytes.indexOf(LINE_FEED, fence + 1) + 1;
  if (start === 0 || !isUtf8(bytes)) return undefined;
  const head = withLineFeeds(bytes.toString('utf8', 0, start));
  return head.startsWith('---\n') && head.endsWith('\n---\n')
    ? { head, body: bytes.subarray(start) }
    : undefined;
}
