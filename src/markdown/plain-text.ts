import { findPlaceholders } from '../html/placeholders.js';

const UNSEEN =
  /<(?:!--[^]*?(?:-->|$)|(script|style|annotation)\b[^]*?(?:<\/\1>|$)|sup><a href="#user-content-fn-.*?<\/sup>|h2 class="sr-only".*?<\/h2>|a href="#user-content-fnref-.*?<\/a>)/g;
const BREAK = /<\/?(?:br|div|dt|dd|figcaption|summary)\b[^<>]*>/g;
const TAG = /<\/?[a-zA-Z][^<>]*>/g;
const NAMED: Record<string, string> = {
  amp: '&',
  lt: '<',
  gt: '>',
  quot: '"',
  apos: "'",
  nbsp: '\u00a0',
  mdash: '—',
  ndash: '–',
  hellip: '…',
  copy: '©',
  lsquo: '‘',
  rsquo: '’',
  ldquo: '“',
  rdquo: '”',
};

/** Markdown's own entities arrive decoded. These are the ones that the writers of HTML put back, or raw HTML has. */
export function decodeEntities(html: string): string {
  if (!html.includes('&')) return html;
  return html.replace(
    /&(?:#x([\da-f]{1,5})|#(\d{1,6})|([a-z]+));/gi,
    (whole, hex?: string, decimal?: string, name?: string) =>
      name
        ? Object.hasOwn(NAMED, name)
          ? (NAMED[name] as string)
          : whole
        : String.fromCodePoint(hex ? parseInt(hex, 16) : Number(decimal)),
  );
}

/** What a reader sees of some HTML, on one line. */
export function plainText(html: string): string {
  const text = decodeEntities(html.replace(UNSEEN, '').replace(BREAK, ' ').replace(TAG, ''));
  let [spelled, taken] = ['', 0];
  for (const { kind, target, start, end } of findPlaceholders(text)) {
    spelled += text.slice(taken, start) + (kind === 'embed' ? '' : target.replace(/^.*\|/, ''));
    taken = end;
  }
  return (spelled + text.slice(taken)).replace(/[\n\t]\s*| \s+/g, ' ').trim();
}

const EXCERPT_LENGTH = 200;

/** The text above `<!--more-->`, or else the first paragraph with words in it, cut short at a word. */
export function excerptOf(html: string): string {
  const more = html.search(/<!--\s*more\s*-->/i);
  if (more !== -1) return plainText(html.slice(0, more));
  for (const [paragraph] of html.matchAll(/<p>[^]*?(?:<\/p>|$)/g)) {
    const text = plainText(paragraph);
    if (text.length > EXCERPT_LENGTH)
      return `${text.slice(0, EXCERPT_LENGTH).replace(/[,;:]? \S{0,30}$|[\ud800-\udbff]$/, '')}…`;
    if (text) return text;
  }
  return '';
}
