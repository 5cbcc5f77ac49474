import { UNKNOWN_SITE } from './exported-blog.js';

export function parseUrl(url: string | undefined, base?: string): URL | undefined {
  return url !== undefined && URL.canParse(url, base) ? new URL(url, base) : undefined;
}

/** Undefined for all but http and https. */
export function parseWebUrl(url: string | undefined, base?: string): URL | undefined {
  const parsed = parseUrl(url, base);
  return parsed && /^https?:$/.test(parsed.protocol) ? parsed : undefined;
}

export function hostOf(url: URL): string {
  return url.host.replace(/^www\./, '');
}

export function isOnUnknownSite(url: string): boolean {
  return url.startsWith(`${UNKNOWN_SITE}/`);
}

/** A URL as it is written into a post. */
export function withoutUnknownSite(url: string): string {
  return isOnUnknownSite(url) ? url.slice(UNKNOWN_SITE.length) : url;
}

/** WordPress cuts a long slug in the middle of a character, so each run of escapes is decoded as far as it goes. */
export function decodePercents(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (run) =>
    Buffer.from(run.replaceAll('%', ''), 'hex').toString().replaceAll('\uFFFD', ''),
  );
}

export function lastSegment(url: URL | undefined): string {
  return decodePercents(url?.pathname.split('/').findLast(Boolean) ?? '');
}
