import type { MarkdownSettings } from '../settings.js';
import { literalTilde } from './cjk.js';
import { mathSpan } from './math.js';
import { endOfMatchAt, type SpanSyntax } from './span.js';

// The escapes that would otherwise be read again by a transform: of a wikilink, a callout, a heading's
// attributes, a quotation mark, a dash or an ellipsis.
const ESCAPE =
  /\\(?:\[(?=\\?[[!])|(?<=\[\\)[[!]|\{(?= *\\?[#.])|["']|([-.])(?=\\?\1)|(?<=-\\)-|(?<=\.\\)\.)/y;

const escape: SpanSyntax = {
  starts: '\\',
  findEnd: (text, at) => endOfMatchAt(ESCAPE, text, at),
  toNode: (source) => ({ type: 'escape', value: source.slice(1) }),
};

/** In the order in which they are tried. */
export function spansFor({ math, cjk }: MarkdownSettings): SpanSyntax[] {
  return [...(math ? [mathSpan] : []), ...(cjk ? [literalTilde] : []), escape];
}
