import type { Passage } from './format.js';
import type { Tokenizer } from './tokenizer.js';

/** Text in pieces, of which every second one is a match. */
export type Marked = string[];

interface Match {
  start: number;
  end: number;
  term: string;
}

/**
 * Finds a query's words in text as it was written.
 * The class is sent to the browser as source, so it may use nothing outside itself.
 */
export class Highlighter {
  /** In characters: a snippet's length, and how much of it comes before the first match. */
  private readonly length = 170;
  private readonly lead = 45;
  private readonly folded = new Map<string, string>();

  constructor(private readonly tokenizer: Tokenizer) {}

  mark(text: string, query: string): Marked {
    return this.split(text, this.find(text, query), 0, text.length);
  }

  /** The stretch of the description or the text that has the most words of the query. */
  snippet({ description = '', text }: Passage, query: string): Marked {
    const [best] = [description, text]
      .filter(Boolean)
      .map((source) => {
        const matches = this.find(source, query);
        return { source, matches, ...this.densest(matches) };
      })
      .sort((a, b) => b.words - a.words);
    if (!best) return [];
    const { source, matches, offset } = best;
    // Characters of unspaced scripts are about twice as wide.
    const scale = this.tokenizer.isUnspaced(source.slice(offset)) ? 0.5 : 1;
    const start = this.boundary(source, offset - Math.floor(this.lead * scale), offset);
    const end = this.boundary(source, start + this.length * scale, source.length);
    const pieces = this.split(source, matches, start, end);
    if (start > 0) pieces[0] = `…${pieces[0]?.trimStart()}`;
    if (end < source.length) pieces.push(`${pieces.pop()}…`);
    return pieces;
  }

  private densest(matches: Match[]): { offset: number; words: number } {
    let best = { offset: 0, words: 0 };
    matches.forEach(({ start }, index) => {
      const near = matches
        .slice(index, index + 30)
        .filter(({ end }) => end - start < this.length - this.lead);
      const words = new Set(near.map(({ term }) => term)).size;
      if (words > best.words) best = { offset: start, words };
    });
    return best;
  }

  /** The next space from `offset` if one is near, or else the next whole character; at most `limit`. */
  private boundary(text: string, offset: number, limit: number): number {
    if (offset <= 0) return 0;
    const skipped = /^(?:\S{0,20}(?=\s|$)|[\udc00-\udfff]?\p{M}*)/u.exec(text.slice(offset))?.[0] ?? '';
    return Math.min(limit, offset + skipped.length);
  }

  private split(text: string, matches: Match[], from: number, to: number): Marked {
    const pieces: Marked = [];
    let taken = from;
    for (const { start, end } of matches) {
      if (start < from || end > to || end <= taken) continue;
      // The pairs of characters of an unspaced word overlap, and make one mark.
      if (start <= taken && pieces.length > 0) pieces.push(pieces.pop() + text.slice(taken, end));
      else pieces.push(text.slice(taken, start), text.slice(start, end));
      taken = end;
    }
    return [...pieces, text.slice(taken, to)];
  }

  private find(text: string, query: string): Match[] {
    const terms = this.tokenizer.queryTerms(query);
    const matches: Match[] = [];
    for (const { 0: word, index } of text.matchAll(/[^\s!"$%&(-,/:-@[-`{-~]+(?:\+\+)?/g)) {
      const own = this.tokenizer.textTerms(word);
      for (const { text: term, isPrefix } of terms) {
        if (!own.some((each) => (isPrefix ? each.startsWith(term) : each === term))) continue;
        for (const [start, end] of this.locate(word, term))
          matches.push({ start: index + start, end: index + end, term });
      }
    }
    return matches.sort((a, b) => a.start - b.start);
  }

  /** Where a term is in a word. Folding changes lengths, so it goes by a character and its accents at a time. */
  private locate(word: string, term: string): [start: number, end: number][] {
    let folded = '';
    const starts: number[] = [];
    const ends: number[] = [];
    for (const { 0: character, index } of word.matchAll(/.[\p{M}\u1160-\u11ff\uff9e\uff9f]*/gu)) {
      const plain = this.folded.get(character) ?? this.tokenizer.fold(character).replaceAll("'", '');
      this.folded.set(character, plain);
      folded += plain;
      while (starts.length < folded.length) {
        starts.push(index);
        ends.push(index + character.length);
      }
    }
    const places: [number, number][] = [];
    for (let at = folded.indexOf(term); at !== -1; at = folded.indexOf(term, at + 1))
      places.push([starts[at]!, ends[at + term.length - 1]!]);
    return this.tokenizer.isUnspaced(term) ? places : places.slice(0, 1);
  }
}
