import { attributeOf, readHtml, type OpenTag, type Span } from '../../../html/read-html.js';
import { renderInline, type PostContext } from '../../../shortcodes/context.js';
import { MASK, maskCode, maskFencesAndSpans } from '../../../shortcodes/mask-code.js';
import { isBlockTag, protectHtml } from '../../../shortcodes/protect-html.js';
import type { Replacement, SourceText } from '../../../shortcodes/source-text.js';

/** How kramdown reads what is inside an element. */
type Content = 'html' | 'blocks' | 'spans' | 'preformatted' | 'script';

interface Element {
  open: OpenTag;
  close: Span;
  content: Content;
  /** What follows it is Markdown. */
  isInMarkdown: boolean;
  /** The indentation of the outermost element that it is in, or else its own. */
  indent: string;
}

interface Line extends Span {
  /** The offset of its first character that is not a space; `end` for a blank line. */
  textStart: number;
  /** The innermost element that it starts in. */
  element?: Element;
}

const SPAN_CONTENT_TAGS = new Set('caption dt h1 h2 h3 h4 h5 h6 legend p summary th'.split(' '));
/** kramdown starts an HTML block at these too. */
const OTHER_BLOCK_TAGS = new Set('audio canvas noscript object picture svg video'.split(' '));

/** kramdown starts a paragraph at these, even when one is alone on its line. */
const SPAN_TAGS = new Set(
  'a b big br cite del em i img ins kbd mark q small span strong sub sup u'.split(' '),
);
/** An attribute list is no such text: it belongs to the element. */
const TEXT_ON_NEXT_LINE = /^[ \t]*\n[ \t]*(?!\{:)[^\s<]/;

/**
 * In kramdown an HTML block runs to its closing tag, and `markdown="1"` asks for Markdown inside it. In CommonMark
 * a blank line ends the block, and indented HTML after it is code. This lays the text out so that both agree.
 */
export async function adaptHtmlBlocks(
  source: SourceText,
  context: PostContext,
  parsesBlockHtml: boolean,
): Promise<SourceText> {
  const { text } = source;
  if (!/^[ \t]*<|markdown=/m.test(text)) return source;
  const masked = maskFencesAndSpans(text);
  const { elements, tagsWithMarkdown, loneSpanTags } = findElements(masked, maskCode(text), parsesBlockHtml);
  const replacements = tagsWithMarkdown.flatMap((tag) => removeMarkdownAttribute(text, tag));
  // With anything after it on its line, the tag starts a paragraph in CommonMark too.
  for (const { end } of loneSpanTags) replacements.push({ start: end, end, text: '<!---->' });

  for (const element of elements) {
    const { open, close, content } = element;
    if (element.isInMarkdown && TEXT_ON_NEXT_LINE.test(text.slice(close.end, close.end + 100))) {
      replacements.push({ start: close.end, end: close.end, text: '\n' });
    }
    if (content === 'spans') {
      const html = await renderInline(text.slice(open.end, close.start).trim(), context);
      replacements.push({ start: open.end, end: close.start, text: protectHtml(html, 'block') });
    } else if (content === 'blocks') {
      const blankLine = `\n\n${element.indent}`;
      const inner = text.slice(open.end, close.start);
      const padding = inner.length - inner.replace(/^[ \t]+/, '').length;
      replacements.push({ start: open.end, end: open.end + padding, text: blankLine });
      replacements.push({ start: close.start, end: close.start, text: blankLine });
    }
  }
  return source.replace([...layOutLines(masked, findLines(text, elements)), ...replacements]);
}

function removeMarkdownAttribute(html: string, tag: OpenTag): Replacement[] {
  return tag.attributes
    .filter(({ name }) => name === 'markdown')
    .map(({ start, end }) => {
      const nameStart = tag.start + html.slice(tag.start, start).toLowerCase().lastIndexOf('markdown');
      const isQuoted = html[start - 1] === '"' || html[start - 1] === "'";
      return { start: nameStart - 1, end: isQuoted ? end + 1 : end, text: '' };
    });
}

/** The closed block elements, outermost first. `withoutCode` has indented code masked too. */
function findElements(
  masked: string,
  withoutCode: string,
  parsesBlockHtml: boolean,
): { elements: Element[]; tagsWithMarkdown: OpenTag[]; loneSpanTags: OpenTag[] } {
  const tags: OpenTag[] = [];
  const closers = new Map<OpenTag, Span>();
  const openByName = new Map<string, OpenTag[]>();
  readHtml(masked, {
    open(tag) {
      tags.push(tag);
      if (tag.isSelfClosing) return;
      const open = openByName.get(tag.name) ?? [];
      open.push(tag);
      openByName.set(tag.name, open);
    },
    close(name, span) {
      const opener = openByName.get(name)?.pop();
      if (opener) closers.set(opener, span);
    },
  });

  const elements: Element[] = [];
  const tagsWithMarkdown: OpenTag[] = [];
  const loneSpanTags: OpenTag[] = [];
  const ancestors: Element[] = [];
  for (const open of tags) {
    while ((ancestors.at(-1)?.close.start ?? Infinity) < open.start) ancestors.pop();
    const parent = ancestors.at(-1);
    if (parent ? parent.content !== 'html' && parent.content !== 'blocks' : withoutCode[open.start] === MASK)
      continue;
    if (attributeOf(open, 'markdown') !== undefined) tagsWithMarkdown.push(open);

    const close = closers.get(open);
    const startsLine = /(^|\n)[ \t]*$/.test(masked.slice(Math.max(0, open.start - 100), open.start));
    const precedesText = /^[ \t]*\n[ \t]*[^\s<]/.test(masked.slice(open.end, open.end + 100));
    if (startsLine && precedesText && SPAN_TAGS.has(open.name) && parent?.content !== 'html')
      loneSpanTags.push(open);
    const isBlock = isBlockTag(open.name) || OTHER_BLOCK_TAGS.has(open.name);
    if (!close || !isBlock || close.end > (parent?.close.start ?? Infinity)) continue;
    if (parent?.content !== 'html' && !startsLine) continue;
    const content = contentOf(open, parsesBlockHtml && parent?.content !== 'html');
    // CommonMark too reads such an element to its closing tag.
    if (!parent && (content === 'preformatted' || content === 'script')) continue;
    const indent = parent?.indent ?? masked.slice(masked.lastIndexOf('\n', open.start) + 1, open.start);
    const element = { open, close, content, indent, isInMarkdown: parent?.content !== 'html' };
    elements.push(element);
    ancestors.push(element);
  }
  return { elements, tagsWithMarkdown, loneSpanTags };
}

function contentOf(tag: OpenTag, isMarkdownByDefault: boolean): Content {
  if (tag.name === 'pre' || tag.name === 'textarea') return 'preformatted';
  if (tag.name === 'script' || tag.name === 'style') return 'script';
  const holdsText = !['table', 'ul', 'ol', 'dl', ...OTHER_BLOCK_TAGS].includes(tag.name);
  switch (attributeOf(tag, 'markdown') ?? (isMarkdownByDefault && holdsText ? '1' : '0')) {
    case '1':
      return SPAN_CONTENT_TAGS.has(tag.name) ? 'spans' : 'blocks';
    case 'block':
      return 'blocks';
    case 'span':
      return 'spans';
    default:
      return 'html';
  }
}

function findLines(text: string, elements: Element[]): Line[] {
  const lines: Line[] = [];
  const ancestors: Element[] = [];
  let next = 0;
  let start = 0;

  for (const line of text.split('\n')) {
    const indent = line.slice(0, line.length - line.trimStart().length);
    const textStart = start + indent.length;
    for (let element = elements[next]; element && element.open.start < start; element = elements[++next]) {
      ancestors.push(element);
    }
    while ((ancestors.at(-1)?.close.start ?? Infinity) < start) ancestors.pop();
    const element = ancestors.at(-1);

    lines.push({ start, end: start + line.length, textStart, element });
    start += line.length + 1;
  }
  return lines;
}

/** The changes to indentation and to blank lines inside the elements. */
function layOutLines(masked: string, lines: Line[]): Replacement[] {
  const isBlank = (line: Line): boolean => line.textStart === line.end;
  const leastIndents = new Map<Element, number>();
  for (const line of lines) {
    const { element, start, textStart } = line;
    if (!element || isBlank(line) || textStart === element.close.start) continue;
    leastIndents.set(element, Math.min(leastIndents.get(element) ?? Infinity, textStart - start));
  }

  const replacements: Replacement[] = [];
  let lastWithText: Line | undefined;
  for (const line of lines) {
    const { element, start, textStart } = line;
    const previous = lastWithText;
    if (!isBlank(line)) lastWithText = line;
    if (!element || !previous || isBlank(line) || element.content === 'spans') continue;

    const blankLines = { start: previous.end, end: start - 1 };
    const followsBlank = blankLines.end > blankLines.start;
    if (element.content === 'blocks') {
      const end = Math.min(textStart, start + (leastIndents.get(element) ?? 0));
      replacements.push({ start, end, text: element.indent });
    } else if (!followsBlank || masked[start] === MASK) {
      continue;
    } else if (element.content === 'preformatted') {
      replacements.push({
        ...blankLines,
        text: masked.slice(blankLines.start, blankLines.end).replaceAll('\n', '&#10;'),
      });
    } else if (
      element.content === 'script' ||
      (masked[textStart] === '<' && masked.slice(previous.start, previous.end).trimEnd().endsWith('>'))
    ) {
      replacements.push({ ...blankLines, text: '' });
    } else {
      // Text between blank lines is left to Markdown, which is what its author most likely meant.
      replacements.push({ start, end: textStart, text: element.indent });
    }
  }
  return replacements;
}
