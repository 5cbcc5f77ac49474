// CommonMark's first phase, with GFM's tables and footnotes: each line continues the open containers that it
// can, opens new ones, and then gives what is left to a leaf block.
import type {
  Blockquote,
  FootnoteDefinition,
  Heading,
  List,
  ListItem,
  Paragraph,
  Root,
  RootContent,
  Table,
  TableCell,
} from 'mdast';
import { LIMITS } from '../../diagnostics/limits.js';
import { lineAt } from '../../diagnostics/problem.js';
import { nestedTooDeep, refuseTooManyMarkers, tooManyMissingCells } from '../refuse-excess.js';
import { findMathBlockEnd, texOfBlock } from '../syntax/math.js';
import { endOfMatchAt, matchAt } from '../syntax/span.js';
import { isSpace, LineCursor, Lines, trimSpace, trimSpaceEnd } from './line-cursor.js';
import { findHtmlCloser } from './raw-html.js';
import { decode, normalizeLabel, readDefinition } from './read-link.js';
import { readAlignments, splitRow } from './read-table.js';

export interface Definition {
  url: string;
  title: string | null;
  line: number;
}

/** A block whose children wait for the second phase, which needs every definition. */
export interface InlineBlock {
  node: Paragraph | Heading | TableCell;
  source: string;
  line: number;
}

export interface Blocks {
  root: Root;
  inlines: InlineBlock[];
  /** By normalized label, as are the footnotes. */
  definitions: Map<string, Definition>;
  footnotes: Set<string>;
  /** Places, far apart, where a top-level block follows a blank line: the text could be cut there. */
  sections: { offset: number; line: number }[];
}

interface Container {
  node: Root | Blockquote | ListItem | FootnoteDefinition;
  /** The columns that a line needs to stay in a list item or a footnote. */
  indent: number;
  /** A definition counts, though it leaves no node. */
  hasBlocks: boolean;
  /** The marker of the list that is its last block, if that is one. */
  listMarker: string;
}

type Leaf =
  | { kind: 'paragraph'; line: number; isFirst: boolean; lastStart: number; mayBeTableHead: boolean }
  | { kind: 'fence'; line: number; fence: string; indent: number; info: string }
  | { kind: 'indented code'; line: number }
  | { kind: 'html'; line: number; closer: RegExp | 'blank line' }
  | { kind: 'math'; line: number; end: number }
  | { kind: 'table'; line: number; node: Table };

const CODE_INDENT = 4;
const SECTION_LENGTH = 10_000;
const HEADING = /#{1,6}(?=[ \t\n]|$)/y;
const FENCE = /`{3,}(?=[^`\n]*(?:\n|$))|~{3,}/y;
const UNDERLINE = /(?:=+|-+)[ \t]*(?:\n|$)/y;
const THEMATIC_BREAK = /([-*_])[ \t]*\1[ \t]*\1(?:[ \t]|\1)*(?:\n|$)/y;
const LIST_MARKER = /(?:[-+*]|\d{1,9}[.)])(?=[ \t\n]|$)/y;
const LINE_END = /[ \t]*(?:\n|$)/y;
const FOOTNOTE = /\[\^((?:[^ \t\n[\]\\]|\\[^ \t\n]){1,999})\]:/y;
const CHECKBOX = /^\[[ \t\nxX]\](?:\n|[ \t]+[^ \t])/;

/** Throws past a limit. Its time is linear, so it checks the limits for remark too. */
export function parseBlocks(text: string, hasMath: boolean): Blocks {
  return new BlockParser(text, hasMath).parse();
}

class BlockParser {
  private readonly blocks: Blocks = {
    root: { type: 'root', children: [] },
    inlines: [],
    definitions: new Map(),
    footnotes: new Set(),
    sections: [],
  };
  private readonly cursor: LineCursor;
  private readonly open: Container[] = [];
  /** How many of the open containers this line continues. */
  private continued = 0;
  private leaf: Leaf | undefined = undefined;
  private readonly lines: Lines;
  /** After a blank line, the depth from which containers saw it as blank: a quote's `>` hides it from the outer ones. */
  private blankFrom = Infinity;
  private missingCells = 0;

  constructor(
    private readonly text: string,
    private readonly hasMath: boolean,
  ) {
    this.cursor = new LineCursor(text);
    this.lines = new Lines(text);
    this.push(this.blocks.root, 0);
  }

  parse(): Blocks {
    while (this.cursor.nextLine()) this.readLine();
    this.closeLeaf();
    return this.blocks;
  }

  private get container(): Container {
    return this.open[this.open.length - 1] as Container;
  }

  /** Whether this line has continued all that the open paragraph is in. */
  private get isInParagraph(): boolean {
    return this.leaf?.kind === 'paragraph' && this.continued === this.open.length;
  }

  private readLine(): void {
    const { cursor, open } = this;
    this.continued = 1;
    while (this.continued < open.length && this.continues(open[this.continued] as Container))
      this.continued++;
    if (this.leaf && this.continued === open.length && this.continueLeaf(this.leaf)) return;
    if (cursor.isBlank) {
      this.closeUncontinued();
      this.noteBlankLine();
      return;
    }
    while (cursor.indent < CODE_INDENT && !cursor.isBlank && this.openContainer());
    if (!cursor.isBlank && !this.openLeaf()) this.addText();
    this.blankFrom = Infinity;
  }

  private noteBlankLine(): void {
    let depth = this.open.length - 1;
    while (depth > 0 && this.open[depth]?.node.type !== 'blockquote') depth--;
    this.blankFrom = depth;
  }

  private continues({ node, indent, hasBlocks }: Container): boolean {
    const { cursor } = this;
    if (node.type === 'blockquote') {
      if (cursor.indent >= CODE_INDENT || this.text[cursor.textStart] !== '>') return false;
      cursor.skipMarker(1);
      cursor.skipIndent(1);
      return true;
    }
    // A list item can begin with one blank line at most.
    if (cursor.isBlank ? !hasBlocks && node.type === 'listItem' : cursor.indent < indent) return false;
    cursor.skipIndent(indent);
    return true;
  }

  /** Gives the line to a block in which Markdown means nothing. False if the line is not for it. */
  private continueLeaf(leaf: Leaf): boolean {
    const { cursor, lines } = this;
    switch (leaf.kind) {
      case 'fence':
        if (this.closesFence(leaf.fence)) this.closeLeaf();
        else {
          cursor.skipIndent(leaf.indent);
          lines.addRest(cursor);
        }
        return true;
      case 'indented code':
        if (cursor.indent < CODE_INDENT && !cursor.isBlank) return false;
        cursor.skipIndent(CODE_INDENT);
        lines.addRest(cursor);
        if (cursor.isBlank) this.noteBlankLine();
        else this.blankFrom = Infinity;
        return true;
      case 'html':
        if (leaf.closer === 'blank line' && cursor.isBlank) return false;
        lines.addRest(cursor);
        if (leaf.closer !== 'blank line' && leaf.closer.test(cursor.rest())) this.closeLeaf();
        return true;
      case 'math':
        lines.addRest(cursor);
        if (cursor.end >= leaf.end) this.closeLeaf();
        return true;
      default:
        return false;
    }
  }

  private closesFence(fence: string): boolean {
    const { cursor, text } = this;
    if (cursor.indent >= CODE_INDENT || !text.startsWith(fence, cursor.textStart)) return false;
    let end = cursor.textStart + fence.length;
    while (text[end] === fence[0]) end++;
    return endOfMatchAt(LINE_END, text, end) !== undefined;
  }

  private openContainer(): boolean {
    const { cursor, text } = this;
    const first = text.charAt(cursor.textStart);
    if (first === '>') {
      this.push(this.add({ type: 'blockquote', children: [] }), 0);
      cursor.skipMarker(1);
      cursor.skipIndent(1);
      return true;
    }
    if (first === '[') return text[cursor.textStart + 1] === '^' && this.openFootnote();
    return first <= '9' && first >= '*' && this.openListItem();
  }

  private openFootnote(): boolean {
    const { cursor } = this;
    const [marker, label = ''] = matchAt(FOOTNOTE, this.text, cursor.textStart) ?? [];
    if (!marker) return false;
    const name = normalizeLabel(label);
    this.blocks.footnotes.add(name);
    this.push(this.add({ type: 'footnoteDefinition', identifier: name.toLowerCase(), children: [] }), 4);
    cursor.skipMarker(marker.length);
    cursor.skipIndent(cursor.indent);
    return true;
  }

  private openListItem(): boolean {
    const { cursor, text } = this;
    const start = cursor.textStart;
    const end = endOfMatchAt(LIST_MARKER, text, start);
    if (end === undefined || endOfMatchAt(THEMATIC_BREAK, text, start)) return false;
    const number = end - start > 1 ? Number(text.slice(start, end - 1)) : undefined;
    if (this.isInParagraph && ((number ?? 1) !== 1 || endOfMatchAt(LINE_END, text, end))) return false;

    const list = this.listFor(text.charAt(end - 1), number);
    const markerEnd = cursor.indent + end - start;
    cursor.skipMarker(end - start);
    // More space than that begins indented code.
    const padding = cursor.isBlank || cursor.indent > CODE_INDENT ? 1 : cursor.indent;
    cursor.skipIndent(padding);
    const item: ListItem = { type: 'listItem', spread: false, checked: null, children: [] };
    list.children.push(item);
    this.push(item, markerEnd + padding);
    return true;
  }

  /** The list that an item with this marker continues, or a new one. */
  private listFor(marker: string, start: number | undefined): List {
    this.closeUncontinued();
    const { container } = this;
    if (container.listMarker === marker) {
      const list = container.node.children.at(-1) as List;
      if (this.followsBlankLine) list.spread = true;
      return list;
    }
    const list = this.add({ type: 'list', ordered: start !== undefined, start, spread: false, children: [] });
    container.listMarker = marker;
    return list;
  }

  private get followsBlankLine(): boolean {
    return this.open.length > this.blankFrom;
  }

  private push(node: Container['node'], indent: number): void {
    this.continued = this.open.push({ node, indent, hasBlocks: false, listMarker: '' });
    if (this.continued > LIMITS.nesting + 1) throw nestedTooDeep(this.cursor.line);
  }

  /** False if the line is only text. */
  private openLeaf(): boolean {
    const { cursor, text } = this;
    const { line, textStart, indent } = cursor;
    if (indent >= CODE_INDENT) {
      return this.leaf?.kind !== 'paragraph' && this.beginRaw({ kind: 'indented code', line });
    }
    switch (text[textStart]) {
      case '#':
        return this.addHeading();
      case '`':
      case '~': {
        const fence = matchAt(FENCE, text, textStart)?.[0];
        if (!fence) return false;
        this.beginBlock();
        this.leaf = {
          kind: 'fence',
          line,
          fence,
          indent,
          info: text.slice(textStart + fence.length, cursor.end),
        };
        return true;
      }
      case '<': {
        const closer = findHtmlCloser(cursor.restOfText(), this.leaf?.kind === 'paragraph');
        return closer !== undefined && this.beginRaw({ kind: 'html', line, closer });
      }
      case '$':
      case '\\': {
        const end = this.hasMath ? findMathBlockEnd(text, textStart) : undefined;
        return end !== undefined && this.beginRaw({ kind: 'math', line, end });
      }
      case '=':
        return this.underline();
      case '-':
        return this.underline() || this.addThematicBreak() || this.openTable();
      case '*':
      case '_':
        return this.addThematicBreak();
      case '|':
      case ':':
        return this.openTable();
      default:
        return false;
    }
  }

  private beginRaw(leaf: Leaf): boolean {
    this.beginBlock();
    this.leaf = leaf;
    return this.continueLeaf(leaf);
  }

  private addThematicBreak(): boolean {
    if (!endOfMatchAt(THEMATIC_BREAK, this.text, this.cursor.textStart)) return false;
    this.add({ type: 'thematicBreak' });
    return true;
  }

  private addHeading(): boolean {
    const { cursor, text } = this;
    const markerEnd = endOfMatchAt(HEADING, text, cursor.textStart);
    if (markerEnd === undefined) return false;
    const content = trimSpaceEnd(text.slice(markerEnd, cursor.end));
    let end = content.length;
    while (content[end - 1] === '#') end--;
    const source = trimSpace(isSpace(content.charCodeAt(end - 1)) ? content.slice(0, end) : content);
    const depth = (markerEnd - cursor.textStart) as Heading['depth'];
    this.fillLater(this.add({ type: 'heading', depth, children: [], data: { source } }), source, cursor.line);
    return true;
  }

  /** Makes a heading of the open paragraph. */
  private underline(): boolean {
    const { cursor, text, leaf } = this;
    if (!leaf || !this.isInParagraph || !endOfMatchAt(UNDERLINE, text, cursor.textStart)) return false;
    const source = this.takeParagraph(leaf);
    this.leaf = undefined;
    if (source === '') return false;
    const depth = text[cursor.textStart] === '=' ? 1 : 2;
    const heading: Heading = { type: 'heading', depth, children: [], data: { source } };
    this.append(heading);
    this.fillLater(heading, source, leaf.line);
    return true;
  }

  /** Makes the last line of the open paragraph the head of a table, if this line is a rule that fits it. */
  private openTable(): boolean {
    const { cursor, leaf, lines } = this;
    if (leaf?.kind !== 'paragraph' || !this.isInParagraph || !leaf.mayBeTableHead) return false;
    const align = readAlignments(cursor.restOfText());
    if (!align) return false;
    const head = this.text.slice(leaf.lastStart, this.text.indexOf('\n', leaf.lastStart));
    if (splitRow(head).length !== align.length) return false;

    const above = lines.take().slice(0, -head.length - 1);
    if (above) lines.add(0, 0, above);
    const node = this.add<Table>({ type: 'table', align, children: [] });
    this.leaf = { kind: 'table', line: cursor.line - 1, node };
    this.addRow(node, head, cursor.line - 1);
    return true;
  }

  private addRow(table: Table, row: string, line: number): void {
    const sources = splitRow(row);
    const children = (table.align ?? []).map((_, column) => {
      const cell: TableCell = { type: 'tableCell', children: [] };
      this.fillLater(cell, sources[column] ?? '', line);
      return cell;
    });
    table.children.push({ type: 'tableRow', children });
    this.missingCells += Math.max(0, children.length - sources.length);
    if (this.missingCells > LIMITS.missingCells) throw tooManyMissingCells(line);
  }

  private addText(): void {
    const { cursor } = this;
    const { line, textStart } = cursor;
    if (this.leaf?.kind === 'table' && this.continued === this.open.length) {
      this.addRow(this.leaf.node, cursor.restOfText(), line);
      return;
    }
    // A paragraph goes on even in containers that the line does not continue.
    if (this.leaf?.kind !== 'paragraph') {
      const isFirst = this.beginBlock();
      this.leaf = { kind: 'paragraph', line, isFirst, lastStart: textStart, mayBeTableHead: true };
    }
    this.leaf.lastStart = textStart;
    this.leaf.mayBeTableHead = cursor.indent < CODE_INDENT;
    this.lines.add(textStart, cursor.end);
  }

  /** Makes room for a new block. Gives whether it is the first of its container. */
  private beginBlock(): boolean {
    this.closeUncontinued();
    const { container } = this;
    const isFirst = !container.hasBlocks;
    if (container.node.type === 'listItem' && !isFirst && this.followsBlankLine) container.node.spread = true;
    if (container.node.type === 'root' && this.followsBlankLine) this.noteSection();
    container.hasBlocks = true;
    container.listMarker = '';
    return isFirst;
  }

  private noteSection(): void {
    const { at, line } = this.cursor;
    const { sections } = this.blocks;
    if (at - (sections.at(-1)?.offset ?? 0) > SECTION_LENGTH) sections.push({ offset: at, line });
  }

  private add<Node extends RootContent>(node: Node): Node {
    this.beginBlock();
    this.append(node);
    return node;
  }

  private append(node: RootContent): void {
    (this.container.node.children as RootContent[]).push(node);
  }

  private fillLater(node: InlineBlock['node'], source: string, line: number): void {
    refuseTooManyMarkers(source, line);
    if (source !== '') this.blocks.inlines.push({ node, source, line });
  }

  private closeUncontinued(): void {
    this.closeLeaf();
    while (this.open.length > this.continued) this.open.pop();
  }

  private closeLeaf(): void {
    const { leaf, lines } = this;
    if (!leaf) return;
    this.leaf = undefined;
    const { line } = leaf;
    switch (leaf.kind) {
      case 'paragraph':
        return this.addParagraph(this.takeParagraph(leaf), leaf.line, leaf.isFirst);
      case 'fence': {
        const [, lang, meta] = /^([^ \t]+)[ \t]*(.+)?/s.exec(trimSpace(leaf.info)) ?? [];
        const value = lines.take();
        return this.append({
          type: 'code',
          lang: lang && decode(lang),
          meta: meta && decode(meta),
          value,
          line,
        });
      }
      case 'indented code':
        return this.append({ type: 'code', value: withoutBlankEnd(lines.take()), line });
      case 'html':
        return this.append({ type: 'html', value: lines.take(), line });
      case 'math':
        return this.append({ type: 'math', value: texOfBlock(lines.take()), line });
    }
  }

  /** The open paragraph's text, less the definitions that it begins with. Its line moves past those. */
  private takeParagraph(leaf: { line: number }): string {
    const { definitions } = this.blocks;
    const source = this.lines.take();
    let at = 0;
    while (source[at] === '[') {
      const found = readDefinition(source, at);
      if (!found) break;
      const { label, url, title, end } = found;
      if (!definitions.has(label)) definitions.set(label, { url, title, line: leaf.line });
      leaf.line += lineAt(source.slice(at, end), Infinity) - 1;
      at = end;
    }
    return trimSpaceEnd(source.slice(at));
  }

  private addParagraph(source: string, line: number, isFirst: boolean): void {
    if (source === '') return;
    const { node: parent } = this.container;
    const isTask = isFirst && parent.type === 'listItem' && CHECKBOX.test(source);
    if (isTask) parent.checked = /[xX]/.test(source.charAt(1));
    const paragraph: Paragraph = { type: 'paragraph', children: [] };
    this.append(paragraph);
    this.fillLater(
      paragraph,
      isTask ? source.slice('[x]'.length).replace(/^(?: ?\n|[ \t])/, '') : source,
      line,
    );
  }
}

function withoutBlankEnd(code: string): string {
  let end = code.length;
  while (/[ \t\n]/.test(code.charAt(end - 1))) end--;
  const lineEnd = code.indexOf('\n', end);
  return lineEnd === -1 ? code : code.slice(0, lineEnd);
}
