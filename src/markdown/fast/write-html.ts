import type {
  Code,
  FootnoteDefinition,
  Heading,
  Html,
  Image,
  Link,
  List,
  ListItem,
  Nodes,
  Parents,
  Root,
  Table,
} from 'mdast';
import type { HtmlScan, HtmlScanner } from '../../html/scan-html.js';
import { encodeUrl, escapeAttribute, escapeText, writeAttributes, type Attributes } from '../markup.js';
import { lineOf } from '../nodes.js';
import type { Labels } from '../settings.js';
import { walkBlocks } from '../walk.js';

/** Such a tag holds no id and no URL, so it need not be tokenized. */
const PLAIN_BLOCKS = new Set(['code', 'table', 'ol', 'ul', 'li']);
const PLAIN_ATTRIBUTES = new Set(['className', 'start', 'tabIndex']);

interface Footnote {
  definition: FootnoteDefinition;
  number: number;
  uses: number;
}

/** Writes the bytes that remark-html would, without building a second tree, and scans what it writes. */
export function writeHtml(
  tree: Root,
  scanner: HtmlScanner,
  labels: Labels = {},
): { html: string; scan: HtmlScan } {
  return new HtmlWriter(tree, scanner, labels).writeRoot();
}

/** A footnote's text goes at the end, not where it was written. */
function shownChildren(parent: Parents): Nodes[] {
  const children: Nodes[] = parent.children;
  return children.some(isFootnote) ? children.filter((node) => !isFootnote(node)) : children;
}

function isFootnote(node: Nodes): boolean {
  return node.type === 'footnoteDefinition';
}

function isParagraph(node: Nodes | undefined): node is Extract<Nodes, { type: 'paragraph' }> {
  return node?.type === 'paragraph' && (node.data?.hName ?? 'p') === 'p';
}

class HtmlWriter {
  private html = '';
  private definitions: Map<string, FootnoteDefinition> | undefined = undefined;
  /** In the order of first use. */
  private readonly footnotes = new Map<string, Footnote>();

  constructor(
    private readonly tree: Root,
    private readonly scanner: HtmlScanner,
    private readonly labels: Labels,
  ) {}

  writeRoot(): { html: string; scan: HtmlScan } {
    const blocks = shownChildren(this.tree);
    for (const block of blocks) {
      this.write(block);
      this.html += '\n';
      this.scanner.text('\n');
    }
    if (this.footnotes.size > 0) this.writeFootnotes();
    return { html: this.html, scan: this.scanner.finish() };
  }

  private write(node: Nodes): void {
    switch (node.type) {
      case 'text':
        return node.data?.hName ? this.writeElement(node, 'span') : this.writeText(node.value);
      case 'paragraph':
        return this.writeElement(node, 'p');
      case 'link':
        return this.writeLink(node);
      case 'inlineCode':
        return this.writeSpan(node, '<code>', '</code>');
      case 'emphasis':
        return this.writeSpan(node, '<em>', '</em>');
      case 'strong':
        return this.writeSpan(node, '<strong>', '</strong>');
      case 'delete':
        return this.writeSpan(node, '<del>', '</del>');
      case 'list':
        return this.writeList(node);
      case 'heading':
        return this.writeHeading(node);
      case 'html':
        return this.writeRaw(node);
      case 'code':
        return this.writeCode(node);
      case 'image':
        return this.writeImage(node);
      case 'blockquote': {
        const name = this.open(node, 'blockquote');
        this.writeOnLines(shownChildren(node));
        return this.close(name);
      }
      case 'table':
        return this.writeTable(node);
      case 'break':
        this.open(node, 'br');
        this.html += '\n';
        return;
      case 'thematicBreak':
        this.open(node, 'hr');
        return;
      case 'footnoteReference':
        return this.writeFootnoteReference(node.identifier);
      default:
        throw new Error(`The fast path has no ${node.type} nodes`);
    }
  }

  private writeText(text: string): void {
    this.html += escapeText(text);
    this.scanner.text(text);
  }

  private writeContent(node: Nodes): void {
    if (node.type === 'inlineCode') this.writeText(node.value.replaceAll('\n', ' '));
    else if (node.type === 'text') this.writeText(node.value);
    else if ('children' in node) for (const child of node.children) this.write(child);
  }

  private writeOnLines(blocks: Nodes[]): void {
    this.html += '\n';
    for (const block of blocks) {
      this.write(block);
      this.html += '\n';
      this.scanner.text('\n');
    }
  }

  /** Writes markup that has to be tokenized to be scanned. */
  private writeScanned(html: string, line?: number): void {
    this.scanner.addHtml(html, this.html.length, line);
    this.html += html;
  }

  /** Writes a node's start tag, with the name and the attributes that a transform gave it. Gives the name. */
  private open(node: Nodes, usualName: string, own?: Attributes): string {
    const name = node.data?.hName ?? usualName;
    const added = node.data?.hProperties;
    if (!own && !added) {
      this.html += `<${name}>`;
      this.scanner.open(name);
      return name;
    }
    const attributes = own && added ? { ...own, ...added } : (own ?? added ?? {});
    const tag = `<${name}${writeAttributes(attributes)}>`;
    if (PLAIN_BLOCKS.has(name) && Object.keys(attributes).every((key) => PLAIN_ATTRIBUTES.has(key))) {
      this.html += tag;
      this.scanner.open(name);
    } else this.writeScanned(tag, lineOf(node));
    return name;
  }

  private close(name: string): void {
    this.html += `</${name}>`;
    this.scanner.close(name);
  }

  private writeElement(node: Nodes, usualName: string, own?: Attributes): void {
    const name = this.open(node, usualName, own);
    this.writeContent(node);
    this.close(name);
  }

  /** For the elements that mean nothing to a scan. */
  private writeSpan(node: Nodes, startTag: string, endTag: string): void {
    if (node.data) return this.writeElement(node, startTag.slice(1, -1));
    this.html += startTag;
    this.writeContent(node);
    this.html += endTag;
  }

  private writeRaw(node: Html): void {
    if (node.text === undefined) return this.writeScanned(node.value, lineOf(node));
    this.html += node.value;
    this.scanner.text(node.text);
  }

  private writeHeading(node: Heading): void {
    const name = `h${node.depth}`;
    const { id, ...others } = node.data?.hProperties ?? {};
    if (typeof id !== 'string' || Object.keys(others).length > 0) return this.writeElement(node, name);
    this.html += `<${name} id="${escapeAttribute(id)}">`;
    this.scanner.open(name, id);
    this.writeContent(node);
    this.close(name);
  }

  /** Writes a tag up to the end of its URL's attribute. */
  private writeUrl(node: Link | Image, opening: string, tag: string, attribute: string, url: string): void {
    const start = this.html.length + opening.length;
    this.html += opening + escapeAttribute(url);
    if (url)
      this.scanner.links.push({ url, start, end: this.html.length, tag, attribute, line: lineOf(node) });
  }

  private writeLink(node: Link): void {
    const href = encodeUrl(node.url);
    if (node.data) return this.writeElement(node, 'a', { href, title: node.title });
    this.writeUrl(node, '<a href="', 'a', 'href', href);
    this.html += node.title ? `" title="${escapeAttribute(node.title)}">` : '">';
    for (const child of node.children) this.write(child);
    this.html += '</a>';
  }

  private writeImage(node: Image): void {
    const { title } = node;
    const src = encodeUrl(node.url);
    const alt = node.alt ?? '';
    if (node.data) return void this.open(node, 'img', { src, alt, title });
    const start = this.html.length;
    this.writeUrl(node, '<img src="', 'img', 'src', src);
    this.html += `"${writeAttributes({ alt, title })}>`;
    this.scanner.addImage(
      title ? { src, alt, title } : { src, alt },
      { start, end: this.html.length },
      lineOf(node),
    );
  }

  private writeCode(node: Code): void {
    const language = node.lang?.split(/\s/, 1)[0];
    this.html += '<pre>';
    this.scanner.open('pre');
    const name = this.open(node, 'code', node.lang ? { className: `language-${language}` } : undefined);
    this.writeText(node.value && `${node.value}\n`);
    this.close(name);
    this.close('pre');
  }

  private writeList(list: List): void {
    const start = list.ordered && list.start !== 1 ? list.start : undefined;
    const className = list.children.some(({ checked }) => checked != null) ? 'contains-task-list' : undefined;
    const own = start !== undefined || className ? { start, className } : undefined;
    const name = this.open(list, list.ordered ? 'ol' : 'ul', own);
    this.html += '\n';
    this.scanner.text(' ');
    const isLoose = list.spread === true || list.children.some(({ spread }) => spread);
    for (const item of list.children) this.writeItem(item, isLoose);
    this.close(name);
  }

  private writeItem(item: ListItem, isLoose: boolean): void {
    const { checked } = item;
    const [first] = item.children;
    // Most items are one plain line, and long lists of them are much of all text.
    if (
      item.children.length === 1 &&
      first?.type === 'paragraph' &&
      !isLoose &&
      checked == null &&
      !item.data &&
      !first.data
    ) {
      this.html += '<li>';
      for (const child of first.children) this.write(child);
      this.html += '</li>\n';
      this.scanner.text(' ');
      return;
    }
    const name = this.open(item, 'li', checked == null ? undefined : { className: 'task-list-item' });
    const blocks = shownChildren(item);
    let endsWithBlock = false;
    for (const block of blocks) {
      endsWithBlock = isLoose || !isParagraph(block);
      if (endsWithBlock || block !== blocks[0]) {
        this.html += '\n';
        this.scanner.text('\n');
      }
      if (!isParagraph(block)) {
        this.write(block);
        continue;
      }
      if (isLoose) this.open(block, 'p');
      if (checked != null && block === blocks[0]) {
        this.html += `<input type="checkbox"${checked ? ' checked' : ''} disabled> `;
      }
      for (const child of block.children) this.write(child);
      if (isLoose) this.close('p');
    }
    if (endsWithBlock) this.html += '\n';
    this.close(name);
    this.html += '\n';
  }

  private writeTable(table: Table): void {
    const name = this.open(table, 'table');
    for (const [index, row] of table.children.entries()) {
      this.html += index === 0 ? '\n<thead>\n<tr>\n' : index === 1 ? '<tbody>\n<tr>\n' : '<tr>\n';
      const cellName = index === 0 ? 'th' : 'td';
      for (const [column, cell] of row.children.entries()) {
        const align = table.align?.[column];
        this.html += align ? `<${cellName} align="${align}">` : `<${cellName}>`;
        for (const child of cell.children) this.write(child);
        this.close(cellName);
        this.html += '\n';
      }
      this.html += index === 0 ? '</tr>\n</thead>\n' : '</tr>\n';
    }
    if (table.children.length > 1) this.html += '</tbody>\n';
    this.close(name);
  }

  private findDefinition(identifier: string): FootnoteDefinition {
    if (!this.definitions) {
      const definitions = (this.definitions = new Map<string, FootnoteDefinition>());
      walkBlocks(this.tree, (node) => {
        if (node.type === 'footnoteDefinition' && !definitions.has(node.identifier))
          definitions.set(node.identifier, node);
      });
    }
    return this.definitions.get(identifier) ?? { type: 'footnoteDefinition', identifier, children: [] };
  }

  private writeFootnoteReference(identifier: string): void {
    const id = escapeAttribute(encodeUrl(identifier));
    const footnote = this.footnotes.get(id) ?? {
      definition: this.findDefinition(identifier),
      number: this.footnotes.size + 1,
      uses: 0,
    };
    this.footnotes.set(id, footnote);
    const suffix = ++footnote.uses > 1 ? `-${footnote.uses}` : '';
    const ids = `href="#user-content-fn-${id}" id="user-content-fnref-${id}${suffix}"`;
    this.writeScanned(
      `<sup><a ${ids} data-footnote-ref aria-describedby="footnote-label">${footnote.number}</a></sup>`,
    );
  }

  private writeFootnotes(): void {
    // A footnote may refer to an earlier one, which needs a link back for that use too.
    const uses = this.countAllUses();
    const { footnotes = 'Footnotes', back = 'Back to reference' } = this.labels;
    const heading = `<h2 class="sr-only" id="footnote-label">${escapeText(footnotes)}</h2>`;
    this.writeScanned(`<section data-footnotes class="footnotes">${heading}\n<ol>\n`);
    for (const [id, { definition, number }] of this.footnotes) {
      const backLinks = Array.from({ length: uses.get(id) ?? 0 }, (_, use) =>
        backLink(id, `${back} ${number}`, use + 1),
      );
      const links: Html = { type: 'html', value: backLinks.join(' ') };
      const blocks = shownChildren(definition);
      const last = blocks.at(-1);
      const ending: Nodes[] = isParagraph(last)
        ? [{ ...last, children: [...last.children, { type: 'text', value: ' ' }, links] }]
        : [...blocks.slice(-1), { type: 'html', value: backLinks.join('\n \n') }];
      this.writeScanned(`<li id="user-content-fn-${id}">`);
      this.writeOnLines([...blocks.slice(0, -1), ...ending]);
      this.writeScanned('</li>\n');
    }
    this.html += '</ol>\n</section>\n';
  }

  private countAllUses(): Map<string, number> {
    const uses = new Map([...this.footnotes].map(([id, footnote]) => [id, footnote.uses]));
    const waiting = [...this.footnotes.values()].map(({ definition }) => definition);
    const count = (node: Nodes): void => {
      if ('children' in node) return shownChildren(node).forEach(count);
      if (node.type !== 'footnoteReference') return;
      const id = escapeAttribute(encodeUrl(node.identifier));
      if (!uses.has(id)) waiting.push(this.findDefinition(node.identifier));
      uses.set(id, (uses.get(id) ?? 0) + 1);
    };
    for (const definition of waiting) count(definition);
    return uses;
  }
}

function backLink(id: string, words: string, use: number): string {
  const suffix = use > 1 ? `-${use}` : '';
  const label = `aria-label="${escapeAttribute(words)}${suffix}"`;
  const arrow = use > 1 ? `↩<sup>${use}</sup>` : '↩';
  return `<a href="#user-content-fnref-${id}${suffix}" data-footnote-backref="" ${label} class="data-footnote-backref">${arrow}</a>`;
}
