import { isUtf8 } from 'node:buffer';
import { digest } from '../fs/digest.js';
import { withLineFeeds } from '../fs/read-text.js';
import type { Field } from './formats/format.js';
import { yamlFormat } from './formats/yaml.js';
import type { EncodedText, Prose } from './post.js';

const FENCE = Buffer.from('\n---');
const DASH = 0x2d;
const LINE_FEED = 0x0a;

/** Keeps its body as bytes. A cached post is then never decoded, and a large site's text stays out of the heap. */
class EncodedProse implements Prose {
  constructor(readonly encoded: EncodedText) {}

  get body(): string {
    return withLineFeeds(this.encoded.bytes.toString());
  }

  get text(): string {
    return this.encoded.head + this.body;
  }
}

class TextInMemory implements EncodedText {
  #digest?: string;
  readonly #lacks: string[] = [];

  constructor(
    readonly head: string,
    readonly bytes: Buffer,
  ) {}

  get digest(): string {
    return (this.#digest ??= digest(this.bytes));
  }

  has(text: string): boolean {
    // A preview asks the same of every post after each save.
    if (this.#lacks.includes(text)) return false;
    const isFound = this.bytes.includes(text);
    if (!isFound) this.#lacks.push(text);
    return isFound;
  }
}

/** Reads the usual post, UTF-8 with a `---` block, without decoding its body. Undefined for any other file. */
export function readEncoded(bytes: Buffer, file: string): { entries: Field[]; prose: Prose } | undefined {
  const fence = bytes[0] === DASH && bytes[1] === DASH ? bytes.indexOf(FENCE) : -1;
  const start = fence === -1 ? 0 : bytes.indexOf(LINE_FEED, fence + 1) + 1;
  if (start === 0 || !isUtf8(bytes)) return undefined;
  const head = withLineFeeds(bytes.toString('utf8', 0, start));
  const hasFences = head.startsWith('---\n') && head.endsWith('\n---\n');
  return hasFences ? parseEncoded(new TextInMemory(head, bytes.subarray(start)), file) : undefined;
}

export function parseEncoded(
  text: EncodedText,
  file: string,
): { entries: Field[]; prose: Prose } | undefined {
  const metadata = yamlFormat.read(text.head, file);
  return metadata?.body === '' ? { entries: metadata.entries, prose: new EncodedProse(text) } : undefined;
}
