import { digest } from '../../fs/digest.js';
import type { Printable } from '../../template/values.js';
import type { Page } from '../site.js';

// Lone surrogates, which no text decodes to.
const SLOT = '\udbff\ud800\udbff';

/** A built file, known by a digest before its bytes are at hand. */
export interface Sketch {
  signature: string;
  pieces(): Buffer[];
}

/** Renders a page with a slot for each post's HTML. An unchanged page is told by that alone, unread. */
export function sketchPage(page: Page): Sketch {
  const deferred = new Map<string, Printable>();
  const text = page.render((html) => {
    deferred.set(html.id, html);
    return SLOT + html.id + SLOT;
  });
  return {
    signature: digest(text),
    pieces: () =>
      text
        .split(SLOT)
        .map((part, index) => (index % 2 === 1 ? deferred.get(part)?.bytes : undefined) ?? Buffer.from(part)),
  };
}
