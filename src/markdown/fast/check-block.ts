import type { Token } from 'markdown-it';
import { unsure } from './unsure.js';

const MAX_LEVEL = 24;
const BLANK = /^[ \t>]*$/;
/** A later line of a paragraph that one parser or the other might take for the start of something else. */
const MAY_INTERRUPT =
  /\n[ \t]*(?:(?:[:|][:| \t]*)?-[-:| \t]*(?:\n|$)|=+[ \t]*(?:\n|$)|<[^\n]*>[ \t]*(?:\n|$)|[-+*>#](?:[ \t#\n]|$)|[>]|\d+[.)](?:\s|$)|```|~~~|\[\^[^\]]*\]:)/;

/**
 * Gives up at each kind of block that markdown-it and remark are known to read differently. The list comes
 * from the differential test, and errs on the wide side: giving up costs only time.
 */
export function checkBlock(tokens: Token[], index: number, lines: string[]): void {
  const token = tokens[index] as Token;
  const differs = DIFFERS.get(token.type);
  if (!token.map || !differs) return;
  if (token.level > MAX_LEVEL) unsure();
  const [start, end] = token.map;
  // remark counts a line of spaces that follows indented code, even at a distance, as code.
  if (token.type === 'code_block' && /^\n*[ \t]+(\n|$)/.test(lines.slice(end, end + 16).join('\n'))) unsure();
  if (
    differs({
      token,
      previous: tokens[index - 1],
      before: lines[start - 1] ?? '',
      own: lines.slice(start, end),
      next: lines[end] ?? '',
    })
  )
    unsure();
}

interface Block {
  token: Token;
  previous: Token | undefined;
  /** The line before it, its own, and the one after it. */
  before: string;
  own: string[];
  next: string;
}

const DIFFERS = new Map(
  Object.entries<(block: Block) => boolean>({
    inline: ({ token, own }) => own.length > 1 && MAY_INTERRUPT.test(token.content),
    bullet_list_open: listDiffers,
    ordered_list_open: listDiffers,
    list_item_open: ({ own: [first = ''] }) => /^[-+*\d.)> \t]*$/.test(first) && !/\d(?![.)\d])/.test(first),
    blockquote_open: quoteDiffers,
    fence: fenceDiffers,
    code_block: indentedCodeDiffers,
    html_block: (block) =>
      block.token.level > 0 ? nestedHtmlDiffers(block) : htmlDiffers(block.token.content),
    table_open: tableDiffers,
    reference_definition: ({ token, own, next }) =>
      token.level > 0 ||
      own.length > 1 ||
      /&#|[^\t -~]/.test(own[0] ?? '') ||
      !/^(?:$|\[[^\]^]+\]: )/.test(next),
  }),
);

/** remark holds a list to "must begin with 1" after indented code, and inside a container opened on its line. */
function listDiffers({ token, previous, own, next }: Block): boolean {
  // In a quote, remark's choice between tight and loose follows rules of its own.
  if (token.level > 0 && [...own, next].some((line) => /^ *>[ >]*$/.test(line))) return true;
  const sharesLine = previous?.nesting === 1 && previous.map?.[0] === token.map?.[0];
  return previous?.type === 'code_block' || (sharesLine && token.attrs !== null);
}

function quoteDiffers({ own }: Block): boolean {
  const column = own[0]?.indexOf('>');
  const isMisaligned = (line: string): boolean =>
    /^(?:.*> )? {4,}>/.test(line) && line.indexOf('>') !== column;
  return BLANK.test(own.at(-1) ?? '') || own.some((line) => /^[ >]*\t/.test(line) || isMisaligned(line));
}

function followsContainer(previous: Token | undefined): boolean {
  return /^(bullet_list|ordered_list|blockquote|table)_close/.test(previous?.type ?? '');
}

function indentedCodeDiffers({ token, previous, own, next }: Block): boolean {
  // After a container, what looks like indented code may be a lazy line of that container's last paragraph.
  if (followsContainer(previous)) return true;
  return (
    token.level > 0 &&
    (next !== '' || own.some((line) => line.includes('\t') || (line !== '' && BLANK.test(line))))
  );
}

function nestedHtmlDiffers({ token, own, next }: Block): boolean {
  const endsAtMarker = /^\s*<(?:[!?]|script|pre|style|textarea)/i.test(token.content);
  return (
    endsAtMarker ||
    !BLANK.test(next) ||
    own.some((line) => BLANK.test(line) || line.includes('\t')) ||
    htmlDiffers(token.content)
  );
}

function fenceDiffers({ token: { info, markup, level, content }, own }: Block): boolean {
  const codeLines = content === '' ? 0 : content.split('\n').length - 1;
  const isClosed =
    own.length === codeLines + 2 &&
    own.at(-1)?.includes(markup) === true &&
    (content === '' || content.endsWith('\n'));
  if (!isClosed || /[\\&]|[^\S \t]/.test(info)) return true;
  if (level === 0 && own[0]?.startsWith(markup)) return false;
  const indent = own[0]?.indexOf(markup) ?? 0;
  return own.some(
    (line) => line.slice(0, indent).includes('\t') || (line.length > indent && line.trim() === ''),
  );
}

function htmlDiffers(html: string): boolean {
  const [first = ''] = html.split('\n', 1);
  const isRaw = /^\s*<(?:script|pre|style|textarea)(?:[\s>]|$)/i.test(first);
  if (isRaw) return !/<\/(?:script|pre|style|textarea)>/i.test(html);
  if (/^\s*<!--/.test(first)) return !/^\s*<!--(?!-?>)[^]*?[^-]-->/.test(html);
  return /^\s*<[!?]|[^\S \t]|=\s*[^\s"'>]*[/`]/.test(first.replace(/"[^"]*"|'[^']*'/g, '""'));
}

function tableDiffers({ token, previous, before, own, next }: Block): boolean {
  // Its head may be a lazy line of the container above, or the rule under a head one line up.
  if (!BLANK.test(before) && (followsContainer(previous) || /^[-:| >]*$/.test(own[0] ?? ''))) return true;
  const isNested = token.level > 0;
  const rowStart = isNested ? /^[ >]*\|/ : /^ {0,3}(?:\||[\p{L}`[(]|\d+[ |]|\*+\p{L}|:?--)/u;
  const indent = own[0]?.search(/[^ >]/);
  return (
    !BLANK.test(next) ||
    !/^[ >]*\|?(?: *:?-+:? *\|)+(?: *:?-+:? *)? *$/.test(own[1] ?? '') ||
    own.some(
      (row) =>
        !rowStart.test(row) ||
        (isNested && row.indexOf('|') !== indent) ||
        /[^\S ]|\\\\\||^[ >]*\| *$|^ *```/.test(row) ||
        (row.includes('\\|') && /<|:\/\/|\]/.test(row)),
    )
  );
}
