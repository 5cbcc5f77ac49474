import { COLON, COMMA } from './term-list.js';

export interface TermRange {
  /** See `Manifest.starts`. */
  start: string;
  terms: Buffer;
}

/** How far a cut may be from its even place, as a share of a shard's size. */
const LEEWAY = 0.2;

/**
 * Cuts a term list into at most `count` ranges of about one size. Each cut goes where the neighbouring terms differ
 * soonest. That keeps the words of one prefix together, and an edit to a post seldom moves a cut.
 */
export function splitShards(list: Buffer, count: number): TermRange[] {
  const size = list.length / count;
  const shards: TermRange[] = [];
  let from = 0;
  let start = '';
  for (let index = 1; index < count; index++) {
    const earliest = Math.max(from + 1, Math.floor((index - LEEWAY) * size));
    const cut = findCut(list, earliest, (index + LEEWAY) * size);
    if (cut === undefined) continue;
    shards.push({ start, terms: list.subarray(from, cut.offset) });
    from = cut.offset;
    start = list.toString('utf8', from, characterEnd(list, from + cut.shared));
  }
  return [...shards, { start, terms: list.subarray(from) }];
}

/** The start of a term, with how many bytes it shares with the term before. Past `latest` only if none is nearer. */
function findCut(
  list: Buffer,
  earliest: number,
  latest: number,
): { offset: number; shared: number } | undefined {
  let best;
  let previous = list.lastIndexOf(COMMA, Math.max(0, earliest - 2)) + 1;
  for (;;) {
    const offset = list.indexOf(COMMA, previous) + 1;
    if (offset === list.length || (best && offset > latest)) return best;
    let shared = 0;
    while (list[previous + shared] !== COLON && list[previous + shared] === list[offset + shared]) shared++;
    if (!best || shared < best.shared) best = { offset, shared };
    previous = offset;
  }
}

function characterEnd(text: Buffer, offset: number): number {
  do offset++;
  while ((text[offset]! & 0xc0) === 0x80);
  return offset;
}
