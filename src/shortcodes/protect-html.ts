import { htmlBlockNames, htmlRawNames } from 'micromark-util-html-tag-name';
import { applyEdits, readHtml, type Edit, type OpenTag } from '../html/read-html.js';

const BLOCK_TAGS = new Set([...htmlBlockNames, ...htmlRawNames]);
const MARKDOWN_PUNCTUATION = /[\\`*_[\]~$|{<]/g;
const BLOCK_MARKER = /^(?:[#>+=-]|\d(?=\d*[.)](?:\s|$)))/;

/** Whether Markdown takes a line that starts with this tag for an HTML block. */
export function isBlockTag(name: string): boolean {
  return BLOCK_TAGS.has(name);
}

export interface HtmlShape {
  startsWithBlockTag: boolean;
  /** Markdown takes such a line for a block too, unless it continues a paragraph. */
  isOneTag: boolean;
  hasScriptOrStyle: boolean;
}

export function shapeOf(html: string): HtmlShape {
  const shape = { startsWithBlockTag: false, isOneTag: false, hasScriptOrStyle: false };
  function addTag(name: string, start: number, end: number): void {
    shape.startsWithBlockTag ||= start === 0 && isBlockTag(name);
    shape.isOneTag ||= start === 0 && end === html.length;
    shape.hasScriptOrStyle ||= name === 'script' || name === 'style';
  }
  readHtml(html, {
    open: ({ name, start, end }) => addTag(name, start, end),
    close: (name, { start, end }) => addTag(name, start, end),
    comment: (_, { start }) => {
      shape.startsWithBlockTag ||= start === 0;
    },
  });
  return shape;
}

/**
 * The same HTML, written so that Markdown passes it through. It is put on one line, since a blank line would end
 * an HTML block. A script or style needs its lines, so it starts a block of its own, which may hold blank ones.
 * Inside a paragraph, Markdown's punctuation becomes entities too.
 */
export function protectHtml(html: string, position: 'block' | 'inline'): string {
  const edits: Edit[] = [];
  let isInScript = false;
  let openPreformatted = 0;
  const isPreformatted = (name: string): boolean => name === 'pre' || name === 'textarea';

  readHtml(html, {
    open(tag) {
      isInScript = tag.name === 'script' || tag.name === 'style';
      if (isPreformatted(tag.name)) openPreformatted++;
      const text = tagOnOneLine(html, tag);
      const separator = isInScript && tag.start > 0 ? '\n\n' : '';
      edits.push({
        ...tag,
        text: separator + (position === 'inline' ? text.replaceAll('|', '&#124;') : text),
      });
    },
    close(name, span) {
      isInScript = false;
      if (isPreformatted(name) && openPreformatted > 0) openPreformatted--;
      edits.push({ ...span, text: `</${html.slice(span.start + 2, span.start + 2 + name.length)}>` });
    },
    text(_, span) {
      if (isInScript) return;
      const written = html.slice(span.start, span.end);
      if (written.trim() === '' && written.includes('\n') && openPreformatted === 0) {
        edits.push({ ...span, text: ' ' });
      } else {
        const escaped = position === 'inline' ? escapeInline(written, span.start > 0) : written;
        edits.push({ ...span, text: escaped.replaceAll('\n', '&#10;') });
      }
    },
    comment(_, span) {
      edits.push({ ...span, text: html.slice(span.start, span.end).replaceAll('\n', ' ') });
    },
  });
  const result = applyEdits(html, edits);
  return position === 'inline' ? result.replace(BLOCK_MARKER, toEntity) : result;
}

/** Text that Markdown prints as it is, in a paragraph, a link's destination or raw HTML. */
export function protectText(text: string): string {
  return text
    .replace(/[&>"\n]/g, toEntity)
    .replace(MARKDOWN_PUNCTUATION, toEntity)
    .replace(BLOCK_MARKER, toEntity);
}

/** Markdown links a bare address even inside `<a>`, and through entities. Only a comment in it stops that. */
function escapeInline(text: string, followsTag: boolean): string {
  const escaped = text.replace(MARKDOWN_PUNCTUATION, toEntity);
  return followsTag ? escaped.replace(/(?=:\/\/|@)|(?<=www)(?=\.)/gi, '<!---->') : escaped;
}

function tagOnOneLine(html: string, tag: OpenTag): string {
  const written = html.slice(tag.start, tag.end);
  if (!written.includes('\n')) return written;
  const values = tag.attributes.map(({ start, end }) => ({
    start: start - tag.start,
    end: end - tag.start,
    text: html.slice(start, end).replaceAll('\n', '&#10;'),
  }));
  return applyEdits(written, values)
    .split('\n')
    .map((line) => line.trim())
    .filter((line) => line !== '')
    .join(' ');
}

function toEntity(character: string): string {
  return `&#${character.charCodeAt(0)};`;
}
