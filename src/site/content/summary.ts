import { sharedBytes } from '../../files/shared-bytes.js';
import type { Body } from '../site.js';
import { excerptOf, plainText } from './plain-text.js';
import { measureReading, type Reading } from './reading.js';

/** What many pages ask about one post. */
export interface Summary extends Reading {
  excerpt: string;
  /** UTF-8, for the search index. */
  text: Buffer;
}

const known = new WeakMap<Body, Summary>();

export function summaryOf(body: Body): Summary {
  const earlier = known.get(body);
  if (earlier) return earlier;
  const html = body.html.toString();
  const text = plainText(html);
  // Through bytes, since a slice of a string keeps all of that string alive.
  const summary = {
    ...measureReading(text),
    excerpt: Buffer.from(excerptOf(html)).toString(),
    text: sharedBytes(text),
  };
  known.set(body, summary);
  return summary;
}
