import { mergeTerms, type IndexedPost } from './merge-terms.js';
import { COMMA, TermListReader, writeNumber } from './term-list.js';

/** Keeps one record from build to build. */
export interface TermStore {
  get(): Buffer | undefined;
  set(record: Buffer): void;
}

/** Once this share of the posts is not in the stored list, all are merged and stored afresh. */
const MOST_CHANGED = 0.1;
const DROPPED = -1;

/**
 * The same bytes as `mergeTerms`, made from an earlier build's list and the posts that differ from it. A record is
 * a line of JSON that identifies the posts, and then their term list.
 */
export function mergeWithStore(posts: IndexedPost[], store: TermStore): Buffer {
  const keys = posts.map(({ header, title, description = '', tags }) =>
    [header.textDigest, title, description, ...tags].join('\0'),
  );
  const record = store.get();
  if (record) {
    const lineEnd = record.indexOf('\n');
    const numbers = renumber(JSON.parse(record.toString('utf8', 0, lineEnd)) as string[], keys);
    const kept = new Set(numbers);
    const changed = posts.map((post, number) => (kept.has(number) ? undefined : post));
    if (changed.filter(Boolean).length <= MOST_CHANGED * posts.length)
      return combine(record.subarray(lineEnd + 1), numbers, mergeTerms(changed));
  }
  const list = mergeTerms(posts);
  store.set(Buffer.concat([Buffer.from(`${JSON.stringify(keys)}\n`), list]));
  return list;
}

/** The new number of each stored post. One that has left its place in the order is dropped, as a changed one is. */
function renumber(storedKeys: string[], keys: string[]): Int32Array {
  const stored = new Set(storedKeys);
  const numbers = new Int32Array(storedKeys.length).fill(DROPPED);
  let next = 0;
  keys.forEach((key, number) => {
    const old = stored.has(key) ? storedKeys.indexOf(key, next) : -1;
    if (old === -1) return;
    numbers[old] = number;
    next = old + 1;
  });
  return numbers;
}

/** Merges two term lists, renumbering the posts of the first. */
function combine(storedList: Buffer, numbers: Int32Array, addedList: Buffer): Buffer {
  const stored = new TermListReader(storedList);
  const added = new TermListReader(addedList);
  // Renumbering can lengthen a step, though never to more than twice its posting.
  const list = Buffer.allocUnsafe(2 * storedList.length + addedList.length);
  let at = 0;
  while (!stored.isDone || !added.isDone) {
    const order = stored.compare(added);
    const termStart = at;
    if (order <= 0) at = stored.enterTerm(list, termStart);
    if (order >= 0) at = added.enterTerm(list, termStart);
    const postingsStart = at;
    let previous = 0;
    while (stored.post !== -1 || added.post !== -1) {
      const isStored = stored.post !== -1 && (added.post === -1 || numbers[stored.post]! < added.post);
      const reader = isStored ? stored : added;
      const post = isStored ? numbers[stored.post]! : added.post;
      if (post !== DROPPED) {
        at = writeNumber(reader.value, list, writeNumber(post - previous, list, at));
        previous = post;
      }
      reader.nextPosting();
    }
    if (at === postingsStart) at = termStart;
    else list[at++] = COMMA;
  }
  return list.subarray(0, at);
}
