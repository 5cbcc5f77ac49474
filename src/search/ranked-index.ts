import { digest } from '../fs/digest.js';
import { DIGITS, WEIGHTS, type Manifest, type Shard } from './format.js';
import { Highlighter } from './highlighter.js';
import { mergeTerms } from './merge-terms.js';
import { passageFiles, type SearchPost } from './passage-files.js';
import { mergeWithStore, type TermStore } from './reuse-terms.js';
import { dataScript, type SearchFile } from './search-file.js';
import { Searcher } from './searcher.js';
import { splitShards } from './split-shards.js';
import { Tokenizer } from './tokenizer.js';

export interface IndexOptions {
  /** Goes to the search page as it is. */
  words?: object;
  store?: TermStore;
}

/** How much of `indexText`'s output makes one shard, which then has about 7 KB. */
const INPUT_PER_SHARD = 16_000;

/**
 * The files of the ranked index. Listing them is cheap: the terms are merged when a shard is first asked for.
 * Posts are numbered in the order given, so with the oldest first a new post leaves the others' passages as they are.
 */
export function rankedIndex(posts: SearchPost[], { words = {}, store }: IndexOptions = {}): SearchFile[] {
  const engine = engineScript(words);
  const passages = posts.flatMap(passageFiles);
  const fingerprint = once(() => {
    const ofPassages = passages.map((passage) => passage.fingerprint());
    return digest(JSON.stringify([engine, ofPassages, posts.map(({ id, tags }) => [id, tags])]));
  });
  const numbering = once(() => shortDigest(JSON.stringify(posts.map(({ id }) => id))));
  const shardCount = countShards(posts);
  const shards = once(() =>
    splitShards(store ? mergeWithStore(posts, store) : mergeTerms(posts), shardCount),
  );
  const manifest = (): Manifest => ({
    version: shortDigest(fingerprint()),
    numbering: numbering(),
    posts: posts.length,
    starts: shards().map(({ start }) => start),
    digits: DIGITS,
    weights: WEIGHTS,
  });
  const shard = (number: number): Shard => {
    const ownAndNext = shards().slice(number, number + 2);
    return {
      fit: [numbering(), ...ownAndNext.map(({ start }) => start)],
      terms: ownAndNext[0]?.terms.toString() ?? '',
    };
  };
  return [
    { path: 'search/engine.js', fingerprint: () => digest(engine), bytes: () => Buffer.from(engine) },
    { path: 'search/terms/index.js', fingerprint, bytes: () => dataScript(manifest()) },
    ...Array.from({ length: shardCount }, (_, number) => ({
      path: `search/terms/${number}.js`,
      fingerprint,
      bytes: () => dataScript(shard(number)),
    })),
    ...passages,
  ];
}

/** Rounded up to four binary digits, so that it seldom changes: a new count moves every cut. */
function countShards(posts: SearchPost[]): number {
  const size = posts.reduce((sum, { header, title }) => sum + header.size + 4 * title.length, 0);
  const count = Math.max(1, Math.ceil(size / INPUT_PER_SHARD));
  const step = 2 ** Math.max(0, Math.floor(Math.log2(count)) - 3);
  return Math.ceil(count / step) * step;
}

function shortDigest(text: string): string {
  return Buffer.from(digest(text), 'base64').toString('hex', 0, 4);
}

/** The code that reads the index ships with it, so that an ejected theme never holds a copy that has gone stale. */
function engineScript(words: object): string {
  return `document.currentScript.data = (load) => {
const tokenizer = new (${String(Tokenizer)})();
const searcher = new (${String(Searcher)})(tokenizer, load);
const highlighter = new (${String(Highlighter)})(tokenizer);
return { searcher, highlighter, words: ${JSON.stringify(words)} };
};
`;
}

function once<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= make());
}
