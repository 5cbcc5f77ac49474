import type { FootnoteDefinition, List, ListItem, Nodes, Root, Table } from 'mdast';
import { normalizeUri } from 'micromark-util-sanitize-uri';

interface Footnotes {
  definitions: Map<string, FootnoteDefinition>;
  /** How often each was referred to, in the order of first use. */
  uses: Map<string, number>;
}

/** Writes the trees of the fast parser exactly as remark-html would, without building a second tree. */
export function writeHtml(tree: Root): string {
  const notes: Footnotes = { definitions: new Map(), uses: new Map() };
  const content = tree.children.filter((node) => {
    if (node.type !== 'footnoteDefinition') return true;
    if (!notes.definitions.has(node.identifier)) notes.definitions.set(node.identifier, node);
    return false;
  });
  const blocks = content.map((node) => write(node, notes));
  if (notes.uses.size > 0) blocks.push(writeFootnotes(notes));
  if (blocks.length > 0 && !blocks.at(-1)?.endsWith('\n')) blocks.push('');
  return blocks.join('\n');
}

function write(node: Nodes, notes: Footnotes): string {
  switch (node.type) {
    case 'text':
      return text(node.value);
    case 'paragraph':
      return `<p>${inline(node.children, notes)}</p>`;
    case 'emphasis':
      return `<em>${inline(node.children, notes)}</em>`;
    case 'strong':
      return `<strong>${inline(node.children, notes)}</strong>`;
    case 'delete':
      return `<del>${inline(node.children, notes)}</del>`;
    case 'inlineCode':
      return `<code>${text(node.value.replaceAll('\n', ' '))}</code>`;
    case 'link':
      return `<a href="${url(node.url)}"${attribute('title', node.title)}>${inline(node.children, notes)}</a>`;
    case 'image':
      return `<img src="${url(node.url)}"${attribute('alt', node.alt)}${attribute('title', node.title)}>`;
    case 'heading':
      return `<h${node.depth}${attribute('id', node.data?.hProperties?.id)}>${inline(node.children, notes)}</h${node.depth}>`;
    case 'code':
      return `<pre><code${attribute('class', node.lang && `language-${node.lang}`)}>${node.value && `${text(node.value)}\n`}</code></pre>`;
    case 'list':
      return writeList(node, notes);
    case 'blockquote':
      return `<blockquote>\n${node.children.map((child) => `${write(child, notes)}\n`).join('')}</blockquote>`;
    case 'table':
      return writeTable(node, notes);
    case 'html':
      return node.value;
    case 'break':
      return '<br>\n';
    case 'thematicBreak':
      return '<hr>';
    case 'footnoteReference':
      return writeFootnoteReference(node.identifier, notes);
    default:
      throw new Error(`The fast parser makes no ${node.type} nodes`);
  }
}

function inline(nodes: Nodes[], notes: Footnotes): string {
  let html = '';
  for (const node of nodes) html += write(node, notes);
  return html;
}

function writeList(list: List, notes: Footnotes): string {
  const tag = list.ordered ? 'ol' : 'ul';
  const start = list.ordered && list.start !== 1 ? ` start="${list.start}"` : '';
  const tasks = list.children.some(({ checked }) => checked != null) ? ' class="contains-task-list"' : '';
  let html = `<${tag}${start}${tasks}>\n`;
  for (const item of list.children) html += writeItem(item, list.spread === true, notes);
  return `${html}</${tag}>`;
}

function writeItem({ children, checked }: ListItem, isLoose: boolean, notes: Footnotes): string {
  let box = checked == null ? '' : `<input type="checkbox"${checked ? ' checked' : ''} disabled> `;
  let html = box ? '<li class="task-list-item">' : '<li>';
  let endsBare = true;
  for (const child of children) {
    const content = child.type === 'paragraph' ? box + inline(child.children, notes) : write(child, notes);
    endsBare = child.type === 'paragraph' && !isLoose;
    if (!endsBare || child !== children[0]) html += '\n';
    html += child.type === 'paragraph' && isLoose ? `<p>${content}</p>` : content;
    box = '';
  }
  return `${html}${endsBare ? '' : '\n'}</li>\n`;
}

function writeTable({ children, align }: Table, notes: Footnotes): string {
  const [head, ...body] = children.map((row, index) => {
    const tag = index === 0 ? 'th' : 'td';
    const cells = row.children.map(
      (cell, column) =>
        `<${tag}${attribute('align', align?.[column])}>${inline(cell.children, notes)}</${tag}>\n`,
    );
    return `<tr>\n${cells.join('')}</tr>\n`;
  });
  return `<table>\n<thead>\n${head}</thead>\n${body.length > 0 ? `<tbody>\n${body.join('')}</tbody>\n` : ''}</table>`;
}

function writeFootnoteReference(id: string, { uses }: Footnotes): string {
  const use = (uses.get(id) ?? 0) + 1;
  const number = [...uses.set(id, use).keys()].indexOf(id) + 1;
  const ids = `href="#user-content-fn-${id}" id="user-content-fnref-${id}${use > 1 ? `-${use}` : ''}"`;
  return `<sup><a ${ids} data-footnote-ref aria-describedby="footnote-label">${number}</a></sup>`;
}

function writeFootnotes(notes: Footnotes): string {
  const items = [...notes.uses].map(([id, uses], index) => {
    const ways = Array.from({ length: uses }, (_, use) => {
      const [suffix, raised] = use === 0 ? ['', ''] : [`-${use + 1}`, `<sup>${use + 1}</sup>`];
      const label = `aria-label="Back to reference ${index + 1}${suffix}"`;
      return `<a href="#user-content-fnref-${id}${suffix}" data-footnote-backref="" ${label} class="data-footnote-backref">↩${raised}</a>`;
    });
    const paragraph = inline(notes.definitions.get(id)?.children ?? [], notes).slice(0, -'</p>'.length);
    return `<li id="user-content-fn-${id}">\n${paragraph} ${ways.join(' ')}</p>\n</li>\n`;
  });
  const heading = '<h2 class="sr-only" id="footnote-label">Footnotes</h2>';
  return `<section data-footnotes class="footnotes">${heading}\n<ol>\n${items.join('')}</ol>\n</section>`;
}

function reference(character: string): string {
  return `&#x${character.charCodeAt(0).toString(16).toUpperCase()};`;
}

function text(value: string): string {
  return value.includes('&') || value.includes('<') ? value.replace(/[&<]/g, reference) : value;
}

function url(value: string): string {
  return /^[\w/:.#?=+-]*$/.test(value) ? value : normalizeUri(value).replace(/[&']/g, reference);
}

function attribute(name: string, value: unknown): string {
  return typeof value === 'string' ? ` ${name}="${value.replace(/["&'`]/g, reference)}"` : '';
}
