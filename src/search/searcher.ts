import type { Manifest, Passage, Shard } from './format.js';
import type { QueryTerm, Tokenizer } from './tokenizer.js';

/** Gives the value of a file of the index, by its address below `search/`. */
export type Load = (address: string) => Promise<unknown>;

export interface Hit {
  post: number;
  /** The first passage that has the rarest word of the query. */
  passage: number;
  score: number;
}

export interface Ranking {
  /** The best first. */
  hits: Hit[];
  /** False when shards were left unloaded, such as those of a short prefix. A wider search finds the rest. */
  isComplete: boolean;
}

/** Each term of a shard, with its postings. */
type Entry = [term: string, postings: string];

/**
 * Ranks posts for a query, and loads only the shards that it needs.
 * The class is sent to the browser as source, so it may use nothing outside itself.
 */
export class Searcher {
  readonly usualWidth = 2;
  /** In terms. */
  private readonly longQuery = 6;
  /** What a longer word counts for, against the word as typed. */
  private readonly prefixFactor = 0.6;
  private readonly titleStartFactor = 1.3;
  private readonly wholeTitleFactor = 100;
  private readonly files = new Map<string, Promise<unknown>>();
  private manifestAddress = 'terms/index.js';

  constructor(
    private readonly tokenizer: Tokenizer,
    private readonly load: Load,
  ) {}

  /** The posts that have every word. `width` is the most shards to load for one prefix, unless nothing is found. */
  async search(query: string, width = this.usualWidth): Promise<Ranking> {
    try {
      return await this.rank(query, width);
    } catch {
      // The site may have been deployed anew since the manifest was loaded or cached. A second failure is thrown.
      this.manifestAddress = `terms/index.js?t=${Date.now()}`;
      this.files.clear();
      return this.rank(query, width);
    }
  }

  async passageOf({ post, passage }: Hit): Promise<Passage> {
    const { version } = await this.manifest();
    return this.file<Passage>(`posts/${post}-${passage}.js?v=${version}`);
  }

  manifest(): Promise<Manifest> {
    return this.file(this.manifestAddress);
  }

  private async rank(query: string, width: number): Promise<Ranking> {
    const terms = this.tokenizer.queryTerms(query);
    if (terms.length === 0) return { hits: [], isComplete: true };
    const manifest = await this.manifest();
    const title = { text: this.tokenizer.titleTerm(query), isPrefix: terms.length > 1 };
    const findingTitles = this.lookUp(manifest, title, 1);
    if (terms.length >= this.longQuery && width === this.usualWidth) {
      // Whoever enters a long title wants that post. Its words would cost a shard each, so they wait for a wider search.
      const whole = (await findingTitles).entries.find(([term]) => term === title.text);
      if (whole) return { hits: this.decode(manifest, whole[1]).reverse(), isComplete: false };
    }
    const [titles, words] = await Promise.all([
      findingTitles,
      Promise.all(terms.map((term) => this.lookUp(manifest, term, width))),
    ]);
    const [rarest, ...others] = words
      .map(({ entries }, index) => this.score(manifest, terms[index]!.text, entries))
      .sort((a, b) => a.size - b.size);
    const found = rarest!;
    for (const hit of found.values()) {
      for (const other of others) hit.score += other.get(hit.post)?.score ?? -Infinity;
      if (hit.score < 0) found.delete(hit.post);
    }
    for (const [term, postings] of titles.entries) {
      for (const { post } of this.decode(manifest, postings)) {
        const hit = found.get(post);
        if (hit) hit.score *= term === title.text ? this.wholeTitleFactor : this.titleStartFactor;
      }
    }

    const isComplete = words.every((word) => word.isComplete);
    const isHopeless = words.some((word) => word.isComplete && word.entries.length === 0);
    if (found.size === 0 && !isComplete && !isHopeless) return this.rank(query, 2 * width);
    // Posts are numbered from the oldest, so a tie goes to the newer.
    const hits = [...found.values()].sort((a, b) => b.score - a.score || b.post - a.post);
    return { hits, isComplete: isComplete || isHopeless };
  }

  /** Each post's best match for one word, by BM25. */
  private score(manifest: Manifest, word: string, entries: Entry[]): Map<number, Hit> {
    const hits = new Map<number, Hit>();
    for (const [term, postings] of entries) {
      for (const hit of this.decode(manifest, postings)) {
        if (term !== word) hit.score *= this.prefixFactor;
        if (hit.score > (hits.get(hit.post)?.score ?? 0)) hits.set(hit.post, hit);
      }
    }
    const rarity = Math.log(1 + (manifest.posts - hits.size + 0.5) / (hits.size + 0.5));
    for (const hit of hits.values()) hit.score *= rarity;
    return hits;
  }

  private async lookUp(
    { starts, version, numbering }: Manifest,
    { text, isPrefix }: QueryTerm,
    width: number,
  ): Promise<{ entries: Entry[]; isComplete: boolean }> {
    const first = starts.findLastIndex((start) => !this.isBefore(text, start));
    const numbers = starts.flatMap((start, number) =>
      number === first || (number > first && isPrefix && start.startsWith(text)) ? [number] : [],
    );
    const shards = await Promise.all(
      numbers.slice(0, width).map((number) => this.file<Shard>(`terms/${number}.js?v=${version}`)),
    );
    shards.forEach(({ fit }, index) => {
      const expected = [numbering, ...starts.slice(first + index, first + index + 2)];
      if (fit.join() !== expected.join()) throw new Error('The search index has changed.');
    });
    const entries = shards
      .flatMap((shard) => shard.terms.split(','))
      .filter((entry) => entry.startsWith(isPrefix ? text : `${text}:`))
      .map((entry) => entry.split(':') as Entry);
    return { entries, isComplete: numbers.length <= width };
  }

  /** By code point, which is the order of the index's UTF-8. `<` would put emoji and rare characters elsewhere. */
  private isBefore(first: string, second: string): boolean {
    let at = 0;
    while (at < first.length && first[at] === second[at]) at++;
    return (first.codePointAt(at) ?? -1) < (second.codePointAt(at) ?? -1);
  }

  private decode({ digits, weights }: Manifest, postings: string): Hit[] {
    let at = 0;
    const readNumber = (): number => {
      const digit = digits.indexOf(postings[at++]!);
      return digit < 32 ? digit : digit - 32 + 32 * readNumber();
    };
    const hits: Hit[] = [];
    for (let post = 0; at < postings.length;) {
      post += readNumber();
      const value = readNumber();
      hits.push({
        post,
        passage: Math.floor(value / weights.length),
        score: weights[value % weights.length]!,
      });
    }
    return hits;
  }

  /** Loads a file once. One that failed is asked for again. */
  private file<Value>(address: string): Promise<Value> {
    const loading =
      this.files.get(address) ??
      this.load(address).catch((error: unknown) => {
        this.files.delete(address);
        throw error;
      });
    this.files.set(address, loading);
    return loading as Promise<Value>;
  }
}
