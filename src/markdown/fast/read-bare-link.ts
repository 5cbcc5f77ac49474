import { unsure } from './unsure.js';

// A host, a path of the characters that never end a bare URL, and the punctuation that GFM leaves outside it.
const BARE_URL =
  /((?:https?:\/\/|www\.)[a-z\d]+(?:[.-]+[a-z\d]+)*(?:[:/?#][\w./?#=%+&:@,-]*[a-z\d/=#%+-]|\/)?)[.,:!?)*_]*(?![^ \n])/iy;

export function readBareUrl(source: string, start: number): string {
  BARE_URL.lastIndex = start;
  return BARE_URL.exec(source)?.[1] ?? unsure();
}

const MAILBOX = /(?<![^ \n(])[a-z\d][a-z\d.+-]*$/i;
const DOMAIN = /@(?:[a-z\d]+[.-])*[a-z\d]+\.[a-z]+(?=[.,:;!?)]*(?![^ \n]))/iy;
const LONGEST_MAILBOX = 64;

/** The stretch of a plain e-mail address around its `@`. */
export function readEmail(source: string, at: number): [start: number, end: number] {
  const mailbox = MAILBOX.exec(source.slice(Math.max(0, at - LONGEST_MAILBOX), at))?.[0];
  DOMAIN.lastIndex = at;
  return mailbox && mailbox.length < LONGEST_MAILBOX && DOMAIN.test(source)
    ? [at - mailbox.length, DOMAIN.lastIndex]
    : unsure();
}
