import type { Span } from '../html/read-html.js';
import { SourceText, type Line } from './source-text.js';

const CONTAINER_MARKERS = /^(?:[ \t]*(?:>|(?:[-+*]|\d{1,9}[.)])(?=[ \t])))*[ \t]*/;
const ITEM_START = /^[ \t]*(?:[-+*]|\d{1,9}[.)]|\[\^[^\]]+\]:)[ \t]/;
/** How far to look for the ends of a line, and for the list item above. It keeps a text with many tags linear. */
const REACH = 4000;

/** Where a tag stands in Markdown, as far as that decides how its replacement has to be laid out. */
export interface Surroundings {
  /** Only indentation and the markers of quotes and list items come before it on its line. */
  startsLine: boolean;
  /** What a further line has to start with, to stay in the same quote or list item. */
  prefix: string;
  /** A block can start here with no line break first. */
  startsBlock: boolean;
  followsBlankLine: boolean;
  endsLine: boolean;
  precedesBlankLine: boolean;
}

export function surroundingsOf(text: string, { start, end }: Span): Surroundings {
  const above = text.slice(Math.max(0, start - REACH), start).split('\n');
  const before = above.pop() ?? '';
  const [after = '', nextLine = ''] = text.slice(end, end + REACH).split('\n', 2);
  const markers = CONTAINER_MARKERS.exec(before)?.[0] ?? '';
  const isIdleIndent = markers !== '' && markers.trim() === '' && !isInListItem(above, markers.length);
  const startsLine = markers === before;
  const followsBlankLine = isBlank(above.at(-1) ?? '');
  return {
    startsLine,
    prefix: isIdleIndent ? '' : markers.replace(/[^>\t]/g, ' '),
    startsBlock: startsLine && !isIdleIndent && (followsBlankLine || !isBlank(markers)),
    followsBlankLine,
    endsLine: after.trim() === '',
    precedesBlankLine: isBlank(nextLine),
  };
}

function isBlank(line: string): boolean {
  return /^[\s>]*$/.test(line);
}

function isInListItem(above: string[], indent: number): boolean {
  const lessIndented = above.findLast((line) => line.trim() !== '' && line.search(/\S/) < indent);
  if (lessIndented === undefined) return false;
  return ITEM_START.test(lessIndented);
}

/** Lays Markdown blocks out in place of a tag, with blank lines around them and the prefix on each line. */
export function layOutBlocks(blocks: SourceText, around: Surroundings): SourceText {
  const { lines } = blocks;
  const blanks = (count: number, number = 1): Line[] =>
    Array.from({ length: count }, () => ({ text: '', number }));
  const before = around.startsBlock ? 0 : around.startsLine ? 1 : 2;
  const after = !around.endsLine ? 2 : around.precedesBlankLine ? 0 : 1;
  const all = [...blanks(before, lines[0]?.number), ...lines, ...blanks(after, lines.at(-1)?.number)];
  return withPrefix(SourceText.fromLines(all), around);
}

/** Keeps each line after the first in the tag's quote or list item. */
export function withPrefix({ text, lineNumbers }: SourceText, { prefix }: Surroundings): SourceText {
  return new SourceText(text.replaceAll('\n', `\n${prefix}`), lineNumbers);
}

/** The text between two tags, without the markers of the quote around them, its indentation and its blank edges. */
export function trimBody(body: SourceText, { prefix }: Surroundings): SourceText {
  if (!body.text.includes('\n')) return body;
  const quotes = new RegExp(`^(?:[ \\t]*>){0,${prefix.split('>').length - 1}}`);
  const [first, ...rest] = body.lines;
  const unquoted = rest.map((line) => ({ ...line, text: line.text.replace(quotes, '') }));
  const indent = unquoted
    .filter(({ text }) => text.trim() !== '')
    .reduce((least, { text }) => Math.min(least, text.search(/\S/)), Infinity);
  const dedented = unquoted.map((line) => ({ ...line, text: line.text.slice(indent) }));
  const lines = first ? [{ ...first, text: first.text.trimStart() }, ...dedented] : dedented;
  const hasText = ({ text }: Line): boolean => text.trim() !== '';
  const trimmed = lines.slice(Math.max(0, lines.findIndex(hasText)), lines.findLastIndex(hasText) + 1);
  return trimmed.length > 0 ? SourceText.fromLines(trimmed) : body.slice(0, 0);
}
