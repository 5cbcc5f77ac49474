import type { PhrasingContent } from 'mdast';
import { readBareUrl, readEmail } from './read-bare-link.js';
import { readDestination, type References } from './read-link.js';
import { resolveEmphasis, toRun, type Piece } from './resolve-emphasis.js';
import { tokenizer } from './tokenizer.js';
import { unsure } from './unsure.js';

export interface Definitions {
  references?: References;
  footnotes: Set<string>;
}

interface Bracket {
  /** Its place among the pieces, and the offset just past it. */
  piece: number;
  labelStart: number;
  isImage: boolean;
  isActive: boolean;
}

const SPECIAL = /[\n\\`*_~[\]<&:@]/g;
const SPECIAL_OR_WWW = new RegExp(`${SPECIAL.source}|(?<![^ \\n(])w(?=ww\\.)`, 'g');
const TICKS = /`+/g;
const ENTITY = /&(?:#(\d{1,7})|#[xX]([\da-fA-F]{1,6})|[a-zA-Z\d]{2,31});/y;
const FOOTNOTE = /\[\^([\w-]+)\](?![(:]|\[(?!\^))/y;
const AUTOLINK = /<([a-zA-Z][a-zA-Z\d+.-]{1,31}:[^\s<>\p{Cc}]*)>/uy;
const TAG =
  /<(?:[a-zA-Z][a-zA-Z\d-]*(?: +[a-zA-Z_:][\w.:-]*(?:=(?:"[^"\n]*"|'[^'\n]*'|[\w.-]+))?)* *\/?|\/[a-zA-Z][a-zA-Z\d-]*|!--(?:[^->\n]|-(?=[^->\n]))+--)>/y;
/** Text that GFM might turn into a link by rules that are left to remark. */
const MAY_AUTOLINK = /www\.|https?:\/\/|[\w.+-]@[-\w]+\./i;
const MAX_PIECES = 2_000;

/** The inline content of one block. This takes the place of markdown-it's own pass, which is most of its time. */
export function parseInline(source: string, definitions: Definitions): PhrasingContent[] {
  return new InlineParser(source, definitions).parse();
}

function matchAt(pattern: RegExp, source: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(source);
}

class InlineParser {
  private readonly pieces: Piece[] = [];
  private readonly brackets: Bracket[] = [];
  /** The source up to here is in `pieces`. */
  private taken = 0;
  private mayAutolink: boolean;

  constructor(
    private readonly source: string,
    private readonly definitions: Definitions,
  ) {
    this.mayAutolink = /ww\./i.test(source);
  }

  parse(): PhrasingContent[] {
    const { source } = this;
    const special = this.mayAutolink ? SPECIAL_OR_WWW : SPECIAL;
    for (special.lastIndex = 0; special.test(source);) {
      special.lastIndex = this.step(special.lastIndex - 1);
      if (this.pieces.length > MAX_PIECES) unsure();
    }
    this.take(source.length, source.length);
    const nodes = resolveEmphasis(this.pieces);
    if (this.mayAutolink) refuseAutolinks(nodes);
    return nodes;
  }

  /** Reads what starts at a special character, and gives the offset to go on from. */
  private step(at: number): number {
    switch (this.source[at]) {
      case '\n':
        return this.lineEnd(at);
      case '\\':
        return this.escape(at);
      case '`':
        return this.code(at);
      case '[':
        return this.openBracket(at);
      case ']':
        return this.closeBracket(at);
      case '<':
        return this.angle(at);
      case '&':
        return this.entity(at);
      case ':':
        return this.bareUrl(at);
      case '@':
        return this.email(at);
      case 'w':
        return this.brackets.length > 0 ? at + 1 : this.takeUrl(at, 'http://');
      default:
        return this.run(at);
    }
  }

  /** Puts a piece in place of a stretch of source, after the plain text that came before it. */
  private take(start: number, end: number, piece?: Piece): number {
    if (start > this.taken) this.pieces.push({ type: 'text', value: this.source.slice(this.taken, start) });
    if (piece) this.pieces.push(piece);
    return (this.taken = end);
  }

  private pastIndent(from: number): number {
    let at = from;
    while (this.source[at] === ' ' || this.source[at] === '\t') at++;
    return at;
  }

  private lineEnd(at: number): number {
    let start = at;
    while (start > this.taken && this.source[start - 1] === ' ') start--;
    if (this.source[start - 1] === '\t') unsure();
    const end = this.pastIndent(at + 1);
    if (start === at && end === at + 1) return end;
    return this.take(start, end, at - start > 1 ? { type: 'break' } : { type: 'text', value: '\n' });
  }

  private escape(at: number): number {
    const next = this.source.charAt(at + 1);
    if (next === '\n') return this.take(at, this.pastIndent(at + 2), { type: 'break' });
    if (!/[!-/:-@[-`{-~]/.test(next)) return at + 1;
    this.mayAutolink = true;
    return this.take(at, at + 2, { type: 'text', value: next });
  }

  private code(at: number): number {
    const { source } = this;
    const length = matchAt(TICKS, source, at)?.[0].length ?? 1;
    let closer: RegExpExecArray | null;
    while ((closer = TICKS.exec(source)) && closer[0].length !== length);
    // A piece of its own, so that a flood of unmatched runs meets the limit.
    if (!closer) return this.take(at, at + length, { type: 'text', value: source.slice(at, at + length) });
    const inner = source.slice(at + length, closer.index);
    if (inner.includes('\n') && /\n[ \t]/.test(inner)) unsure();
    const isPadded = /^[ \n]/.test(inner) && /[ \n]$/.test(inner) && /[^ \n]/.test(inner);
    const value = isPadded ? inner.slice(1, -1) : inner;
    // remark-html trims whatever text follows a hard break, even code.
    if (/^[ \t\n]/.test(value) && /(?: {2}|\\)\n/.test(source)) unsure();
    return this.take(at, closer.index + length, { type: 'inlineCode', value });
  }

  private run(at: number): number {
    const { source } = this;
    const marker = source.charAt(at);
    let end = at + 1;
    while (source[end] === marker) end++;
    if (end - at > 9) return /^\s?\s?$/.test(source.charAt(at - 1) + source.charAt(end)) ? end : unsure();
    const run = toRun(marker, end - at, source.charAt(at - 1), source.charAt(end));
    return run ? this.take(at, end, run) : end;
  }

  private openBracket(at: number): number {
    const { source, brackets } = this;
    const isImage = at > this.taken && source[at - 1] === '!';
    if (source[at + 1] === '^' && this.definitions.footnotes.size > 0) {
      const [whole = '', label = ''] = matchAt(FOOTNOTE, source, at) ?? [];
      const identifier = label.toLowerCase();
      if (!this.definitions.footnotes.has(identifier) || brackets.length > 0) unsure();
      return this.take(at, at + whole.length, { type: 'footnoteReference', identifier });
    }
    this.take(isImage ? at - 1 : at, at + 1, { type: 'text', value: isImage ? '![' : '[' });
    if (brackets.push({ piece: this.pieces.length - 1, labelStart: at + 1, isImage, isActive: true }) > 16)
      unsure();
    return at + 1;
  }

  private closeBracket(at: number): number {
    const bracket = this.brackets.pop();
    const target =
      bracket?.isActive &&
      readDestination(this.source, bracket.labelStart, at + 1, this.definitions.references);
    if (!target) return at + 1;
    this.take(at, at);
    const label = this.pieces.splice(bracket.piece).slice(1);
    const children = resolveEmphasis(label);
    const { url, title, end } = target;
    if (bracket.isImage) return this.take(at, end, { type: 'image', url, title, alt: altText(children) });
    for (const outer of this.brackets) outer.isActive &&= outer.isImage;
    return this.take(at, end, { type: 'link', url, title, children });
  }

  private angle(at: number): number {
    const { source } = this;
    const [autolink, url] = matchAt(AUTOLINK, source, at) ?? [];
    if (autolink && url) return this.take(at, at + autolink.length, linkTo(url));
    const tag = matchAt(TAG, source, at)?.[0];
    if (tag) return this.take(at, at + tag.length, { type: 'html', value: tag });
    return /^<[^\s]/.test(source.slice(at, at + 2)) && source.includes('>', at)
      ? unsure()
      : this.take(at, at + 1, { type: 'text', value: '<' });
  }

  private entity(at: number): number {
    const [entity, decimal, hex] = matchAt(ENTITY, this.source, at) ?? [];
    if (!entity) return at + 1;
    const code = decimal ? Number(decimal) : hex ? parseInt(hex, 16) : undefined;
    const isOdd =
      code !== undefined &&
      (code <= 32 || (code > 126 && code < 160) || (code >= 0xd800 && (code < 0x1f000 || code > 0x1faff)));
    const value = tokenizer.utils.unescapeAll(entity);
    if (isOdd || /[\t\n]/.test(value)) unsure();
    this.mayAutolink = true;
    return this.take(at, at + entity.length, { type: 'text', value });
  }

  private bareUrl(at: number): number {
    const { source } = this;
    if (!source.startsWith('//', at + 1)) return at + 1;
    const scheme = /(?<![^ \n(*_])https?$/.exec(source.slice(Math.max(0, at - 6), at))?.[0];
    if (!scheme || this.brackets.length > 0) {
      this.mayAutolink = true;
      return at + 1;
    }
    return this.takeUrl(at - scheme.length);
  }

  private takeUrl(start: number, scheme?: string): number {
    const url = readBareUrl(this.source, start);
    return this.take(start, start + url.length, linkTo(url, scheme));
  }

  private email(at: number): number {
    this.mayAutolink = true;
    if (this.brackets.length > 0 || !/[\w.+-]/.test(this.source.charAt(at - 1))) return at + 1;
    const [start, end] = readEmail(this.source, at);
    return start < this.taken
      ? unsure()
      : this.take(start, end, linkTo(this.source.slice(start, end), 'mailto:'));
  }
}

function linkTo(url: string, scheme = ''): PhrasingContent {
  return { type: 'link', url: scheme + url, title: null, children: [{ type: 'text', value: url }] };
}

function altText(nodes: PhrasingContent[]): string {
  return nodes
    .map((node) => ('children' in node ? altText(node.children) : 'value' in node ? node.value : unsure()))
    .join('');
}

function refuseAutolinks(nodes: PhrasingContent[]): void {
  for (const node of nodes) {
    if (node.type === 'text' && MAY_AUTOLINK.test(node.value)) unsure();
    if (node.type === 'image' && MAY_AUTOLINK.test(node.alt ?? '')) unsure();
    if ('children' in node && node.type !== 'link') refuseAutolinks(node.children);
  }
}
