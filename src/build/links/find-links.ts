import { decodeEntities } from '../../markdown/plain-text.js';

export interface FoundLink {
  tag: string;
  /** Entities decoded; percent-encoding as written. */
  url: string;
  start: number;
  end: number;
  /** The whole opening tag, and the offset at which a new attribute can go. */
  markup: string;
  attributesEnd: number;
  isMain: boolean;
}

const TAG =
  /<!--[^]*?(?:-->|$)|<(a|img|source|video|audio|track|iframe|link|script|object|embed)\s(?:[^<>"']+(?=[>"'])|"[^"]*"|'[^']*')*>/gi;
const ATTRIBUTE = /\s([\w:-]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"'>]+))/dg;
const PLAIN_WEB_LINK = /^<a href="https?:[^"]*">$/;
const URL_ATTRIBUTE = /^(href|src|poster|data|srcset)$/i;

/** The URLs in the tags of some HTML. Code is escaped there, so nothing in code is found. */
export function findLinks(html: string, withWebLinks = false): FoundLink[] {
  const found: FoundLink[] = [];
  const tags = new RegExp(TAG);
  for (let match = tags.exec(html); match; match = tags.exec(html)) {
    const { 0: markup, index } = match;
    const tag = match[1]?.toLowerCase();
    if (!tag || (!withWebLinks && PLAIN_WEB_LINK.test(markup))) continue;
    const attributesEnd =
      index + markup.slice(0, /["'\s]\/>$/.test(markup.slice(-3)) ? -2 : -1).trimEnd().length;
    for (const attribute of markup.matchAll(ATTRIBUTE)) {
      const name = attribute[1]?.toLowerCase() ?? '';
      if (!URL_ATTRIBUTE.test(name)) continue;
      const value = attribute[2] ?? attribute[3] ?? attribute[4] ?? '';
      const offset =
        index + ((attribute.indices?.[2] ?? attribute.indices?.[3] ?? attribute.indices?.[4])?.[0] ?? 0);
      for (const { 1: written = '', 0: whole, index: at } of value.matchAll(
        name === 'srcset' && !value.includes('data:') ? /(?:^|,)\s*([^\s,]+)/g : /^(.+)/gs,
      )) {
        const end = offset + at + whole.length;
        found.push({
          tag,
          url: decodeEntities(written),
          start: end - written.length,
          end,
          markup,
          attributesEnd,
          isMain: name === 'src' || name === 'href',
        });
      }
    }
    if (tag === 'script') tags.lastIndex = Math.max(tags.lastIndex, html.indexOf('</script>', index));
  }
  return found;
}

/** A URL's path, and the query and fragment after it. */
export function splitUrl(url: string): [path: string, suffix: string] {
  const end = url.search(/[?#]|$/);
  return [url.slice(0, end), url.slice(end)];
}
