import { decodeHTMLAttribute } from 'entities/decode';
import type { Attribute, Span } from './read-html.js';

/** The span is that of the URL as written. */
export interface UrlSpan extends Span {
  /** With its entities decoded, and its percent-encoding as written. */
  url: string;
}

const LINKING_TAGS = new Set(
  'a area img image source video audio track iframe link script object embed'.split(' '),
);
const URL_ATTRIBUTES = new Set(['href', 'src', 'poster', 'data']);
const CSS_URL =
  /\/\*[^]*?(?:\*\/|$)|\burl\(\s*(?:("|'|&quot;|&#0?39;|&#x2[27];)([^\n]{0,2000}?)\1|([^\s"'()]{1,2000}))\s*\)/dgi;

/** The URLs in an attribute's value. `html` is the text that the attribute's span refers to. */
export function urlsInAttribute(html: string, tag: string, attribute: Attribute): UrlSpan[] {
  const { name, value, start, end } = attribute;
  if (value === '') return [];
  if (name === 'style') return urlsInCss(html.slice(start, end), start).map(withEntitiesDecoded);
  if (!LINKING_TAGS.has(tag)) return [];
  if (name === 'srcset') return urlsInSrcset(html.slice(start, end), start).map(withEntitiesDecoded);
  return URL_ATTRIBUTES.has(name) ? [{ url: value.trim(), start, end }] : [];
}

function withEntitiesDecoded(found: UrlSpan): UrlSpan {
  return { ...found, url: decodeHTMLAttribute(found.url) };
}

export function urlsInCss(css: string, offset: number): UrlSpan[] {
  return [...css.matchAll(CSS_URL)].flatMap((match) => {
    const [start, end] = match.indices?.[2] ?? match.indices?.[3] ?? [0, 0];
    return start === end ? [] : [{ url: css.slice(start, end), start: offset + start, end: offset + end }];
  });
}

/** As in the HTML standard: a URL runs to the next space, so only a comma at its end ends the candidate. */
function urlsInSrcset(srcset: string, offset: number): UrlSpan[] {
  const found: UrlSpan[] = [];
  const nextUrl = /[^\s,]\S*/g;
  for (let match = nextUrl.exec(srcset); match; match = nextUrl.exec(srcset)) {
    let url = match[0];
    const hasDescriptor = !url.endsWith(',');
    while (url.endsWith(',')) url = url.slice(0, -1);
    found.push({ url, start: offset + match.index, end: offset + match.index + url.length });
    if (hasDescriptor) nextUrl.lastIndex = srcset.indexOf(',', nextUrl.lastIndex) + 1 || srcset.length;
  }
  return found;
}
