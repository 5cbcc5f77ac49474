/** A word of a query. */
export interface QueryTerm {
  text: string;
  /** Whether longer terms that begin with it match too. */
  isPrefix: boolean;
}

/**
 * Turns text into terms, the same way in a build and in the browser.
 * The class is sent to the browser as source, so it may use nothing outside itself.
 */
export class Tokenizer {
  /** In characters. Longer words are cut, in posts and queries alike. */
  readonly maxLength = 40;

  private readonly apostrophes = /[‘’‚‛′´ʹʻʼʽʾʿ׳״＇]/g;
  /** Accents, and Hebrew and Arabic vowel points. The vowel signs of Indic scripts and Thai are spelling, and stay. */
  private readonly accents = /(?=\p{Mn})(?:[\u0300-\u074a]|\u093c|[\u1dc0-\u20ff])/gu;
  /** Soft hyphens, joiners, variation selectors, the Arabic stretching stroke and trade marks. */
  private readonly ignored = /(?!\u200b)\p{Default_Ignorable_Code_Point}|[\u0640™℠]/gu;
  /** Letters that Unicode does not split into a base and an accent, and variants of one letter. */
  private readonly spellings: Record<string, string> = {
    ß: 'ss',
    æ: 'ae',
    œ: 'oe',
    þ: 'th',
    ð: 'd',
    đ: 'd',
    ħ: 'h',
    ı: 'i',
    ł: 'l',
    ŋ: 'n',
    ø: 'o',
    ŧ: 't',
    ə: 'e',
    ς: 'σ',
    ґ: 'г',
    ٱ: 'ا',
    ة: 'ه',
    ى: 'ي',
    ی: 'ي',
    ک: 'ك',
  };
  private readonly respelled = new RegExp(`[${Object.keys(this.spellings).join('')}]`, 'g');
  /** Scripts with no spaces between words; and Korean, which joins particles and compounds. */
  private readonly unspaced =
    /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}ー]+/gu;
  /** `C++` and `C#`; letters and digits, with the dots of `1.2.3` and the apostrophe of `don't`; an emoji. */
  private readonly word =
    /[a-z](?:\+\+|#(?![a-z]))|[\p{L}\p{N}\p{M}]+(?:(?:(?<=\d)\.(?=\d)|'(?=\p{L}))[\p{L}\p{N}\p{M}]+)*|\p{Extended_Pictographic}/gu;

  /** One spelling for all that differs only in case, accents, width, quotes or kind of kana. */
  fold(text: string): string {
    if (!/[^\0-\x7f]/.test(text)) return text.toLowerCase();
    return text
      .replace(this.ignored, '')
      .replace(this.apostrophes, "'")
      .normalize('NFKD')
      .toLowerCase()
      .replace(this.accents, '')
      .normalize('NFC')
      .replace(this.respelled, (letter) => this.spellings[letter] ?? letter)
      .replace(/[٠-٩۰-۹]/g, (digit) => String(digit.charCodeAt(0) % 16))
      .replace(/[ァ-ヶ]/g, (katakana) => String.fromCharCode(katakana.charCodeAt(0) - 0x60));
  }

  isUnspaced(word: string): boolean {
    return word.charCodeAt(0) >= 0xe00 && word.search(this.unspaced) === 0;
  }

  /** The terms by which a text can be found, with repeats. */
  textTerms(text: string): string[] {
    const terms: string[] = [];
    for (const word of this.words(text)) {
      if (this.isUnspaced(word)) {
        // The last character stands alone, so that every character begins a term.
        const characters = [...word];
        characters.forEach((character, at) => terms.push(character + (characters[at + 1] ?? '')));
        continue;
      }
      terms.push(this.plain(word));
      // `l'été` is found by `été`, `v1.2` by `1.2`, and an Arabic noun without its article.
      if (word.includes("'")) for (const part of word.split("'")) terms.push(this.plain(part));
      const start = /^(?:v(?=\d+\.\d)|(?:[وبفك]?ال|لل)(?=..))/.exec(word);
      if (start) terms.push(this.plain(word.slice(start[0].length)));
    }
    return terms;
  }

  /** The terms that a post must have to match. The last word may be unfinished, and a long one may lack its ending. */
  queryTerms(query: string): QueryTerm[] {
    const words = this.words(query);
    const terms = words.flatMap((word, index): QueryTerm[] => {
      if (!this.isUnspaced(word))
        return [{ text: this.plain(word), isPrefix: index === words.length - 1 || word.length > 3 }];
      const characters = [...word];
      if (characters.length === 1) return [{ text: word, isPrefix: true }];
      return characters.slice(1).map((second, at) => ({ text: characters[at] + second, isPrefix: false }));
    });
    return terms.filter((term, index) => terms.findIndex(({ text }) => text === term.text) === index);
  }

  /** A whole title as one term, which no word can equal. */
  titleTerm(title: string): string {
    return this.cut(`!${this.words(title).join('_').replaceAll("'", '')}`, 2 * this.maxLength);
  }

  private words(text: string): string[] {
    const folded = this.fold(text);
    const spaced = /[\u0e00-\uffff]/.test(folded) ? folded.replace(this.unspaced, ' $& ') : folded;
    return spaced.match(this.word) ?? [];
  }

  private plain(word: string): string {
    return this.cut(word.includes("'") ? word.replaceAll("'", '') : word, this.maxLength);
  }

  private cut(text: string, length: number): string {
    return text.length > length ? text.slice(0, length).replace(/[\ud800-\udbff]$/, '') : text;
  }
}
