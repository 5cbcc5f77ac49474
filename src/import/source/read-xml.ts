import { Parser } from 'htmlparser2';
import { TalcError } from '../../diagnostics/problem.js';
import { escapeHtml } from '../../html/escape-html.js';
import { IMPORT_LIMITS } from '../limits.js';

export interface XmlElement {
  name: string;
  attributes: Record<string, string>;
  children: (XmlElement | string)[];
}

const OPEN = '<![CDATA[';
const CLOSE = ']]>';

/** The usual prefix of each namespace that a reader asks for. Atom's elements have none. */
const PREFIXES: [namespace: RegExp, prefix: string][] = [
  [/^http:\/\/www\.w3\.org\/2005\/Atom$/, ''],
  [/^http:\/\/www\.w3\.org\/1999\/xhtml$/, ''],
  [/^http:\/\/purl\.org\/rss\/1\.0\/modules\/content\/$/, 'content:'],
  [/^http:\/\/purl\.org\/dc\/elements\/1\.1\/$/, 'dc:'],
  [/^https?:\/\/wordpress\.org\/export\/[\d.]+\/$/, 'wp:'],
  [/^https?:\/\/wordpress\.org\/export\/[\d.]+\/excerpt\/$/, 'excerpt:'],
];

/**
 * Reads a feed or WordPress's XML as exporters write it, which is often not well-formed. Only XML's own five
 * entities and numeric references are decoded: one that a DOCTYPE declares stays as typed. `keep` can drop an
 * element to save memory.
 */
export function readXml(
  bytes: Buffer,
  file: string,
  keep: (element: XmlElement) => boolean = () => true,
): XmlElement {
  const top: XmlElement = { name: '', attributes: {}, children: [] };
  const open = [top];
  const prefixes = new Map<string, string>();
  const addText = (text: string): void => void open.at(-1)?.children.push(text);
  const parser = new Parser(
    {
      onopentag(name, attributes) {
        if (open.length === 1) notePrefixes(attributes, prefixes);
        const element = {
          name: name.replace(/^[^:]+:/, (prefix) => prefixes.get(prefix) ?? prefix),
          attributes,
          children: [],
        };
        open.at(-1)?.children.push(element);
        if (open.push(element) > IMPORT_LIMITS.nesting) {
          const message = `is nested deeper than the limit of ${IMPORT_LIMITS.nesting}`;
          throw new TalcError({ file, message, remedy: 'Export it again.' });
        }
      },
      ontext: addText,
      onclosetag() {
        const element = open.pop();
        if (element && !keep(element)) open.at(-1)?.children.pop();
      },
    },
    { xmlMode: true },
  );

  for (let at = 0; at < bytes.length;) {
    const found = bytes.indexOf(OPEN, at);
    const start = found === -1 ? bytes.length : found;
    const markup = textAt(bytes, at, start);
    parser.write(markup);
    if (found === -1) break;
    const commentEnd = markup.lastIndexOf('<!--') > markup.lastIndexOf('-->') && bytes.indexOf('-->', start);
    if (commentEnd) {
      parser.write('-->');
      at = commentEnd === -1 ? bytes.length : commentEnd + 3;
      continue;
    }
    const section = readCdata(bytes, start, /<([\w:.-]+)[^<>]*(?<!\/)>\s*$/.exec(markup.slice(-500))?.[1]);
    addText(section.text);
    at = section.end;
  }

  // A server may print its own warnings before or after the document.
  const root = ['rss', 'feed', 'rdf:RDF'].map((name) => childNamed(top, name)).find(Boolean);
  if (!root || open.includes(root)) {
    throw new TalcError({
      file,
      line: countLines(bytes),
      message: 'is cut short',
      remedy: 'Export it again. If the server gives up on a large blog, export a year at a time.',
    });
  }
  return root;
}

function notePrefixes(attributes: Record<string, string>, prefixes: Map<string, string>): void {
  for (const [name, namespace] of Object.entries(attributes)) {
    const usual = PREFIXES.find(([pattern]) => pattern.test(namespace))?.[1];
    if (name.startsWith('xmlns:') && usual !== undefined) prefixes.set(`${name.slice(6)}:`, usual);
  }
}

function textAt(bytes: Buffer, start: number, end: number): string {
  return bytes.toString('utf8', start, end).replace(/\r\n?/g, '\n');
}

/**
 * A section that opens an element runs to that element's end tag. So a stray `]]>` in a post does not cut it short,
 * and a section that is never closed does not swallow the next post, which may be private.
 */
function readCdata(bytes: Buffer, start: number, owner: string | undefined): { text: string; end: number } {
  const from = start + OPEN.length;
  const endTag = owner === undefined ? -1 : findEndTag(bytes, from, owner);
  if (endTag !== -1) {
    const inner = textAt(bytes, from, endTag).replaceAll(CLOSE + OPEN, '');
    if (inner.trimEnd().endsWith(CLOSE) && !/\]\]>\s+<!\[CDATA\[/.test(inner))
      return { text: inner.trimEnd().slice(0, -CLOSE.length), end: endTag };
    if (!inner.includes(CLOSE)) return { text: inner, end: endTag };
  }
  const close = bytes.indexOf(CLOSE, from);
  if (close === -1) return { text: '', end: bytes.length };
  return { text: textAt(bytes, from, close), end: close + CLOSE.length };
}

/** Passes over an end tag that a post merely quotes: the section then closes before another opens. */
function findEndTag(bytes: Buffer, from: number, name: string): number {
  const tag = `</${name}>`;
  for (let at = bytes.indexOf(tag, from); at !== -1; at = bytes.indexOf(tag, at + 1)) {
    const before = bytes.subarray(from, at);
    const [lastClose, lastOpen] = [before.lastIndexOf(CLOSE), before.lastIndexOf(OPEN)];
    if (lastClose > lastOpen) return at;
    const close = bytes.indexOf(CLOSE, at);
    const isNeverClosed = close === -1 || bytes.subarray(at, close).includes(OPEN);
    if (isNeverClosed && !before.includes(`<${name}>`)) return at;
  }
  return -1;
}

function countLines(bytes: Buffer): number {
  let lines = 1;
  for (let at = bytes.indexOf(10); at !== -1; at = bytes.indexOf(10, at + 1)) lines++;
  return lines;
}

export function childrenNamed(parent: XmlElement | undefined, name: string): XmlElement[] {
  return (parent?.children ?? []).filter(
    (child): child is XmlElement => typeof child !== 'string' && child.name === name,
  );
}

export function childNamed(parent: XmlElement | undefined, name: string): XmlElement | undefined {
  return parent?.children.find(
    (child): child is XmlElement => typeof child !== 'string' && child.name === name,
  );
}

/** An element's text. Child elements, which are HTML that nobody escaped, are written out as tags. */
export function contentOf(element: XmlElement | undefined, escapeText = false): string {
  const parts = (element?.children ?? []).map((child) => {
    if (typeof child === 'string') return escapeText ? escapeHtml(child) : child;
    const attributes = Object.entries(child.attributes).map(
      ([name, value]) => ` ${name}="${escapeHtml(value)}"`,
    );
    const endTag = child.name === 'br' ? '' : `</${child.name}>`;
    return `<${child.name}${attributes.join('')}>${contentOf(child, true)}${endTag}`;
  });
  return parts.join('');
}

/** The trimmed text of the first child of that name. */
export function field(parent: XmlElement | undefined, name: string): string {
  return contentOf(childNamed(parent, name)).trim();
}
