const WORDS_PER_MINUTE = 200;
const CHARACTERS_PER_MINUTE = 400;
const BY_CHARACTER = /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}ー]+/gu;
const BY_DICTIONARY = /[\p{Script=Thai}\p{Script=Lao}\p{Script=Khmer}\p{Script=Myanmar}]+/gu;

export interface Reading {
  /** Chinese and Japanese count by the character, as word processors count them. */
  words: number;
  minutes: number;
}

let segmenter: Intl.Segmenter | undefined;

export function measureReading(text: string): Reading {
  let characters = 0;
  let words = 0;
  let spaced = text;
  if (/[\u0e00-\u17ff\u2e80-\u9fff\ua9e0-\uaa7f\ud840-\ud8bf\uf900-\ufaff\uff66-\uff9f]/.test(text)) {
    spaced = text
      .replace(BY_CHARACTER, (run) => {
        characters += /[\ud800-\udbff]/.test(run) ? [...run].length : run.length;
        return ' ';
      })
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
  let words = 0;
  let isInWord = false;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code <= 32 || code === 0xa0) isInWord = false;
    else if (
      !isInWord &&
      (code < 128 ? isAlphanumeric(code) : /^[\p{L}\p{N}]/u.test(text.slice(at, at + 2)))
    ) {
      isInWord = true;
      words++;
    }
  }
  return words;
}

function isAlphanumeric(code: number): boolean {
  return (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || (code >= 48 && code <= 57);
}
