/**
 * Numbers terms in the order in which they are first seen. It works on UTF-8 bytes, as a Map would need a string
 * for each of the millions of words of a large site.
 */
export class TermTable {
  size = 0;
  /** All terms, end to end. */
  #bytes: Uint8Array;
  /** Where each term starts in `#bytes`, and where the last one ends. */
  #starts: Int32Array;
  /** Pairs of a hash and a term's number plus one, with linear probing; at most half of them are in use. */
  #slots: Int32Array;

  /** The table grows past `capacity`, which must be a power of two. */
  constructor(capacity: number) {
    this.#bytes = new Uint8Array(capacity * 8);
    this.#starts = new Int32Array(capacity + 1);
    this.#slots = new Int32Array(capacity * 4);
  }

  get byteLength(): number {
    return this.#starts[this.size]!;
  }

  clear(): void {
    this.size = 0;
    this.#slots.fill(0);
  }

  /** The number of the term in `source` from `start` to `end`. */
  add(source: Uint8Array, start: number, end: number): number {
    let hash = 0x811c9dc5 | 0;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ source[at]!, 0x01000193);
    hash ^= hash >>> 15;
    const slots = this.#slots;
    const mask = slots.length - 2;
    let slot = hash & mask;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      const term = slots[slot + 1]! - 1;
      if (slots[slot] === hash && this.#equals(term, source, start, end)) return term;
    }
    slots[slot] = hash;
    slots[slot + 1] = this.size + 1;
    this.#append(source, start, end);
    return this.size - 1;
  }

  lengthOf(term: number): number {
    return this.#starts[term + 1]! - this.#starts[term]!;
  }

  /** Copies a term into `target`, and returns the offset after it. */
  write(term: number, target: Uint8Array, offset: number): number {
    const bytes = this.#bytes;
    const end = this.#starts[term + 1]!;
    for (let at = this.#starts[term]!; at < end; at++) target[offset++] = bytes[at]!;
    return offset;
  }

  /** The numbers of all terms, in the order of their bytes. */
  sorted(): Int32Array {
    const terms = new Int32Array(this.size).map((_, term) => term);
    this.#sort(terms, new Int32Array(this.size), 0);
    return terms;
  }

  /** A radix sort of terms that agree in their first `depth` bytes. */
  #sort(terms: Int32Array, spare: Int32Array, depth: number): void {
    if (terms.length < 32) return this.#insertionSort(terms, depth);
    const ends = new Int32Array(257);
    for (const term of terms) ends[this.#byteAt(term, depth) + 1]!++;
    for (let byte = 1; byte <= 256; byte++) ends[byte]! += ends[byte - 1]!;
    for (const term of terms) spare[ends[this.#byteAt(term, depth)]!++] = term;
    terms.set(spare.subarray(0, terms.length));
    for (let byte = 1; byte < 256; byte++)
      if (ends[byte]! - ends[byte - 1]! > 1)
        this.#sort(terms.subarray(ends[byte - 1], ends[byte]), spare, depth + 1);
  }

  #insertionSort(terms: Int32Array, depth: number): void {
    for (let next = 1; next < terms.length; next++) {
      const term = terms[next]!;
      let at = next;
      for (; at > 0 && this.#isBefore(term, terms[at - 1]!, depth); at--) terms[at] = terms[at - 1]!;
      terms[at] = term;
    }
  }

  /** The terms must differ. */
  #isBefore(first: number, second: number, depth: number): boolean {
    while (this.#byteAt(first, depth) === this.#byteAt(second, depth)) depth++;
    return this.#byteAt(first, depth) < this.#byteAt(second, depth);
  }

  /** Zero past the term's end. No term holds a zero byte. */
  #byteAt(term: number, depth: number): number {
    const at = this.#starts[term]! + depth;
    return at < this.#starts[term + 1]! ? this.#bytes[at]! : 0;
  }

  #equals(term: number, source: Uint8Array, start: number, end: number): boolean {
    const bytes = this.#bytes;
    let own = this.#starts[term]!;
    if (this.#starts[term + 1]! - own !== end - start) return false;
    for (let at = start; at < end; at++) if (bytes[own++] !== source[at]) return false;
    return true;
  }

  #append(source: Uint8Array, start: number, end: number): void {
    let offset = this.byteLength;
    if (offset + end - start > this.#bytes.length) {
      const larger = new Uint8Array(2 * (offset + end - start));
      larger.set(this.#bytes);
      this.#bytes = larger;
    }
    const bytes = this.#bytes;
    for (let at = start; at < end; at++) bytes[offset++] = source[at]!;
    this.#starts[++this.size] = offset;
    if (this.size === this.#starts.length - 1) this.#grow();
  }

  #grow(): void {
    const starts = new Int32Array(2 * this.size + 1);
    starts.set(this.#starts);
    this.#starts = starts;
    const old = this.#slots;
    const slots = new Int32Array(2 * old.length);
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = old[from]! & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from]!;
      slots[slot + 1] = old[from + 1]!;
    }
    this.#slots = slots;
  }
}
