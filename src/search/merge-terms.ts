import { LEVEL, TEXT_LEVELS, WEIGHTS } from './format.js';
import { HEADER_BYTES, type TermsHeader } from './index-text.js';
import { scanTerms, tokenizer } from './scan-terms.js';
import { COLON, COMMA, digitCount, writeNumber } from './term-list.js';
import { TermTable } from './term-table.js';

export interface IndexedPost {
  title: string;
  description?: string;
  tags: string[];
  /** What `indexText` made of its text. */
  terms(): Buffer;
  header: TermsHeader;
}

/** Inverts the posts' terms into a term list. A gap among the posts keeps its number, and has no terms. */
export function mergeTerms(posts: (IndexedPost | undefined)[]): Buffer {
  const postings = new Postings(posts.reduce((sum, post) => sum + (post?.header.size ?? 0), 0) >> 3);
  for (const post of posts) {
    if (post) postings.addTerms(post);
    postings.endPost();
  }
  return postings.write();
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

  addTerms(post: IndexedPost): void {
    const { title, description, tags } = post;
    const terms = post.terms();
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
  }

  endPost(): void {
    this.#ends.push(this.#count);
  }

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
