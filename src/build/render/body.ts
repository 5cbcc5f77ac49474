import type { Config } from '../../config/config.js';
import { digest } from '../../fs/digest.js';
import { findPlaceholders, type PlaceholderKind } from '../../html/placeholders.js';
import { plainText, scanHtml, type HtmlLink, type HtmlScan } from '../../html/scan-html.js';
import { describeTerms, indexText, type TermsHeader } from '../../search/index-text.js';
import { EXTERNAL } from '../../html/external-url.js';
import { measureReading, type Reading } from './reading.js';

/** What only some pages ask about a post's HTML. It is larger than the summary, so it is decoded apart. */
export type Outline = Pick<HtmlScan, 'excerpt' | 'headings' | 'ids'>;

/** What every build asks about a post's HTML, known without reading it again. Offsets are into that HTML. */
export interface Summary extends Pick<HtmlScan, 'images'> {
  /** Those that may lead to something else in the site. */
  links: HtmlLink[];
  placeholders: {
    kind: PlaceholderKind;
    target: string;
    start: number;
    end: number;
    followsSlash: boolean;
  }[];
  hasMath: boolean;
  reading?: Reading;
  /** Set when the body has terms. */
  termsHeader?: TermsHeader;
}

/** What shapes a body besides its HTML. Plain data: it goes to worker threads and into cache keys. */
export interface BodySettings {
  /** The site's own host. A link to any other needs no more thought. */
  host?: string;
  /** Keep the plain text. */
  search: boolean;
  /** Keep its terms too, for the theme's ranked index. */
  terms?: boolean;
  /** Count the words now. Otherwise that waits until a template asks, which few do. */
  reading?: boolean;
}

export function bodySettings(config: Config, publicRoot: string | undefined): BodySettings {
  const { search, theme } = config;
  return {
    host: publicRoot && new URL(publicRoot).host,
    search,
    terms: search && theme !== undefined,
    reading: search || theme !== undefined,
  };
}

/** Gives memory of at least that many bytes, at whose start a record is then written. */
export type SpaceFor = (bytes: number) => Buffer;

/** A record starts with the offset at which each of these parts ends. The terms take the rest. */
const END_OF = { summary: 0, outline: 4, html: 8, text: 12 };
const HEADER = 16;

/**
 * A post's HTML and all that was learned from it, as one record of bytes. That is how it leaves a worker, lies
 * in the cache and waits in memory, where strings would cost a large site twice the space.
 */
export class Body {
  #record?: Buffer;
  #summary?: Summary;
  #outline?: Outline;
  #id?: string;

  constructor(
    /** The start of the record, up to the HTML. It is all that a rebuild needs of most posts. */
    readonly head: Buffer,
    private readonly readRecord: () => Buffer,
    /** Of all that the body was made from. It spares hashing the HTML. */
    key?: string,
  ) {
    this.#id = key;
  }

  static fromRecord(record: Buffer, key?: string): Body {
    return new Body(record.subarray(0, record.readUInt32LE(END_OF.outline)), () => record, key);
  }

  static of(
    html: string,
    scan: HtmlScan,
    settings: BodySettings,
    hasMath = false,
    spaceFor?: SpaceFor,
  ): Body {
    const text = settings.search || settings.reading ? plainText(scan) : '';
    const terms = settings.terms ? indexText(text) : undefined;
    const summary = {
      termsHeader: terms && describeTerms(terms),
      reading: settings.reading ? measureReading(text) : undefined,
      ...summarise(html, scan, settings, hasMath),
    };
    const outline: Outline = { excerpt: scan.excerpt, headings: scan.headings, ids: scan.ids };
    const parts = [JSON.stringify(summary), JSON.stringify(outline), html, settings.search ? text : ''];
    return Body.fromRecord(writeRecord(parts, terms, spaceFor));
  }

  get record(): Buffer {
    return (this.#record ??= this.readRecord());
  }

  get #htmlEnd(): number {
    return this.head.readUInt32LE(END_OF.html);
  }

  get #textEnd(): number {
    return this.head.readUInt32LE(END_OF.text);
  }

  get summary(): Summary {
    const { head } = this;
    this.#summary ??= JSON.parse(head.toString('utf8', HEADER, head.readUInt32LE(END_OF.summary))) as Summary;
    return this.#summary;
  }

  get outline(): Outline {
    const { head } = this;
    this.#outline ??= JSON.parse(head.toString('utf8', head.readUInt32LE(END_OF.summary))) as Outline;
    return this.#outline;
  }

  /** Measured now, unless that was done when the body was made. */
  get reading(): Reading {
    return (this.summary.reading ??= measureReading(plainText(scanHtml(this.html))));
  }

  /** Differs whenever the HTML does. */
  get id(): string {
    return (this.#id ??= digest(this.htmlBytes));
  }

  get htmlBytes(): Buffer {
    return this.record.subarray(this.head.length, this.#htmlEnd);
  }

  get html(): string {
    return this.record.toString('utf8', this.head.length, this.#htmlEnd);
  }

  /** What a reader sees, on one line. Empty on a site without search. */
  get text(): string {
    return this.record.toString('utf8', this.#htmlEnd, this.#textEnd);
  }

  /** Its part of the ranked index. */
  get terms(): Buffer {
    return this.record.subarray(this.#textEnd);
  }
}

function writeRecord(texts: string[], tail: Buffer = Buffer.alloc(0), spaceFor?: SpaceFor): Buffer {
  const sizeWith = (measure: (text: string) => number): number =>
    texts.reduce((sum, text) => sum + measure(text), HEADER + tail.length);
  // No UTF-16 unit takes more than three bytes.
  const record =
    spaceFor?.(sizeWith(({ length }) => 3 * length)) ??
    Buffer.allocUnsafe(sizeWith((text) => Buffer.byteLength(text)));
  let end = HEADER;
  for (const [index, text] of texts.entries()) {
    end += record.write(text, end);
    record.writeUInt32LE(end, 4 * index);
  }
  return record.subarray(0, end + tail.copy(record, end));
}

function summarise(html: string, scan: HtmlScan, { host }: BodySettings, hasMath: boolean): Summary {
  const { ids, images, links } = scan;
  const ownHost = host && `//${host}`;
  const ownIds = new Set(ids);
  const mayLeadElsewhereInSite = ({ url }: HtmlLink): boolean => {
    if (url.startsWith('#')) return !ownIds.has(url.slice(1));
    const isExternal = url.startsWith('https://') || EXTERNAL.test(url);
    return !isExternal || (ownHost !== undefined && url.includes(ownHost));
  };
  return {
    images,
    links: links.filter(mayLeadElsewhereInSite),
    placeholders: [...findPlaceholders(html)].map((each) => ({
      ...each,
      followsSlash: html[each.start - 1] === '/',
    })),
    hasMath,
  };
}
