const WORDS_PER_MINUTE = 200;
const CHARACTERS_PER_MINUTE = 400;
const BY_CHARACTER = /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}ー]/gu;
const BY_DICTIONARY = /[\p{Script=Thai}\p{Script=Lao}\p{Script=Khmer}\p{Script=Myanmar}]+/gu;
const WORD = /[\p{L}\p{N}]\S*/gu;

export interface Reading {
  /** Chinese and Japanese count by the character, as word processors count them. */
  words: number;
  minutes: number;
}

let segmenter: Intl.Segmenter | undefined;

export function measureReading(text: string): Reading {
  let [characters, words, spaced] = [0, 0, text];
  if (/[\u0e00-\u1fff\u2e80-\uffff]/.test(text)) {
    spaced = text
      .replace(BY_CHARACTER, () => (characters++, ' '))
      .replace(BY_DICTIONARY, (run) => {
        segmenter ??= new Intl.Segmenter('en', { granularity: 'word' });
        for (const { isWordLike } of segmenter.segment(run)) if (isWordLike) words++;
        return ' ';
      });
  }
  while (WORD.test(spaced)) words++;
  return {
    words: words + characters,
    minutes: Math.max(1, Math.ceil(words / WORDS_PER_MINUTE + characters / CHARACTERS_PER_MINUTE)),
  };
}
