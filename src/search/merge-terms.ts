import { DIGITS, LEVEL, TEXT_LEVELS, WEIGHTS } from './format.js';
import { HEADER_BYTES } from './index-text.js';
import { scanTerms, tokenizer } from './scan-terms.js';
import { TermTable } from './term-table.js';

export interface IndexedPost {
  title: string;
  description?: string;
  tags: string[];
  /** What `indexText` made of its text. */
  terms: Buffer;
}

export interface MergedShard {
  /** See `Manifest.starts`. */
  start: string;
  terms: Buffer;
}

const DIGIT_BYTES = Buffer.from(DIGITS);
const COLON = 0x3a;
const COMMA = 0x2c;

/** Inverts the posts' terms into at most `shardCount` sorted ranges of about one size. */
export function mergeTerms(posts: IndexedPost[], shardCount: number): MergedShard[] {
  const postings = new Postings(posts.reduce((sum, { terms }) => sum + terms.length, 0) >> 3);
  for (const post of posts) postings.addPost(post);
  return splitShards(postings.write(), shardCount);
}

/** Every pair of a term and a post, in the order of the posts. Typed arrays, as a large site has millions. */
class Postings {
  readonly #table = new TermTable(4096);
  #terms: Int32Array;
  #values: Int32Array;
  #count = 0;
  /** For each term, its newest posting plus one. */
  #newest: Int32Array = new Int32Array(4096);
  /** For each post, the end of its postings. */
  readonly #ends: number[] = [];

  constructor(expected: number) {
    this.#terms = new Int32Array(expected);
    this.#values = new Int32Array(expected);
  }

  addPost({ title, description, tags, terms }: IndexedPost): void {
    const table = this.#table;
    for (let at = HEADER_BYTES; at < terms.length;) {
      const end = at + 1 + terms[at]!;
      this.#push(table.add(terms, at + 1, end), terms[end]! | (terms[end + 1]! << 8));
      at = end + 2;
    }
    for (const term of new Set(scanTerms(Buffer.from(description ?? ''), table))) {
      const isFrequent = this.#levelOf(term) >= TEXT_LEVELS / 2;
      this.#setLevel(term, isFrequent ? LEVEL.descriptionAndText : LEVEL.description);
    }
    for (const term of scanTerms(Buffer.from(tags.join(' ')), table)) this.#setLevel(term, LEVEL.tag);
    const titleTerms = scanTerms(Buffer.from(title), table);
    const level =
      titleTerms.length <= 3 ? LEVEL.shortTitle : titleTerms.length <= 7 ? LEVEL.title : LEVEL.longTitle;
    for (const term of titleTerms) this.#setLevel(term, level);
    const wholeTitle = Buffer.from(tokenizer.titleTerm(title));
    this.#push(table.add(wholeTitle, 0, wholeTitle.length), 0);
    this.#ends.push(this.#count);
  }

  /** All terms in order, as a shard holds them. */
  write(): Buffer {
    const table = this.#table;
    // First the size of each term's postings, and then the offset at which its next posting goes.
    const offsets = new Int32Array(table.size);
    this.#forEach((term, step, value) => (offsets[term]! += digitCount(step) + digitCount(value)));
    const text = Buffer.allocUnsafe(offsets.reduce((sum, size) => sum + size + 2, table.byteLength));
    let at = 0;
    for (const term of table.sorted()) {
      const size = offsets[term]!;
      at = table.write(term, text, at);
      text[at++] = COLON;
      offsets[term] = at;
      at += size;
      text[at++] = COMMA;
    }
    this.#forEach((term, step, value) => {
      offsets[term] = writeNumber(value, text, writeNumber(step, text, offsets[term]!));
    });
    return text;
  }

  #forEach(visit: (term: number, step: number, value: number) => void): void {
    const previousPosts = new Int32Array(this.#table.size);
    const terms = this.#terms;
    const values = this.#values;
    let posting = 0;
    for (let post = 0; post < this.#ends.length; post++) {
      for (const end = this.#ends[post]!; posting < end; posting++) {
        const term = terms[posting]!;
        visit(term, post - previousPosts[term]!, values[posting]!);
        previousPosts[term] = post;
      }
    }
  }

  #push(term: number, value: number): void {
    if (this.#count === this.#terms.length) {
      this.#terms = enlarged(this.#terms, this.#count);
      this.#values = enlarged(this.#values, this.#count);
    }
    if (term >= this.#newest.length) this.#newest = enlarged(this.#newest, term);
    this.#terms[this.#count] = term;
    this.#values[this.#count] = value;
    this.#newest[term] = ++this.#count;
  }

  /** The term's level in the post that is being added, or -1. */
  #levelOf(term: number): number {
    const posting = (this.#newest[term] ?? 0) - 1;
    return posting < (this.#ends.at(-1) ?? 0) ? -1 : this.#values[posting]! % WEIGHTS.length;
  }

  #setLevel(term: number, level: number): void {
    const current = this.#levelOf(term);
    if (current === -1) this.#push(term, level);
    else this.#values[this.#newest[term]! - 1]! += level - current;
  }
}

function enlarged(numbers: Int32Array, index: number): Int32Array {
  const larger = new Int32Array(2 * index + 1);
  larger.set(numbers);
  return larger;
}

function digitCount(number: number): number {
  return number < 32 ? 1 : 1 + digitCount(number >> 5);
}

function writeNumber(number: number, target: Buffer, offset: number): number {
  for (; number >= 32; number >>= 5) target[offset++] = DIGIT_BYTES[32 + (number & 31)]!;
  target[offset] = DIGIT_BYTES[number]!;
  return offset + 1;
}

function splitShards(text: Buffer, count: number): MergedShard[] {
  const termAt = (offset: number): string => text.toString('utf8', offset, text.indexOf(COLON, offset));
  const shards: MergedShard[] = [];
  for (let at = 0; at < text.length;) {
    const cut = at + Math.ceil((text.length - at) / (count - shards.length));
    // The term that crosses the cut goes to the side that has more of it, so a common word brings few others along.
    const before = text.lastIndexOf(COMMA, cut - 1) + 1;
    const after = text.indexOf(COMMA, cut - 1) + 1;
    const end = before > at && cut - before < after - cut ? before : after;
    const start = at === 0 ? '' : shortestAfter(termAt(text.lastIndexOf(COMMA, at - 2) + 1), termAt(at));
    shards.push({ start, terms: text.subarray(at, end) });
    at = end;
  }
  return shards;
}

/** The shortest beginning of `term` that sorts after `previous`. */
function shortestAfter(previous: string, term: string): string {
  let start = '';
  for (const character of term) {
    start += character;
    if (!previous.startsWith(start)) break;
  }
  return start;
}
