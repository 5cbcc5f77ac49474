import { endOfMatchAt, type SpanSyntax } from './span.js';

/** Hangul, kana, Han and Bopomofo, by block, for use in a character class with the `u` flag. */
const LETTERS =
  '\\u1100-\\u11ff\\u2e80-\\u2fdf\\u3040-\\u9fff\\uac00-\\ud7ff\\uf900-\\ufaff\\u{20000}-\\u{3ffff}';
/** Ideographic and full-width punctuation, and the quotes, dashes and dots that these languages share with others. */
const PUNCTUATION =
  '\\u3001-\\u3004\\u3008-\\u3020\\uff01-\\uff0f\\uff1a-\\uff20\\uff3b-\\uff40\\uff5b-\\uff65“”‘…—';

const CJK = `[${LETTERS}\\u3001-\\u303f\\uff01-\\uffef]`;
const LITERAL_TILDE = new RegExp(
  `(?<!~)(?:~(?=[\\d\\p{Sc}]|${CJK})|(?<=${CJK})~(?!~)|(?<=[\\p{L}\\p{N}])~(?=\\p{L}))`,
  'uy',
);

/** One tilde is a range in `3~5` and `A~Z`, and a tone of voice in `好的~`. Two still strike text through. */
export const literalTilde: SpanSyntax = {
  starts: '~',
  findEnd: (text, at) => endOfMatchAt(LITERAL_TILDE, text, at),
  toNode: () => ({ type: 'text', value: '~' }),
};

const AT_PUNCTUATION = new RegExp(`[${PUNCTUATION}]|[,;!)](?=[${LETTERS}])`, 'u');
const AT_LETTER = new RegExp(`(?<=[a-zA-Z\\d][)*_~]{0,3})[${LETTERS}]`, 'u');
const LETTER = new RegExp(`[${LETTERS}]`, 'u');

/**
 * How much of a bare URL is the URL, in text that has no spaces to end it. It ends at punctuation, and where
 * a letter of these scripts follows a Latin one. A part that begins in these scripts, as in `/wiki/茶`, stays.
 */
export function lengthOfUrl(candidate: string): number {
  if (!/[^\0-~]/.test(candidate)) return candidate.length;
  const url = candidate.slice(0, AT_PUNCTUATION.exec(candidate)?.index);
  const first = LETTER.exec(url)?.index;
  const isGlued = first !== undefined && AT_LETTER.exec(url)?.index === first && !url.includes('/wiki/');
  return isGlued ? first : url.length;
}
