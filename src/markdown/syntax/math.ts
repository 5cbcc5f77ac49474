import type { InlineMath } from '../nodes.js';
import { endOfMatchAt, matchAt, type SpanSyntax } from './span.js';

const ENVIRONMENT =
  /\\begin\{((?:equation|align|alignat|gather|multline|eqnarray|flalign|[pbBvV]?matrix)\*?|aligned|gathered|cases|array|CD)\}/y;
const OPENER = /\$\$+|\\{1,2}[([]/y;
const REFERENCE = /\\(?:eq)?ref\{[^{}\n]{1,200}\}/y;
/** GitHub's form, with backticks inside the dollars. */
const QUOTED = /\$`[^`]+`\$/y;
const TEXT_ARGUMENT = /\\(?:text\w*|[mh]box)\{[^{}\n]*\}/y;
const BLANK_LINE = /\n[ \t>]*(?:\n|$)/y;
const LINE_END = /[ \t]*(?:\n|$)/y;
const TEX_SIGN = /\\[a-zA-Z]|[=^{+<>]|(?<!\\)_/;
const LONGEST_IN_SINGLE_DOLLARS = 5_000;

interface Delimiters {
  opener: string;
  closer: string;
}

/** Those that may stand around a formula of several lines: all but the single dollar. */
function delimitersAt(text: string, at: number): Delimiters | undefined {
  const opener = matchAt(OPENER, text, at)?.[0];
  if (opener) return { opener, closer: opener.replace('(', ')').replace('[', ']') };
  const environment = matchAt(ENVIRONMENT, text, at);
  return environment ? { opener: environment[0], closer: `\\end{${environment[1]}}` } : undefined;
}

/** The offset past the closer. A second opener ends the search, which keeps a text full of them linear. */
function findCloser(
  text: string,
  at: number,
  { opener, closer }: Delimiters,
  mayHaveBlankLines = false,
): number | undefined {
  for (let index = at + opener.length; index < text.length; index++) {
    const character = text[index];
    if (character === '\n' && !mayHaveBlankLines && endOfMatchAt(BLANK_LINE, text, index)) return undefined;
    if (character !== '\\' && character !== '$') continue;
    if (text.startsWith(closer, index)) return index + closer.length;
    if (text.startsWith(opener, index)) return undefined;
    if (character === '\\' && text[index + 1] !== '\n') index++;
  }
  return undefined;
}

/** Pandoc's rule, which keeps prices out: no space just inside either dollar, and no digit after the last. */
function findClosingDollar(text: string, at: number): number | undefined {
  if (/[\s$]/.test(text.charAt(at + 1))) return undefined;
  const limit = Math.min(text.length, at + LONGEST_IN_SINGLE_DOLLARS);
  for (let index = at + 1; index < limit; index++) {
    const character = text[index];
    if (character === '`') return undefined;
    if (character === '\\') index = (endOfMatchAt(TEXT_ARGUMENT, text, index) ?? index + 2) - 1;
    else if (character === '$')
      return /\s/.test(text.charAt(index - 1)) || /\d/.test(text.charAt(index + 1)) ? undefined : index + 1;
  }
  return undefined;
}

/** `\[1\]` and `\(see above\)` are Markdown's escapes, as converters write them. */
function isEscapedProse(opener: string, inside: string): boolean {
  if (opener.startsWith('$') || opener.startsWith('\\begin')) return false;
  if (/`|\]\(|:\/\//.test(inside) && !/\\[a-zA-Z]/.test(inside)) return true;
  if (TEX_SIGN.test(inside)) return false;
  return opener.endsWith('[') ? !/^\s+\S/.test(inside) : /\p{L}{4}|\p{L}{2} \p{L}{2}|^\s*$/u.test(inside);
}

/** The offset past a formula that begins at `at`. */
export function findMathEnd(text: string, at: number, mayHaveBlankLines = false): number | undefined {
  const delimiters = delimitersAt(text, at);
  if (!delimiters) {
    if (text[at] === '\\') return endOfMatchAt(REFERENCE, text, at);
    return endOfMatchAt(QUOTED, text, at) ?? findClosingDollar(text, at);
  }
  const { opener, closer } = delimiters;
  // A run of dollars that opens nothing is text as a whole, unless a formula has just closed.
  if (text.startsWith('$$$', at - 1) && text[at - 2] !== '$') return undefined;
  const end = findCloser(text, at, delimiters, mayHaveBlankLines);
  if (end === undefined) return undefined;
  return isEscapedProse(opener, text.slice(at + opener.length, end - closer.length)) ? undefined : end;
}

/** The TeX of a formula that is written with its delimiters. */
export function texOf(source: string): string {
  const delimiters = delimitersAt(source, 0);
  if (!delimiters) {
    if (source.startsWith('\\')) return source;
    return source.startsWith('$`') ? source.slice(2, -2) : source.slice(1, -1);
  }
  const { opener, closer } = delimiters;
  if (opener.startsWith('\\begin')) return source;
  const tex = source.slice(opener.length, source.endsWith(closer) ? -closer.length : undefined);
  // Who doubles the backslash of a delimiter writes for a Markdown that reads escapes in formulas too.
  if (opener.startsWith('\\\\')) return tex.replace(/\\([_*]|\\(?=[\\{}])\\?)/g, '$1');
  return opener.startsWith('$') && /^[ \n][^]*[ \n]$/.test(tex) ? tex.slice(1, -1) : tex;
}

export const mathSpan: SpanSyntax = {
  starts: '$\\',
  findEnd: (text, at) => findMathEnd(text, at),
  toNode: (source): InlineMath => ({
    type: 'inlineMath',
    value: texOf(source),
    source,
  }),
};

/**
 * The offset past a formula that begins a line at `at`, and ends a later one. Markdown's blocks mean nothing
 * inside it, so that a line of it may begin with `-`, or be `=`.
 */
export function findMathBlockEnd(text: string, at: number): number | undefined {
  const delimiters = delimitersAt(text, at);
  if (!delimiters || delimiters.opener.endsWith('(')) return undefined;
  const { opener, closer } = delimiters;
  const isOpenerAlone = endOfMatchAt(LINE_END, text, at + opener.length) !== undefined;
  const end = findCloser(text, at, delimiters, isOpenerAlone || text.startsWith('\\begin', at + 2));
  if (end === undefined || endOfMatchAt(LINE_END, text, end) === undefined) return undefined;
  const inside = text.slice(at + opener.length, end - closer.length);
  return inside.includes('\n') && !isEscapedProse(opener, inside) ? end : undefined;
}

export function texOfBlock(source: string): string {
  return texOf(source.trim()).trim();
}
