import { lineAt } from '../diagnostics/problem.js';
import { urlsInAttribute, urlsInCss, type UrlSpan } from './find-urls.js';
import { spellPlaceholders } from './placeholders.js';
import { attributeOf, readHtml, type OpenTag, type Span } from './read-html.js';

export interface HtmlLink extends UrlSpan {
  tag: string;
  /** Empty for a URL in a `<style>` element, where nothing is escaped. */
  attribute: string;
  /** In the Markdown that it came from, where that is known. */
  line?: number;
}

/** The span is that of the whole tag. */
export interface HtmlImage extends Span {
  attributes: Record<string, string>;
  /** Where a new attribute can go. */
  attributesEnd: number;
  isInPicture: boolean;
  line?: number;
}

export interface Heading {
  level: number;
  id: string;
  text: string;
}

/** All that a build needs to know of some HTML. */
export interface HtmlScan {
  links: HtmlLink[];
  images: HtmlImage[];
  /** What a link's fragment can name. */
  ids: string[];
  /** Those that have an id and some text. */
  headings: Heading[];
  /** All its text, as `plainText` takes it. */
  rawText: string;
  /** The text above `<!--more-->`, or else the first paragraph with words in it, cut short at a word. */
  excerpt: string;
}

const EXCERPT_LENGTH = 200;
const UNSEEN_TAGS = new Set(['script', 'style', 'template', 'annotation', 'video', 'audio']);
const WORD_BREAKING_TAGS = new Set(
  'br hr p div dt dd li td th h1 h2 h3 h4 h5 h6 pre blockquote figcaption summary'.split(' '),
);

/** Scans HTML in one pass. */
export function scanHtml(html: string): HtmlScan {
  const scanner = new HtmlScanner();
  scanner.addHtml(html, 0);
  return scanner.finish();
}

/** What a reader sees, on one line. */
export function plainText({ rawText }: HtmlScan): string {
  return oneLine(rawText);
}

/** Builds a scan from pieces. A writer of HTML reports the tags that it makes, and passes raw HTML as text. */
export class HtmlScanner {
  readonly links: HtmlLink[] = [];
  readonly images: HtmlImage[] = [];
  readonly ids: string[] = [];
  readonly #headings: Heading[] = [];
  #text = '';
  #excerpt = '';
  #hasSeenMore = false;
  #isInPicture = false;
  /** The element whose text a reader does not see, while it is open. */
  #unseen?: string;
  /** The text so far of the open paragraph, while there is no excerpt. */
  #paragraph?: string;
  #heading?: Heading;

  /** Tokenizes HTML that begins at `offset` of the whole, and on `firstLine` of its Markdown. */
  addHtml(html: string, offset: number, firstLine?: number): void {
    let line = firstLine;
    let counted = 0;
    const lineOf = (at: number): number | undefined => {
      if (line === undefined || at <= counted) return line;
      line += lineAt(html.slice(counted, at), Infinity) - 1;
      counted = at;
      return line;
    };
    const addLink = ({ url, start, end }: UrlSpan, tag: string, attribute: string): void => {
      this.links.push({ url, start: offset + start, end: offset + end, tag, attribute, line: lineOf(start) });
    };
    readHtml(html, {
      open: (tag) => {
        if (tag.name === 'img') this.#addRawImage(tag, offset, lineOf(tag.start));
        for (const attribute of tag.attributes)
          for (const url of urlsInAttribute(html, tag.name, attribute))
            addLink(url, tag.name, attribute.name);
        const id = attributeOf(tag, 'id');
        const anchorName = tag.name === 'a' && attributeOf(tag, 'name');
        if (anchorName) this.ids.push(anchorName);
        this.open(tag.name, id, tag.attributes.length === 0);
        const formula = tag.name === 'math' ? attributeOf(tag, 'alttext') : undefined;
        if (formula) this.text(attributeOf(tag, 'display') === 'block' ? ` ${formula} ` : formula);
        if ((formula || isUnseen(tag)) && !tag.isSelfClosing) this.#unseen ??= tag.name;
      },
      close: (name) => this.close(name),
      text: (text, { start }) => {
        if (this.#unseen === 'style') for (const url of urlsInCss(text, start)) addLink(url, 'style', '');
        this.text(text);
      },
      comment: (text) => this.#comment(text),
    });
  }

  /** Only a bare `<p>`, one with no attributes, can give the excerpt: others are notes, titles and the like. */
  open(name: string, id?: string, isBare = id === undefined): void {
    if (id) this.ids.push(id);
    if (WORD_BREAKING_TAGS.has(name)) this.text(' ');
    if (name === 'picture') this.#isInPicture = true;
    else if (name === 'p' && isBare && !this.#excerpt) this.#paragraph ??= '';
    else if (id && /^h[1-6]$/.test(name)) this.#heading = { level: Number(name[1]), id, text: '' };
  }

  close(name: string): void {
    if (name === this.#unseen) this.#unseen = undefined;
    if (WORD_BREAKING_TAGS.has(name)) this.text(' ');
    if (name === 'picture') this.#isInPicture = false;
    else if (name === 'p') this.#endParagraph();
    else if (this.#heading && /^h[1-6]$/.test(name)) this.#endHeading(this.#heading);
  }

  text(text: string): void {
    if (this.#unseen) return;
    this.#text += text;
    if (this.#paragraph !== undefined) this.#paragraph += text;
    if (this.#heading) this.#heading.text += text;
  }

  /** For an `<img>` tag whose last character is its only one past the attributes. */
  addImage(attributes: HtmlImage['attributes'], { start, end }: Span, line?: number): void {
    this.images.push({
      attributes,
      start,
      end,
      attributesEnd: end - 1,
      isInPicture: this.#isInPicture,
      line,
    });
  }

  finish(): HtmlScan {
    this.#endParagraph();
    const { links, images, ids } = this;
    return {
      links,
      images,
      ids,
      headings: this.#headings,
      rawText: this.#text,
      excerpt: this.#excerpt,
    };
  }

  #addRawImage({ attributes, start, end, attributesEnd }: OpenTag, offset: number, line?: number): void {
    this.images.push({
      attributes: Object.fromEntries(attributes.map(({ name, value }) => [name, value]).reverse()) as Record<
        string,
        string
      >,
      start: offset + start,
      end: offset + end,
      attributesEnd: offset + attributesEnd,
      isInPicture: this.#isInPicture,
      line,
    });
  }

  #comment(text: string): void {
    if (this.#hasSeenMore || text.trim().toLowerCase() !== 'more') return;
    this.#hasSeenMore = true;
    this.#paragraph = undefined;
    this.#excerpt = oneLine(this.#text);
  }

  #endParagraph(): void {
    if (this.#paragraph !== undefined && !this.#hasSeenMore)
      this.#excerpt = shorten(oneLine(this.#paragraph));
    this.#paragraph = undefined;
  }

  #endHeading(heading: Heading): void {
    const text = oneLine(heading.text);
    if (text) this.#headings.push({ ...heading, text });
    this.#heading = undefined;
  }
}

/** Code, and the numbers, heading and return arrows that footnotes add. */
function isUnseen(tag: OpenTag): boolean {
  if (tag.name === 'a') return /^#user-content-fn(ref)?-/.test(attributeOf(tag, 'href') ?? '');
  return tag.name === 'h2' ? attributeOf(tag, 'class') === 'sr-only' : UNSEEN_TAGS.has(tag.name);
}

function oneLine(text: string): string {
  return spellPlaceholders(text)
    .replace(/[\n\t]\s*| \s+/g, ' ')
    .trim();
}

function shorten(text: string): string {
  if (text.length <= EXCERPT_LENGTH) return text;
  return `${text.slice(0, EXCERPT_LENGTH).replace(/[,;:]? \S{0,30}$|[\ud800-\udbff]$/, '')}…`;
}
