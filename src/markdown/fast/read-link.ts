import { decodeString } from 'micromark-util-decode-string';
import { endOfMatchAt, matchAt } from '../syntax/span.js';

export interface Destination {
  url: string;
  title: string | null;
  /** The offset past it. */
  end: number;
}

const MAX_LABEL = 999;
const MAX_PARENTHESES = 32;
const LABEL = /\[(?:[^[\]\\]|\\[^]){0,999}\]/y;
const PLAIN_RESOURCE = /\([^\0- ()<\\&\x7f]*\)/y;
const IN_ANGLES = /<(?:[^<>\n\\]|\\.)*>/y;
const PLAIN_CHARACTERS = /[^\0- ()\\\x7f]*/y;
const TITLE = /"(?:[^"\\]|\\[^])*"|'(?:[^'\\]|\\[^])*'|\((?:[^()\\]|\\[^])*\)/y;
const SPACE = /[ \t\n]*/y;
const LINE_END = /[ \t]*(?:\n|$)/y;

/** Decodes escapes and entities. */
export function decode(text: string): string {
  return text.includes('\\') || text.includes('&') ? decodeString(text) : text;
}

/** The form in which labels are compared; empty for one that can name nothing. */
export function normalizeLabel(label: string): string {
  if (label.length > MAX_LABEL) return '';
  const spaced = /[\t\n]|^ | $| {2}/.test(label)
    ? label.replace(/[ \t\n]+/g, ' ').replace(/^ | $/g, '')
    : label;
  // Both ways, because some letters have two capitals, and some two small forms.
  return spaced.toLowerCase().toUpperCase();
}

/** The offset past a `[label]`. */
export function findLabelEnd(source: string, at: number): number | undefined {
  return endOfMatchAt(LABEL, source, at);
}

function skipSpace(source: string, at: number): number {
  return endOfMatchAt(SPACE, source, at) ?? at;
}

function readUrl(source: string, start: number): Destination | undefined {
  if (source[start] === '<') {
    const end = endOfMatchAt(IN_ANGLES, source, start);
    return end ? { url: decode(source.slice(start + 1, end - 1)), title: null, end } : undefined;
  }
  let depth = 0;
  let end = start;
  for (; ; end++) {
    end = endOfMatchAt(PLAIN_CHARACTERS, source, end) ?? end;
    if (source[end] === '\\') end += /[()\\]/.test(source.charAt(end + 1)) ? 1 : 0;
    else if (source[end] === '(' && depth < MAX_PARENTHESES) depth++;
    else if (source[end] === ')' && depth > 0) depth--;
    else break;
  }
  return depth === 0 ? { url: decode(source.slice(start, end)), title: null, end } : undefined;
}

/** The destination with the title that follows it, if one does. */
function withTitle(source: string, destination: Destination): Destination | undefined {
  const start = skipSpace(source, destination.end);
  const title = start > destination.end ? matchAt(TITLE, source, start)?.[0] : undefined;
  if (!title) return undefined;
  return { url: destination.url, title: decode(title.slice(1, -1)) || null, end: start + title.length };
}

/** Reads `(url "title")`. */
export function readResource(source: string, open: number): Destination | undefined {
  const plainEnd = endOfMatchAt(PLAIN_RESOURCE, source, open);
  if (plainEnd) return { url: source.slice(open + 1, plainEnd - 1), title: null, end: plainEnd };

  const url = readUrl(source, skipSpace(source, open + 1));
  if (!url) return undefined;
  const destination = withTitle(source, url) ?? url;
  const close = skipSpace(source, destination.end);
  return source[close] === ')'
    ? { url: destination.url, title: destination.title, end: close + 1 }
    : undefined;
}

/** Reads `[label]: url "title"`, with its line end. */
export function readDefinition(source: string, at: number): (Destination & { label: string }) | undefined {
  const labelEnd = findLabelEnd(source, at);
  if (labelEnd === undefined || source[labelEnd] !== ':') return undefined;
  const label = normalizeLabel(source.slice(at + 1, labelEnd - 1));
  const start = skipSpace(source, labelEnd + 1);
  const bare = readUrl(source, start);
  if (!label || !bare || bare.end === start) return undefined;
  // A title with text after it on its line is the start of a paragraph.
  for (const destination of [withTitle(source, bare), bare]) {
    const end = destination && endOfMatchAt(LINE_END, source, destination.end);
    if (destination && end) return { label, url: destination.url, title: destination.title, end };
  }
  return undefined;
}
