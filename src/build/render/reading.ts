const WORDS_PER_MINUTE = 200;
const CHARACTERS_PER_MINUTE = 400;
const BY_CHARACTER = /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}ー]/gu;
const BY_DICTIONARY = /[\p{Script=Thai}\p{Script=Lao}\p{Script=Khmer}\p{Script=Myanmar}]+/gu;

export interface Reading {
  /** Chinese and Japanese count by the character, as word processors count them. */
  words: number;
  minutes: number;
}

let segmenter: Intl.Segmenter | undefined;

export function measureReading(text: string): Reading {
  let [characters, words, spaced] = [0, 0, text];
  if (/[\u0e00-\u17ff\u2e80-\uffff]/.test(text)) {
    spaced = text
      .replace(BY_CHARACTER, () => (characters++, ' '))
      .replace(BY_DICTIONARY, (run) => {
        segmenter ??= new Intl.Segmenter('en', { granularity: 'word' });
        for (const { isWordLike } of segmenter.segment(run)) if (isWordLike) words++;
        return ' ';
      });
  }
  words += countWords(spaced);
  return {
    words: words + characters,
    minutes: Math.max(1, Math.ceil(words / WORDS_PER_MINUTE + characters / CHARACTERS_PER_MINUTE)),
  };
}

/** The runs between spaces that hold a letter or a digit. */
function countWords(text: string): number {
  let [words, isInWord] = [0, false];
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code <= 32 || code === 0xa0) isInWord = false;
    else if (!isInWord && ((code >= 97 && code <= 122) || /^[\p{L}\p{N}]/u.test(text.slice(at, at + 2)))) {
      isInWord = true;
      words++;
    }
  }
  return words;
}
