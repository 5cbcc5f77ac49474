// A term list is all terms in order, each as `term:postings,`. Shards are slices of it: see `Shard` in format.ts.
import { DIGITS } from './format.js';

export const COLON = 0x3a;
export const COMMA = 0x2c;

const DIGIT_BYTES = Buffer.from(DIGITS);
const DIGIT_VALUES = new Int8Array(256).map((_, byte) => DIGIT_BYTES.indexOf(byte));

export function digitCount(number: number): number {
  return number < 32 ? 1 : 1 + digitCount(number >> 5);
}

/** Returns the offset after the number. */
export function writeNumber(number: number, target: Buffer, offset: number): number {
  for (; number >= 32; number >>= 5) target[offset++] = DIGIT_BYTES[32 + (number & 31)]!;
  target[offset] = DIGIT_BYTES[number]!;
  return offset + 1;
}

/** Walks through a term list. */
export class TermListReader {
  offset = 0;
  /** Of the posting that was last read; -1 after a term's last. */
  post = -1;
  value = 0;

  constructor(readonly list: Buffer) {}

  get isDone(): boolean {
    return this.offset === this.list.length;
  }

  /** Negative if the term that this reader is at sorts before the other's. One that is done sorts last. */
  compare(other: TermListReader): number {
    if (this.isDone || other.isDone) return this.isDone ? 1 : -1;
    for (let depth = 0; ; depth++) {
      const own = this.list[this.offset + depth]!;
      const others = other.list[other.offset + depth]!;
      if (own === COLON) return others === COLON ? 0 : -1;
      if (own !== others) return others === COLON ? 1 : own - others;
    }
  }

  /** Copies the term and its colon, reads its first posting, and returns the offset after the copy. */
  enterTerm(target: Buffer, offset: number): number {
    let byte;
    do target[offset++] = byte = this.list[this.offset++]!;
    while (byte !== COLON);
    this.post = 0;
    this.nextPosting();
    return offset;
  }

  nextPosting(): void {
    if (this.list[this.offset] === COMMA) {
      this.offset++;
      this.post = -1;
      return;
    }
    this.post += this.#readNumber();
    this.value = this.#readNumber();
  }

  #readNumber(): number {
    let number = 0;
    for (let shift = 0; ; shift += 5) {
      const digit = DIGIT_VALUES[this.list[this.offset++]!]!;
      number |= (digit & 31) << shift;
      if (digit < 32) return number;
    }
  }
}
