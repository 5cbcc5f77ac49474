// CommonMark's grammar for where raw HTML begins and ends. What the HTML means is left to src/html/.
import { endOfMatchAt } from '../syntax/span.js';

const ATTRIBUTE = `[ \\t\\n]+[a-zA-Z_:][\\w.:-]*(?:[ \\t\\n]*=[ \\t\\n]*(?:[^ \\t\\n"'=<>\`]+|'[^']*'|"[^"]*"))?`;
const NAME = '[a-zA-Z][a-zA-Z\\d-]*';
const TAG = `<(?:${NAME}(?:${ATTRIBUTE})*[ \\t\\n]*/?|/${NAME}[ \\t\\n]*)>`;
const INLINE_TAG = new RegExp(TAG, 'y');
const TAG_ALONE = new RegExp(`^${TAG}[ \\t]*$`);
const BLOCK_NAMES = new Set(
  `address article aside base basefont blockquote body caption center col colgroup dd details dialog dir div dl dt
  fieldset figcaption figure footer form frame frameset h1 h2 h3 h4 h5 h6 head header hr html iframe legend li link
  main menu menuitem nav noframes ol optgroup option p param search section summary table tbody td tfoot th thead
  title tr track ul`.split(/\s+/),
);

/** The kinds of block that run to a closer, however many blank lines come first. */
const CLOSED_BLOCKS: [opener: RegExp, closer: RegExp][] = [
  [/^<(?:pre|script|style|textarea)(?:[ \t>]|$)/i, /<\/(?:pre|script|style|textarea)>/i],
  [/^<!--/, /-->/],
  [/^<\?/, /\?>/],
  [/^<![a-zA-Z]/, />/],
  [/^<!\[CDATA\[/, /\]\]>/],
];

/** What ends the block of HTML that a line begins; undefined if it begins none. */
export function findHtmlCloser(line: string, followsParagraph: boolean): RegExp | 'blank line' | undefined {
  for (const [opener, closer] of CLOSED_BLOCKS) if (opener.test(line)) return closer;
  const name = /^<\/?([a-zA-Z\d]+)(?:[ \t>]|\/>|$)/.exec(line)?.[1];
  const isBlock =
    (name && BLOCK_NAMES.has(name.toLowerCase())) || (!followsParagraph && TAG_ALONE.test(line));
  return isBlock ? 'blank line' : undefined;
}

/** The offset past the tag, comment or declaration at `at` of a paragraph. */
export function findInlineHtmlEnd(source: string, at: number): number | undefined {
  const past = (closer: string): number | undefined => {
    const index = source.indexOf(closer, at + 2);
    return index === -1 ? undefined : index + closer.length;
  };
  if (source[at + 1] === '?') return past('?>');
  if (source[at + 1] !== '!') return endOfMatchAt(INLINE_TAG, source, at);
  if (source.startsWith('<!--', at)) return past('-->');
  if (source.startsWith('<![CDATA[', at)) return past(']]>');
  return /[a-zA-Z]/.test(source.charAt(at + 2)) ? past('>') : undefined;
}
