import { decodeHTML, decodeHTMLAttribute } from 'entities/decode';
import { QuoteType, Tokenizer } from 'htmlparser2';

/** A range of offsets in the HTML; `end` is the first one past it. */
export interface Span {
  start: number;
  end: number;
}

/** The span is that of the value as written, without its quotes. */
export interface Attribute extends Span {
  /** In lower case. */
  name: string;
  /** With its entities decoded. */
  value: string;
}

export interface OpenTag extends Span {
  /** In lower case. */
  name: string;
  attributes: Attribute[];
  /** Where a new attribute can go. */
  attributesEnd: number;
  isSelfClosing: boolean;
}

export interface HtmlVisitor {
  open?(tag: OpenTag): void;
  close?(name: string, span: Span): void;
  /** Entities are decoded, except in a script or a style. */
  text?(text: string, span: Span): void;
  comment?(text: string, span: Span): void;
}

const ignore = (): void => {};

/** Reports the tags, text and comments of some HTML in order, as written. No missing tag is supplied. */
export function readHtml(html: string, visitor: HtmlVisitor): void {
  let tag: OpenTag;
  let attribute: Attribute;
  let isRawText = false;

  function endTag(lastIndex: number, isSelfClosing: boolean): void {
    tag.end = lastIndex + 1;
    tag.isSelfClosing = isSelfClosing;
    isRawText = tag.name === 'script' || tag.name === 'style';
    visitor.open?.(tag);
  }

  const tokenizer = new Tokenizer(
    // The tokenizer would split text at each entity, and lose the offsets of a value's parts.
    { decodeEntities: false },
    {
      onopentagname(start, end) {
        const name = html.slice(start, end).toLowerCase();
        tag = { name, attributes: [], start: start - 1, end, attributesEnd: end, isSelfClosing: false };
      },
      onattribname(start, end) {
        attribute = { name: html.slice(start, end).toLowerCase(), value: '', start: end, end };
      },
      onattribdata(start, end) {
        const written = html.slice(start, end);
        attribute.value = written.includes('&') ? decodeHTMLAttribute(written) : written;
        attribute.start = start;
        attribute.end = end;
      },
      onattribend(quote, end) {
        tag.attributes.push(attribute);
        tag.attributesEnd = quote === QuoteType.NoValue ? attribute.end : end;
      },
      onopentagend: (lastIndex) => endTag(lastIndex, false),
      onselfclosingtag: (lastIndex) => endTag(lastIndex, true),
      onclosetag(start, end) {
        isRawText = false;
        const span = { start: start - 2, end: html.indexOf('>', end) + 1 || html.length };
        visitor.close?.(html.slice(start, end).toLowerCase(), span);
      },
      ontext(start, end) {
        if (!visitor.text || start < 0) return;
        const written = html.slice(start, end);
        visitor.text(isRawText || !written.includes('&') ? written : decodeHTML(written), { start, end });
      },
      oncomment(start, end, closerLength) {
        const span = { start: html.lastIndexOf('<', start - 1), end: Math.min(end + 1, html.length) };
        visitor.comment?.(html.slice(start, end - closerLength), span);
      },
      onattribentity: ignore,
      ontextentity: ignore,
      oncdata: ignore,
      ondeclaration: ignore,
      onprocessinginstruction: ignore,
      onend: ignore,
    },
  );
  tokenizer.write(html);
  tokenizer.end();
}

/** A browser takes the first of a repeated attribute. */
export function attributeOf(tag: Pick<OpenTag, 'attributes'>, name: string): string | undefined {
  return tag.attributes.find((attribute) => attribute.name === name)?.value;
}

export interface Edit extends Span {
  text: string;
}

/** Replaces spans, and leaves every other byte alone. An edit that overlaps an earlier one is left out. */
export function applyEdits(html: string, edits: Edit[]): string {
  let result = '';
  let taken = 0;
  for (const { start, end, text } of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    if (start < taken) continue;
    result += html.slice(taken, start) + text;
    taken = end;
  }
  return result + html.slice(taken);
}
