import { excerptOf, plainText } from './plain-text.js';
import { measureReading, type Reading } from './reading.js';

/** What many pages ask about one post. */
export interface Summary extends Reading {
  excerpt: string;
  /** All of its words as a JSON string, for the search index. */
  textJson: Buffer;
}

/** Parts a summary from the HTML before it, in which Markdown leaves no such character. */
export const SUMMARY_MARK = '\0';

/** As text, so that it can travel with the HTML from a worker thread and into the cache. */
export function writeSummary(html: string): string {
  const text = plainText(html);
  return `${JSON.stringify({ ...measureReading(text), excerpt: excerptOf(html) })}\n${JSON.stringify(text)}`;
}

export function readSummary(bytes: Buffer): Summary {
  const end = bytes.indexOf('\n');
  return {
    ...(JSON.parse(bytes.toString('utf8', 0, end)) as Omit<Summary, 'textJson'>),
    textJson: bytes.subarray(end + 1),
  };
}
