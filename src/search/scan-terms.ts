import type { TermTable } from './term-table.js';
import { Tokenizer } from './tokenizer.js';

const SEPARATOR = 0;
const PLAIN = 1;
/** A byte whose meaning depends on its neighbours, which only the tokenizer can tell. */
const SPECIAL = 2;
const DOT = 0x2e;
const SPACE = 0x20;

const KINDS = new Uint8Array(256).map((_, byte) => {
  if (byte >= 0x80 || "'.+#".includes(String.fromCharCode(byte))) return SPECIAL;
  return /[a-z\d]/i.test(String.fromCharCode(byte)) ? PLAIN : SEPARATOR;
});

export const tokenizer = new Tokenizer();

/**
 * Adds the terms of `Tokenizer.textTerms` to a table, in another order, and returns their numbers, with repeats.
 * Plain ASCII words, which are most, never become strings. `text` is overwritten.
 */
export function scanTerms(text: Buffer, table: TermTable): number[] {
  const terms: number[] = [];
  let specialEnd = 0;
  for (let at = 0; at < text.length; at++) {
    const start = at;
    let firstSpecial = -1;
    for (; at < text.length; at++) {
      const byte = text[at]!;
      const kind = KINDS[byte];
      if (kind === SEPARATOR) break;
      // Setting this bit makes a letter lower case, and leaves a digit as it is.
      if (kind === PLAIN) text[at] = byte | 0x20;
      else if (firstSpecial === -1) firstSpecial = at;
    }
    const endsSentence = firstSpecial === at - 1 && text[firstSpecial] === DOT;
    if (firstSpecial === -1 || endsSentence) {
      const end = Math.min(endsSentence ? at - 1 : at, start + tokenizer.maxLength);
      if (end > start) terms.push(table.add(text, start, end));
    } else {
      // The other words are gathered at the front of the buffer, for one call of the tokenizer.
      for (let from = start; from < at; from++) text[specialEnd++] = text[from]!;
      if (specialEnd < text.length) text[specialEnd++] = SPACE;
    }
  }
  if (specialEnd === 0) return terms;

  const spaced = Buffer.from(tokenizer.textTerms(text.toString('utf8', 0, specialEnd)).join(' '));
  for (let at = 0; at < spaced.length; at++) {
    const start = at;
    while (at < spaced.length && spaced[at] !== SPACE) at++;
    terms.push(table.add(spaced, start, at));
  }
  return terms;
}
