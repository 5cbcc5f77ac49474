import type { Nodes, PhrasingContent, Root } from 'mdast';
import { gfmAutolinkLiteralFromMarkdown } from 'mdast-util-gfm-autolink-literal';
import { LIMITS } from '../../diagnostics/limits.js';
import { refuseDeepInlines, tooMuchRepeated } from '../refuse-excess.js';
import type { MarkdownSettings } from '../settings.js';
import { findEmailEnd, findUrlEnd, linkTo } from '../syntax/bare-links.js';
import { endOfMatchAt, matchAt, type SpanSyntax } from '../syntax/span.js';
import { spansFor } from '../syntax/spans-for.js';
import { walk } from '../walk.js';
import { bailOut } from './bail-out.js';
import { isSpace } from './line-cursor.js';
import type { Blocks, InlineBlock } from './parse-blocks.js';
import { findInlineHtmlEnd } from './raw-html.js';
import { decode, findLabelEnd, normalizeLabel, readResource, type Destination } from './read-link.js';
import { resolveEmphasis, toRun, type Piece } from './resolve-emphasis.js';

interface Bracket {
  /** Its place among the pieces. */
  piece: number;
  labelStart: number;
  isImage: boolean;
  /** False once a link has closed inside it: links do not nest. */
  isActive: boolean;
}

const SPECIAL = /[\n\\`*_~[\]<&:@$]/g;
const SPECIAL_OR_WWW = /[\n\\`*_~[\]<&:@$]|[wW]{3}\./g;
const ENTITY = /&(?:#\d{1,7}|#[xX][\da-fA-F]{1,6}|[a-zA-Z\d]{1,31});/y;
const FOOTNOTE = /\[\^((?:[^ \t\n[\]\\]|\\[^ \t\n]){1,999})\]/y;
const AUTOLINK = /<[a-zA-Z][a-zA-Z\d+.-]{1,31}:[^\0- <>\x7f]*>/y;
const DOMAIN_PART = '[a-zA-Z\\d](?:[a-zA-Z\\d-]{0,61}[a-zA-Z\\d])?';
const EMAIL_AUTOLINK = new RegExp(`<[\\w.!#$%&'*+/=?^\`{|}~-]+@${DOMAIN_PART}(?:\\.${DOMAIN_PART})*>`, 'y');
const MAY_HOLD_ADDRESS = /www\.[\w-]|https?:\/\/|[\w.+-]@[\w-]+(?:\.[\w-]+)*\.[\w-]*[a-z]/i;
/** GitHub looks for addresses a second time, in the finished text. This is remark's own code for that. */
const linkAddressesInText = gfmAutolinkLiteralFromMarkdown().transforms?.[0] as (tree: Root) => void;

/** CommonMark's second phase, for the blocks of one text. */
export class InlineParser {
  private readonly special: RegExp;
  private readonly spans: SpanSyntax[];
  private readonly cjk: boolean;
  private source = '';
  private pieces: Piece[] = [];
  private brackets: Bracket[] = [];
  /** The source up to here is in `pieces`. */
  private taken = 0;
  /** The line of the offset `counted`. */
  private line = 1;
  private counted = 0;
  private repeated = 0;
  private isInTable = false;
  private hasEscapes = false;
  private mayHoldAddress = false;

  constructor(
    text: string,
    settings: MarkdownSettings,
    private readonly blocks: Blocks,
  ) {
    this.special = /www\./i.test(text) ? SPECIAL_OR_WWW : SPECIAL;
    this.spans = spansFor(settings);
    this.cjk = settings.cjk === true;
  }

  fill({ node, source, line }: InlineBlock): void {
    this.source = source;
    this.line = line;
    this.pieces = [];
    if (this.brackets.length > 0) this.brackets = [];
    this.taken = this.counted = 0;
    this.hasEscapes = this.mayHoldAddress = false;
    this.isInTable = node.type === 'tableCell';

    const { special } = this;
    let steps = 0;
    for (special.lastIndex = 0; special.test(source); steps++)
      special.lastIndex = this.step(special.lastIndex - 1);
    this.take(source.length, source.length);
    node.children = resolveEmphasis(this.pieces);
    // Each level takes a step, or two more marks of one long run.
    if (steps > LIMITS.nesting / 2 || source.includes('*****') || source.includes('_____'))
      refuseDeepInlines(node, line);
    if (this.mayHoldAddress && holdsAddress(node)) linkAddressesInText({ type: 'root', children: [node] });
    if (!this.hasEscapes) return;
    walk(node, (child) => {
      if (child.type === 'escape') Object.assign(child, { type: 'text', isEscaped: true });
    });
  }

  /** Reads what begins at a special character, and gives the offset to go on from. */
  private step(at: number): number {
    switch (this.source[at]) {
      case '\n':
        return this.lineEnd(at);
      case '\\':
        return this.span(at) ?? this.escape(at);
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
        return this.scheme(at);
      case '@':
        this.mayHoldAddress = true;
        return this.email(at) ?? at + 1;
      case '.':
        return this.email(at) ?? this.url(at - 'www'.length) ?? at + 1;
      case '$':
        return this.span(at) ?? at + 1;
      case '~':
        return this.span(at) ?? this.run(at);
      default:
        return this.run(at);
    }
  }

  /** Puts a piece in place of a stretch of source, after the plain text that came before it. */
  private take(start: number, end: number, piece?: Piece): number {
    if (start > this.taken) this.pieces.push({ type: 'text', value: this.source.slice(this.taken, start) });
    if (piece) this.pieces.push(piece);
    this.taken = end;
    return end;
  }

  /** Offsets must be asked for in order. */
  private lineAt(offset: number): number {
    while (this.counted <= offset) {
      const lineEnd = this.source.indexOf('\n', this.counted);
      if (lineEnd === -1) this.counted = Infinity;
      else if (lineEnd >= offset) break;
      else {
        this.line++;
        this.counted = lineEnd + 1;
      }
    }
    return this.line;
  }

  private span(at: number): number | undefined {
    const { source } = this;
    for (const syntax of this.spans) {
      const end = syntax.starts.includes(source.charAt(at)) ? syntax.findEnd(source, at) : undefined;
      if (end === undefined) continue;
      const node = syntax.toNode(source.slice(at, end));
      node.line = this.lineAt(at);
      this.hasEscapes ||= node.type === 'escape';
      return this.take(at, end, node);
    }
    return undefined;
  }

  private lineEnd(at: number): number {
    const { source } = this;
    let start = at;
    while (start > this.taken && isSpace(source.charCodeAt(start - 1))) start--;
    if (start === at) return at + 1;
    const isBreak = at - start > 1 && source.startsWith('  ', at - 2);
    return this.take(start, at + 1, isBreak ? { type: 'break' } : { type: 'text', value: '\n' });
  }

  private escape(at: number): number {
    const next = this.source.charAt(at + 1);
    if (next === '\n') return this.take(at, at + 2, { type: 'break' });
    if (!/[!-/:-@[-`{-~]/.test(next)) return at + 1;
    this.mayHoldAddress = true;
    return this.take(at, at + 2, { type: 'text', value: next });
  }

  private pastRun(at: number): number {
    const marker = this.source[at];
    let end = at + 1;
    while (this.source[end] === marker) end++;
    return end;
  }

  private code(at: number): number {
    const { source } = this;
    const start = this.pastRun(at);
    for (let close = source.indexOf('`', start); close !== -1;) {
      const end = this.pastRun(close);
      if (end - close === start - at) {
        const value = this.unescapeBars(withoutPadding(source.slice(start, close)));
        return this.take(at, end, { type: 'inlineCode', value });
      }
      close = source.indexOf('`', end);
    }
    return start;
  }

  /** In a table, a bar needs its backslash even where backslashes mean nothing else. */
  private unescapeBars(text: string): string {
    return this.isInTable ? text.replaceAll('\\|', '|') : text;
  }

  private run(at: number): number {
    const end = this.pastRun(at);
    const run = toRun(this.source, at, end, this.cjk);
    if (!run) return end;
    return (run.marker === '_' ? this.email(at) : undefined) ?? this.take(at, end, run);
  }

  private openBracket(at: number): number {
    const { source } = this;
    const isImage = at > this.taken && source[at - 1] === '!';
    const [reference, label = ''] = (source[at + 1] === '^' && matchAt(FOOTNOTE, source, at)) || [];
    if (reference && this.blocks.footnotes.has(normalizeLabel(label))) {
      const end = at + reference.length;
      // It could as well be an image, and GFM has no spec for footnotes.
      if (isImage && /[([]/.test(source.charAt(end))) bailOut();
      return this.take(at, end, {
        type: 'footnoteReference',
        identifier: normalizeLabel(label).toLowerCase(),
      });
    }
    this.take(isImage ? at - 1 : at, at + 1, { type: 'text', value: isImage ? '![' : '[' });
    this.brackets.push({ piece: this.pieces.length - 1, labelStart: at + 1, isImage, isActive: true });
    return at + 1;
  }

  private closeBracket(at: number): number {
    const bracket = this.brackets.pop();
    if (!bracket?.isActive) return at + 1;
    const resource = this.source[at + 1] === '(' ? readResource(this.source, at + 1) : undefined;
    const target: (Destination & { line?: number }) | undefined = resource ?? this.reference(bracket, at);
    if (!target) return at + 1;

    this.take(at, at);
    const { url, title, end, line = this.lineAt(at) } = target;
    const label = this.pieces.splice(bracket.piece + 1);
    this.pieces.pop();
    const children = resolveEmphasis(label);
    if (bracket.isImage)
      return this.take(at, end, { type: 'image', url, title, alt: altText(children), line });
    for (const outer of this.brackets) outer.isActive &&= outer.isImage;
    return this.take(at, end, { type: 'link', url, title, children, line });
  }

  /** The definition that `[text][label]`, `[label][]` or `[label]` names. */
  private reference({ labelStart }: Bracket, at: number): (Destination & { line: number }) | undefined {
    const { source } = this;
    const { definitions } = this.blocks;
    if (definitions.size === 0) return undefined;
    const end = findLabelEnd(source, at + 1) ?? at + 1;
    const label = end > at + '][]'.length ? source.slice(at + 2, end - 1) : source.slice(labelStart, at);
    const found = definitions.get(normalizeLabel(label));
    if (!found) return undefined;
    this.repeated += found.url.length + (found.title?.length ?? 0);
    if (this.repeated > LIMITS.repeatedCharacters) throw tooMuchRepeated(found.line);
    return { url: found.url, title: found.title, end, line: found.line };
  }

  private angle(at: number): number {
    const { source } = this;
    const urlEnd = endOfMatchAt(AUTOLINK, source, at);
    const linkEnd = urlEnd ?? endOfMatchAt(EMAIL_AUTOLINK, source, at);
    if (linkEnd)
      return this.takeLink(at, linkEnd, source.slice(at + 1, linkEnd - 1), urlEnd ? '' : 'mailto:');
    const end = findInlineHtmlEnd(source, at);
    if (!end) return at + 1;
    const value = this.unescapeBars(source.slice(at, end));
    return this.take(at, end, { type: 'html', value, line: this.lineAt(at) });
  }

  private entity(at: number): number {
    const end = endOfMatchAt(ENTITY, this.source, at);
    if (!end) return at + 1;
    this.mayHoldAddress = true;
    return this.take(at, end, { type: 'text', value: decode(this.source.slice(at, end)) });
  }

  private scheme(colon: number): number {
    const { source } = this;
    if (!source.startsWith('//', colon + 1)) return colon + 1;
    const start = colon - (/s/i.test(source.charAt(colon - 1)) ? 'https' : 'http').length;
    return this.url(start) ?? colon + 1;
  }

  private url(start: number): number | undefined {
    const mayLink = start >= this.taken && this.brackets.length === 0;
    const end = mayLink ? findUrlEnd(this.source, start, this.cjk) : undefined;
    this.mayHoldAddress ||= end === undefined;
    return end && this.takeLink(start, end, this.source.slice(start, end));
  }

  /** Reads the address that the character at `at` is in, if there is one. */
  private email(at: number): number | undefined {
    const { source } = this;
    if (this.brackets.length > 0) return undefined;
    let start = at;
    while (start > this.taken && /[\w+.-]/.test(source.charAt(start - 1))) start--;
    const end = findEmailEnd(source, start);
    return end && this.takeLink(start, end, source.slice(start, end), 'mailto:');
  }

  private takeLink(start: number, end: number, address: string, scheme?: string): number {
    const link = linkTo(address, scheme);
    link.line = this.lineAt(start);
    return this.take(start, end, link);
  }
}

function withoutPadding(code: string): string {
  const isPadded = /^[ \n]/.test(code) && /[ \n]$/.test(code) && /[^ \n]/.test(code);
  return isPadded ? code.slice(1, -1) : code;
}

function altText(nodes: PhrasingContent[]): string {
  let text = '';
  for (const node of nodes) {
    if ('children' in node) text += altText(node.children);
    else if ('value' in node) text += node.value;
    else if (node.type === 'image') text += node.alt ?? '';
  }
  return text;
}

function holdsAddress(node: Nodes): boolean {
  if (node.type === 'text') return MAY_HOLD_ADDRESS.test(node.value);
  return node.type !== 'link' && 'children' in node && node.children.some(holdsAddress);
}
