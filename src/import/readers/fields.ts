import { decodeHTMLStrict } from 'entities';
import { parseDate } from '../../content/parse-date.js';
import type { PostDate } from '../../content/time-zone.js';
import { TalcError } from '../../diagnostics/problem.js';
import { parseHtml, plainText } from '../convert/tree.js';

export function oneLine(text: string): string {
  return text
    .replace(/[\t\n\r \u2028\u2029]+/g, ' ')
    .replace(/[\p{Cc}\uFFFE\uFFFF]/gu, '')
    .trim();
}

/** For text in which a platform leaves entities, but no tags. */
export function decoded(text: string): string {
  return oneLine(decodeHTMLStrict(text));
}

export function textOfHtml(html: string): string {
  return html.includes('<') ? oneLine(plainText(parseHtml(html))) : decoded(html);
}

/** A title may hold markup, as in `<em>Dune</em>`, or only look as if it did, as in `Vec<T>`. */
export function textOfTitle(title: string): string {
  return title.includes('</') || title.includes('<br') ? textOfHtml(title) : decoded(title);
}

/** Names, less any e-mail address: platforms use one as a login, and RSS asks for `address (Name)`. */
export function authorNames(names: string[]): string[] {
  const withoutAddress = (name: string): string =>
    name
      .split(' ')
      .filter((word) => !/.@.+\../.test(word))
      .join(' ')
      .replace(/^\((.*)\)$/, '$1');
  return distinct(names.map((name) => withoutAddress(oneLine(name))));
}

export function distinct(names: string[]): string[] {
  return [...new Set(names.filter(Boolean))];
}

/** Undefined for a date that is missing or unreadable; the report names a live post that has none. */
export function readDate(text: string): PostDate | undefined {
  if (text === '' || text.startsWith('0000')) return undefined;
  if (/^\d{12,13}$/.test(text)) return { instant: Number(text), offset: 0 };
  try {
    return parseDate(text, undefined, { key: 'date' });
  } catch (error) {
    if (!(error instanceof TalcError)) throw error;
    // RSS also allows two-digit years and American zone names, which only Date knows.
    const instant = /\d\d:\d\d.* [A-Z+-]\w+$/.test(text) ? Date.parse(text) : NaN;
    return Number.isNaN(instant) ? undefined : { instant, offset: 0 };
  }
}
