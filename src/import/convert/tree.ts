import type { Element, ElementContent, Properties, Root, RootContent, Text } from 'hast';
import { fromParse5 } from 'hast-util-from-parse5';
import { Parser } from 'htmlparser2';
import { parseFragment } from 'parse5';
import { TalcError } from '../../diagnostics/problem.js';
import { IMPORT_LIMITS } from '../limits.js';

/** A tag name, a `.class`, or a test. */
export type Selector = string | ((node: Element) => boolean);

/** Gives what takes an element's place, or undefined to keep it. */
export type Replace = (node: Element) => ElementContent[] | undefined;

/** What an element has been recognised as, whichever platform wrote it. It is kept in `data-talc`. */
export type Role =
  'anchor' | 'embed' | 'gallery' | 'math' | 'footnote' | 'footnote-reference' | 'inline-footnote';

type Parent = Root | Element;

export function words(list: string): Set<string> {
  return new Set(list.trim().split(/\s+/));
}

const BLOCKS =
  words(`address article aside blockquote caption center dd details div dl dt fieldset figcaption figure
  footer h1 h2 h3 h4 h5 h6 header hgroup hr iframe li main nav ol p pre section summary table tbody td tfoot th thead
  tr ul`);

/** Control characters go first: no page can show them, and a feed must not hold them. */
export function parseHtml(html: string): Root {
  refuseDeepNesting(html);
  const printable = html.replace(/[^\P{Cc}\t\n\r]|[\uFFFE\uFFFF]/gu, '');
  // rehype-parse would record the position of every node, which slows each later step.
  return fromParse5(parseFragment(printable, { scriptingEnabled: false })) as Root;
}

/** The tree is walked by recursion, and its parser slows with the square of the depth. */
function refuseDeepNesting(html: string): void {
  let depth = 0;
  const onopentagname = (): void => {
    if (++depth <= IMPORT_LIMITS.nesting) return;
    throw new TalcError({
      message: `its HTML is nested deeper than the limit of ${IMPORT_LIMITS.nesting}`,
      remedy: 'Close its open tags, and export it again.',
    });
  };
  new Parser({ onopentagname, onclosetag: () => void depth-- }).end(html);
}

export function text(value: string): Text {
  return { type: 'text', value };
}

export function element(
  tagName: string,
  children: (ElementContent | string | undefined)[] = [],
  properties: Properties = {},
): Element {
  const nodes = children.flatMap((child) => (typeof child === 'string' ? text(child) : (child ?? [])));
  return { type: 'element', tagName, properties, children: nodes };
}

export function isElement(node: RootContent | undefined, selector?: Selector): node is Element {
  if (node?.type !== 'element') return false;
  if (typeof selector !== 'string') return selector?.(node) ?? true;
  return selector.startsWith('.') ? hasClass(node, selector.slice(1)) : node.tagName === selector;
}

export function isBlock(node: RootContent | undefined): boolean {
  return node?.type === 'element' && BLOCKS.has(node.tagName);
}

export function isHeading(node: Element): boolean {
  return /^h[1-6]$/.test(node.tagName);
}

export function isBlank(node: RootContent | undefined): boolean {
  return node?.type === 'text' && node.value.trim() === '';
}

export function classesOf(node: Element | undefined): string[] {
  const { className } = node?.properties ?? {};
  return Array.isArray(className) ? className.map(String) : [];
}

export function hasClass(node: Element, name: string): boolean {
  const { className } = node.properties;
  return Array.isArray(className) && className.includes(name);
}

/** By hast's name for it, such as `dataSrc`. Empty when it is absent. */
export function attribute(node: Element | undefined, name: string): string {
  const value = node?.properties[name];
  return value === undefined || value === null || typeof value === 'boolean' ? '' : String(value).trim();
}

export function roleOf(node: Element): Role | undefined {
  return node.properties.dataTalc as Role | undefined;
}

export function withRole(role: Role, node: Element): Element {
  node.properties.dataTalc = role;
  return node;
}

export function find(parent: Parent | undefined, selector: Selector): Element | undefined {
  for (const child of parent?.children ?? []) {
    if (child.type !== 'element') continue;
    const found = isElement(child, selector) ? child : find(child, selector);
    if (found) return found;
  }
  return undefined;
}

/** Calls `visit` for each element in document order, with its ancestors from the nearest. */
export function walk(
  parent: Parent,
  visit: (node: Element, ancestors: Element[]) => void,
  above: Element[] = [],
): void {
  for (const child of parent.children) {
    if (child.type !== 'element') continue;
    visit(child, above);
    above.unshift(child);
    walk(child, visit, above);
    above.shift();
  }
}

export function findAll(parent: Parent | undefined, selector: Selector): Element[] {
  const found: Element[] = [];
  if (parent) walk(parent, (node) => void (isElement(node, selector) && found.push(node)));
  return found;
}

/** From the top down. What `replace` gives is visited in turn, and no element twice. */
export function replaceElements(parent: Parent, replace: Replace, seen = new Set<Element>()): void {
  const visit = (node: ElementContent): ElementContent | ElementContent[] => {
    if (node.type !== 'element') return node;
    const replacement = seen.has(node) ? undefined : (seen.add(node), replace(node));
    if (replacement) return replacement.flatMap(visit);
    replaceElements(node, replace, seen);
    return node;
  };
  parent.children = (parent.children as ElementContent[]).flatMap(visit);
}

/** The text as typed, with a line end for each `<br>` and after each block. */
export function plainText(node: Root | RootContent | undefined): string {
  if (node === undefined) return '';
  if (node.type === 'text') return node.value;
  if (!('children' in node)) return '';
  if (node.type === 'element' && /^(br|script|style)$/.test(node.tagName))
    return node.tagName === 'br' ? '\n' : '';
  const inner = node.children.map(plainText).join('');
  return node.type === 'element' && isBlock(node) && !inner.endsWith('\n') ? `${inner}\n` : inner;
}

/** The one child that is not white space, if there is just one and it is an element. */
export function onlyChild(parent: Element | undefined): Element | undefined {
  const [first, second] = parent?.children.filter((child) => !isBlank(child)) ?? [];
  return !second && isElement(first) ? first : undefined;
}
