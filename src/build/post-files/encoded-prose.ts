// What a build asks about a post's body. Each function takes any prose, and is quick for that of `PostFiles`.
import { INCLUDE_MARKERS } from '../../content/expand-includes.js';
import type { Prose } from '../../content/post.js';
import { lineAt } from '../../diagnostics/problem.js';
import { digest } from '../../fs/digest.js';
import { withLineFeeds } from '../../fs/read-text.js';
import { SHORTCODE_MARKERS } from '../../shortcodes/parse-shortcodes.js';
import type { FileFacts } from './split-file.js';

/** What every build looks for in every body. */
export const MARKERS = [...INCLUDE_MARKERS, ...SHORTCODE_MARKERS];

/** Prose whose body is decoded, and perhaps read, only if something asks for its text. */
export class EncodedProse implements Prose {
  #bytes?: Buffer;

  constructor(
    readonly facts: FileFacts,
    private readonly readBody: () => Buffer,
  ) {}

  get bytes(): Buffer {
    this.#bytes ??= this.readBody();
    return this.#bytes;
  }

  get body(): string {
    return withLineFeeds(this.bytes.toString());
  }

  get text(): string {
    return this.facts.head + this.body;
  }
}

export function bodyHas(prose: Prose, text: string): boolean {
  if (!(prose instanceof EncodedProse)) return prose.body.includes(text);
  return MARKERS.includes(text) ? prose.facts.markers.includes(text) : prose.bytes.includes(text);
}

/** In UTF-8, with any line ends. */
export function bodyBytes(prose: Prose): Buffer {
  return prose instanceof EncodedProse ? prose.bytes : Buffer.from(prose.body);
}

export function bodyDigest(prose: Prose): string {
  return prose instanceof EncodedProse ? prose.facts.digest : digest(prose.body);
}

export function linesAboveBody(prose: Prose): number {
  const head =
    prose instanceof EncodedProse
      ? prose.facts.head
      : prose.text.slice(0, prose.text.length - prose.body.length);
  return lineAt(head, Infinity) - 1;
}
