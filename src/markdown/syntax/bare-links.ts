// GFM's links without brackets, with GitHub's reading of what its spec leaves open.
import type { Link } from 'mdast';
import { lengthOfUrl } from './cjk.js';
import { endOfMatchAt, matchAt } from './span.js';

const URL_START = /(?<![a-z])https?:\/\/(?![\s\p{P}\p{S}\p{Cc}])|(?<![^ \t\n(*_[\]~])(?=www\.[^])/iuy;
const USUAL_LENGTH = 200;
const WORD = /\S*/y;
const START_OF_WORD = new RegExp(`\\S{0,${USUAL_LENGTH * 2}}`, 'y');
/** Punctuation is no part of a URL if the URL would end with it. */
const TRAIL = /(?:[!"')*,.:;?_~]|&[a-zA-Z]+;|\](?![([]))*/y;
const AFTER_TRAIL = /[<\s]|\][([]|$/y;
const HOST_CHARACTERS = /(?:[^\s\p{P}\p{S}]|[-\u{10000}-\u{10ffff}])*/uy;
const PATH_PUNCTUATION = /[!"&'()*,.:;<?\]_~]/g;
const EMAIL = /(?<![\w+./-])[\w+.-]+@(?=((?:[\w-]|\.(?=[a-zA-Z\d]))+))\1/y;

/** The offset past a URL that begins with `http://`, `https://` or `www.` at `at`. */
export function findUrlEnd(text: string, at: number, cjk = false): number | undefined {
  const hostStart = endOfMatchAt(URL_START, text, at);
  if (hostStart === undefined) return undefined;
  // Text without spaces may hold many URLs, and reading to its end for each would take quadratic time.
  let length = measure(matchAt(START_OF_WORD, text, hostStart)?.[0] ?? '', cjk);
  if (length !== undefined && length > USUAL_LENGTH)
    length = measure(matchAt(WORD, text, hostStart)?.[0] ?? '', cjk);
  return length && hostStart + length;
}

/** The length of the host and the path that a word begins with. */
function measure(word: string, cjk: boolean): number | undefined {
  const candidate = cjk ? word.slice(0, lengthOfUrl(word)) : word;
  const hostEnd = findHostEnd(candidate);
  return hostEnd && findPathEnd(candidate, hostEnd);
}

/** The offset past a run of punctuation that the URL goes on after; undefined if the URL ends before it. */
function skipPunctuation(url: string, at: number): number | undefined {
  const end = endOfMatchAt(TRAIL, url, at) ?? at;
  return endOfMatchAt(AFTER_TRAIL, url, end) === undefined ? Math.max(end, at + 1) : undefined;
}

function findHostEnd(url: string): number | undefined {
  let at = 0;
  let checked = 0;
  for (;;) {
    at = endOfMatchAt(HOST_CHARACTERS, url, at) ?? at;
    if (url[at] !== '.' && url[at] !== '_') break;
    const next = at < checked ? checked : skipPunctuation(url, at);
    if (next === undefined) break;
    checked = next;
    at++;
  }
  const host = url.slice(0, at);
  const hasUnderscore = host.includes('_') && host.split('.').slice(-2).join('').includes('_');
  return host === '' || /^www$/i.test(host) || hasUnderscore ? undefined : at;
}

function findPathEnd(url: string, from: number): number {
  let openParentheses = 0;
  let checked = 0;
  for (let at = from; ; at++) {
    at = (endOfMatchAt(PATH_PUNCTUATION, url, at) ?? url.length + 1) - 1;
    if (at === url.length) return at;
    const isParenthesis = url[at] === '(' || (url[at] === ')' && openParentheses > 0);
    if (!isParenthesis && at >= checked) {
      const next = skipPunctuation(url, at);
      if (next === undefined) return at;
      checked = next;
    }
    if (url[at] === '(') openParentheses++;
    else if (url[at] === ')') openParentheses--;
  }
}

/** The offset past an e-mail address that begins at `at`. `npm@6.1.0` is none: it does not end in a letter. */
export function findEmailEnd(text: string, at: number): number | undefined {
  const [address = '', domain = ''] = matchAt(EMAIL, text, at) ?? [];
  return domain.includes('.') && /[a-zA-Z]$/.test(domain) ? at + address.length : undefined;
}

export function linkTo(address: string, scheme = /^www\./i.test(address) ? 'http://' : ''): Link {
  return { type: 'link', url: scheme + address, title: null, children: [{ type: 'text', value: address }] };
}
