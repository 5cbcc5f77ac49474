import type { Heading, List, Nodes, Parents, PhrasingContent, Root, RootContent } from 'mdast';
import { escapeHtml } from '../html/escape-html.js';
import { applyEdits, attributeOf, readHtml, type Edit, type OpenTag } from '../html/read-html.js';
import { walk, walkBlocks } from './walk.js';

export type Attributes = Record<string, string>;

/**
 * What another tool's syntax asks of the tree, and Markdown has no way to say. A dialect writes it into the
 * text as an HTML comment, so it is part of the cache key and reaches a worker thread.
 */
export type Directive =
  | {
      type: 'attributes';
      /** `parent` is the paragraph or heading that holds the directive, or else the list item that holds that. */
      target: 'previous' | 'next' | 'parent';
      attributes: Attributes;
      /** The text to show if there is no such element. */
      fallback?: string;
    }
  /** Replaces the list before it with a table of contents. */
  | { type: 'contents'; attributes: Attributes }
  | { type: 'abbreviation'; text: string; title: string };

const PREFIX = 'talc-directive:';

declare module 'mdast' {
  interface ListData {
    isContents?: boolean;
  }
}

export function writeDirective(directive: Directive): string {
  return `<!--${PREFIX}${Buffer.from(JSON.stringify(directive)).toString('hex')}-->`;
}

export function hasDirectives(text: string): boolean {
  return text.includes(PREFIX);
}

/** Takes the directives out of the tree and carries them out, except that a table of contents is only marked. */
export function applyDirectives(tree: Root): void {
  const abbreviations = new Map<string, string>();
  applyBelow(tree, tree, abbreviations);
  if (abbreviations.size > 0) markAbbreviations(tree, abbreviations);
}

/** `owner` is the element that a directive's `parent` means here. */
function applyBelow(parent: Parents, owner: Parents, abbreviations: Map<string, string>): void {
  const kept: RootContent[] = [];
  let forNext: Attributes[] = [];
  for (const node of parent.children) {
    if ('children' in node) {
      const isFirstInItem = parent.type === 'listItem' && node.type === 'paragraph' && kept.length === 0;
      applyBelow(node, isFirstInItem ? parent : node, abbreviations);
    }
    const directives = node.type === 'html' ? takeDirectives(node) : [];
    if (node.type !== 'html' || node.value.trim() !== '') {
      kept.push(node);
      for (const attributes of forNext) addAttributes(node, attributes);
      forNext = [];
    }
    const previous = kept.at(-1);
    for (const directive of directives) {
      if (directive.type === 'abbreviation') {
        abbreviations.set(directive.text, directive.title);
      } else if (directive.type === 'contents') {
        if (previous?.type !== 'list') continue;
        previous.data = { ...previous.data, isContents: true };
        addAttributes(previous, { id: 'markdown-toc', ...directive.attributes });
      } else if (directive.target === 'next') {
        forNext.push(directive.attributes);
      } else if (directive.target === 'parent') {
        addAttributes(owner, directive.attributes);
      } else if (!previous || previous.type === 'text') {
        if (directive.fallback) kept.push({ type: 'text', value: directive.fallback });
      } else {
        // A tight list prints no element for an item's paragraph.
        const isItemText = parent.type === 'listItem' && !parent.spread && previous.type === 'paragraph';
        addAttributes(isItemText ? parent : previous, directive.attributes);
      }
    }
  }
  parent.children = kept.flatMap(wrapCode);
}

function takeDirectives(node: { value: string }): Directive[] {
  if (!hasDirectives(node.value)) return [];
  const directives: Directive[] = [];
  const edits: Edit[] = [];
  readHtml(node.value, {
    comment(text, span) {
      if (!/^talc-directive:7b(?:[\da-f]{2})+7d$/.test(text)) return;
      directives.push(JSON.parse(Buffer.from(text.slice(PREFIX.length), 'hex').toString()) as Directive);
      edits.push({ ...span, text: '' });
    },
  });
  node.value = applyEdits(node.value, edits).trimEnd();
  return directives;
}

function propertiesOf(node: Nodes): Attributes {
  return (node.data as { hProperties?: Attributes } | undefined)?.hProperties ?? {};
}

function addAttributes(node: Nodes, attributes: Attributes): void {
  if (node.type === 'html') {
    node.value = addToFirstTag(node.value, attributes);
    return;
  }
  const before = propertiesOf(node);
  const hProperties = { ...before, ...attributes };
  if (before.class && attributes.class) hProperties.class = `${before.class} ${attributes.class}`;
  node.data = Object.assign(node.data ?? {}, { hProperties });
}

function addToFirstTag(html: string, attributes: Attributes): string {
  const tags: OpenTag[] = [];
  readHtml(html, { open: (tag) => tags.push(tag) });
  const [tag] = tags;
  if (!tag) return html;
  const merged = {
    ...Object.fromEntries(tag.attributes.map(({ name, value }) => [name, value])),
    ...attributes,
  };
  const ownClass = attributeOf(tag, 'class');
  if (ownClass && attributes.class) merged.class = `${ownClass} ${attributes.class}`;
  const start = tag.start + 1 + tag.name.length;
  return applyEdits(html, [{ start, end: tag.attributesEnd, text: writeAttributes(merged) }]);
}

function writeAttributes(attributes: Attributes): string {
  return Object.entries(attributes)
    .map(([name, value]) => ` ${name}="${escapeHtml(value)}"`)
    .join('');
}

/** A code block's attributes go on a `<div>` around it, because highlighting replaces the block's own markup. */
function wrapCode(node: RootContent): RootContent[] {
  const attributes = node.type === 'code' ? writeAttributes(propertiesOf(node)) : '';
  if (attributes === '') return [node];
  return [
    { type: 'html', value: `<div${attributes}>` },
    { ...node, data: undefined },
    { type: 'html', value: '</div>' },
  ];
}

function markAbbreviations(tree: Root, titles: Map<string, string>): void {
  const longestFirst = [...titles.keys()].sort((a, b) => b.length - a.length);
  const choices = longestFirst.map((text) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')).join('|');
  const pattern = new RegExp(`(?<![\\p{L}\\p{N}_])(${choices})(?![\\p{L}\\p{N}_])`, 'u');
  walk(tree, (node) => {
    if (node.type !== 'text' || !pattern.test(node.value)) return undefined;
    return node.value.split(pattern).flatMap((value, index): PhrasingContent[] => {
      if (index % 2 === 0) return [{ type: 'text', value }];
      const title = titles.get(value);
      return [
        { type: 'html', value: `<abbr${title ? writeAttributes({ title }) : ''}>` },
        { type: 'text', value },
        { type: 'html', value: '</abbr>' },
      ];
    });
  });
}

/** Fills in each table of contents. The headings must have their ids by now. */
export function insertContents(tree: Root): void {
  const headings: Heading[] = [];
  const lists: List[] = [];
  walkBlocks(tree, (node) => {
    if (node.type === 'list' && node.data?.isContents) lists.push(node);
    if (node.type === 'heading' && !propertiesOf(node).class?.split(' ').includes('no_toc'))
      headings.push(node);
  });
  // Only the first is filled, as in kramdown, so that its id stays unique.
  const [list] = lists;
  if (list) Object.assign(list, listHeadings(headings, list.ordered));
}

function listHeadings(headings: Heading[], ordered: List['ordered']): List {
  const sections: { heading: Heading; inner: Heading[] }[] = [];
  for (const heading of headings) {
    const last = sections.at(-1);
    if (last && heading.depth > last.heading.depth) last.inner.push(heading);
    else sections.push({ heading, inner: [] });
  }
  const children = sections.map(({ heading, inner }): List['children'][number] => {
    const url = `#${propertiesOf(heading).id ?? ''}`;
    const link: PhrasingContent = { type: 'link', url, children: [{ type: 'text', value: textOf(heading) }] };
    const below = inner.length > 0 ? [listHeadings(inner, ordered)] : [];
    return { type: 'listItem', spread: false, children: [{ type: 'paragraph', children: [link] }, ...below] };
  });
  return { type: 'list', ordered, spread: false, children };
}

function textOf(node: Nodes): string {
  if ('children' in node) return node.children.map(textOf).join('');
  return 'value' in node && node.type !== 'html' ? node.value : '';
}
