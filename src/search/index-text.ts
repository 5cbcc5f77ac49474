import { digest, DIGEST_LENGTH } from '../fs/digest.js';
import { TEXT_LEVELS, WEIGHTS } from './format.js';
import { scanTerms } from './scan-terms.js';
import { TermTable } from './term-table.js';

/** A result downloads one passage, so this trades a query's bytes against the number of files. */
const PASSAGE_BYTES = 8000;
const PASSAGE_OVERLAP = 60;
/** What a posting's two bytes can hold. */
const MAX_PASSAGES = 0x10000 / WEIGHTS.length;
/** BM25's constants. The usual length is fixed and not the site's mean, so that no post depends on another. */
const BM25 = { saturation: 1.2, lengthEffect: 0.6, usualWords: 800 };

export const HEADER_BYTES = DIGEST_LENGTH + 2;

/** One for all posts, since allocating its arrays costs as much as scanning a short post. */
const table = new TermTable(2048);

/**
 * A post's part of the search index, from its plain text alone, to be cached with its HTML. After a header (the
 * text's digest, and its number of passages), each term has a byte for its length, its UTF-8, and two bytes for its
 * level and the first passage that has it.
 */
export function indexText(text: string): Buffer {
  const bytes = Buffer.from(text);
  const textDigest = digest(bytes);
  const passages = splitPassages(bytes);
  table.clear();
  const counts: number[] = [];
  const firstPassages: number[] = [];
  let words = 0;
  passages.forEach((passage, index) => {
    // Passages may overlap, and scanning overwrites.
    const terms = scanTerms(passages.length > 1 ? Buffer.from(passage) : passage, table);
    while (counts.length < table.size) {
      counts.push(0);
      firstPassages.push(index);
    }
    for (const term of terms) counts[term]!++;
    words += terms.length;
  });

  const { saturation, lengthEffect, usualWords } = BM25;
  const damping = saturation * (1 - lengthEffect + (lengthEffect * words) / usualWords);
  const indexed = Buffer.allocUnsafe(HEADER_BYTES + table.byteLength + 3 * table.size);
  let at = indexed.writeUInt16LE(passages.length, indexed.write(textDigest, 'latin1'));
  for (let term = 0; term < table.size; term++) {
    const level = Math.floor((TEXT_LEVELS * counts[term]!) / (counts[term]! + damping));
    const value = firstPassages[term]! * WEIGHTS.length + level;
    indexed[at] = table.lengthOf(term);
    at = table.write(term, indexed, at + 1);
    indexed[at++] = value & 0xff;
    indexed[at++] = value >> 8;
  }
  return indexed;
}

/** What listing the index's files needs to know of a post's terms. */
export interface TermsHeader {
  textDigest: string;
  passages: number;
  size: number;
}

export function describeTerms(indexed: Buffer): TermsHeader {
  return {
    textDigest: indexed.toString('latin1', 0, DIGEST_LENGTH),
    passages: indexed.readUInt16LE(DIGEST_LENGTH),
    size: indexed.length,
  };
}

/** Even pieces, at least one, cut at a space. Where there is none, they overlap so that no term is lost. */
export function splitPassages(text: Buffer): Buffer[] {
  const count = Math.min(MAX_PASSAGES, Math.max(1, Math.ceil(text.length / PASSAGE_BYTES)));
  const passages: Buffer[] = [];
  let start = 0;
  for (let index = 1; index < count; index++) {
    const cut = Math.floor((index * text.length) / count);
    const space = text.subarray(cut, cut + 4 * PASSAGE_OVERLAP).indexOf(' ');
    passages.push(text.subarray(start, space === -1 ? characterStart(text, cut) : cut + space));
    start = space === -1 ? characterStart(text, cut - PASSAGE_OVERLAP) : cut + space + 1;
  }
  return [...passages, text.subarray(start)];
}

function characterStart(text: Buffer, offset: number): number {
  while ((text[offset]! & 0xc0) === 0x80) offset--;
  return offset;
}
