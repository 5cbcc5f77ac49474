import { digest } from '../fs/digest.js';
import { withLineFeeds } from '../fs/read-text.js';
import type { Field } from './formats/format.js';
import { yamlFormat } from './formats/yaml.js';
import type { EncodedText, Prose } from './post.js';
import { splitEncoded } from './split-encoded.js';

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
  const parts = splitEncoded(bytes);
  return parts && parseEncoded(new TextInMemory(parts.head, parts.bytes), file);
}

export function parseEncoded(
  text: EncodedText,
  file: string,
): { entries: Field[]; prose: Prose } | undefined {
  const metadata = yamlFormat.read(text.head, file);
  return metadata?.body === '' ? { entries: metadata.entries, prose: new EncodedProse(text) } : undefined;
}
