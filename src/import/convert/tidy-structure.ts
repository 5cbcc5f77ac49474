import type { Element, ElementContent, Root } from 'hast';
import {
  element,
  isBlank,
  isBlock,
  isElement,
  isHeading,
  onlyChild,
  plainText,
  roleOf,
  text,
  words,
} from './tree.js';

/** Elements whose inside is not prose. */
const OPAQUE = words('pre svg math img br hr iframe video audio input');
/** Elements that hold one line of text, where a paragraph can only be a line break. */
const ONE_LINE = words('h1 h2 h3 h4 h5 h6 figcaption caption summary dt');
/** Elements that need no paragraph around their only text. */
const TIGHT = words('li td th dd');
const PARTS_ONLY = words('table thead tbody tfoot tr dl');
const EMPHASIS = words('strong em del u mark');

const isBreak = (node: ElementContent | undefined): boolean => isElement(node, 'br');
const isPadding = (node: ElementContent | undefined): boolean => isBreak(node) || isBlank(node);

/**
 * Brings HTML into the shape that Markdown has: blocks never inside inline elements, text in paragraphs, a new
 * paragraph for two line breaks, no empty elements, and no white space at the edge of emphasis.
 */
export function tidyStructure(tree: Root): void {
  tree.children = toParagraphs(tidyChildren(tree.children as ElementContent[], []));
}

function tidyChildren(children: ElementContent[], around: string[]): ElementContent[] {
  const tidied = children.flatMap((child) => (child.type === 'element' ? tidy(child, around) : child));
  return joinNeighbours(splitAtBlankLines(tidied));
}

function tidy(node: Element, around: string[]): ElementContent[] {
  const { tagName } = node;
  const role = roleOf(node);
  if (OPAQUE.has(tagName) || role === 'anchor' || role === 'math' || role === 'footnote-reference')
    return [node];
  // Several lines in <code> are a block of code to the writer.
  if (
    tagName === 'code' &&
    around.every((name) => name === 'p' || name === 'div') &&
    /\S\s*\n\s*\S/.test(linesOf(node))
  )
    return [
      element('pre', [
        linesOf(node)
          .replaceAll('\u00A0', ' ')
          .replace(/^\s*\n/, '')
          .trimEnd(),
      ]),
    ];
  const children = tidyChildren(node.children, [...around, tagName]);
  if (isBlock(node)) return tidyBlock(node, children);
  return EMPHASIS.has(tagName) && around.includes(tagName) ? children : wrapInline(node, children);
}

/** The text with only its `<br>` as line ends. */
function linesOf(node: ElementContent): string {
  if (node.type !== 'element') return plainText(node).replaceAll('\n', ' ');
  return isBreak(node) ? '\n' : node.children.map(linesOf).join('');
}

function tidyBlock(node: Element, children: ElementContent[]): ElementContent[] {
  const { tagName } = node;
  if (PARTS_ONLY.has(tagName)) {
    node.children = children.filter((child) => !isPadding(child));
    return node.children.length > 0 ? [node] : [];
  }
  if (tagName === 'ul' || tagName === 'ol') {
    node.children = toItems(children);
    return node.children.length > 0 ? [node] : [];
  }

  const blocks = toParagraphs(children);
  if (ONE_LINE.has(tagName)) {
    const lines = blocks.flatMap((block) =>
      isElement(block, 'p') ? [element('br'), ...block.children] : block,
    );
    const inline = trim(lines.filter((line) => !isBlock(line)));
    const rest = lines.filter(isBlock);
    if (!isHeading(node)) return lines.length > 0 ? [{ ...node, children: trim(lines) }] : [];
    return inline.length > 0 ? [{ ...node, children: inline }, ...rest] : rest;
  }
  if (TIGHT.has(tagName)) {
    const [first, ...rest] = blocks;
    const isOneParagraph =
      isElement(first, 'p') && rest.every((block) => isElement(block, 'ul') || isElement(block, 'ol'));
    return [{ ...node, children: isOneParagraph ? [...first.children, ...rest] : blocks }];
  }
  if (roleOf(node)) return [{ ...node, children: blocks }];
  // An empty paragraph stays until its parent is tidied, since it still parts the text around it.
  if (blocks.length === 0) return [element('p')];
  if (tagName !== 'p' && tagName !== 'div') return [{ ...node, children: blocks }];
  return node.properties.dir ? [element('div', blocks, node.properties)] : blocks;
}

/** Editors put a nested list beside its item, and not in it. */
function toItems(children: ElementContent[]): Element[] {
  const items: Element[] = [];
  for (const child of children.filter((each) => !isPadding(each))) {
    const last = items.at(-1);
    if (isElement(child, 'li')) items.push(child);
    else if (last) last.children.push(child);
    else items.push(element('li', [child]));
  }
  return items.some((item) => item.children.length > 0) ? items : [];
}

/** Puts an inline element around each stretch of text among the children, inside any blocks there. */
function wrapInline(wrapper: Element, children: ElementContent[]): ElementContent[] {
  return groupRuns(children).flatMap((run) => {
    if (!Array.isArray(run)) {
      const isProse = !OPAQUE.has(run.tagName) && roleOf(run) !== 'embed';
      return isProse ? { ...run, children: wrapInline(wrapper, run.children) } : run;
    }
    const { before, inner, after } = splitPadding(run);
    // Emphasis on an image alone shows nothing, and would keep it from being a figure.
    const content = onlyChild(element('p', inner));
    const isImage = [content, onlyChild(content)].some((each) => each?.tagName === 'img');
    if (inner.length === 0 || (isImage && EMPHASIS.has(wrapper.tagName))) return run;
    return [...before, { ...wrapper, properties: { ...wrapper.properties }, children: inner }, ...after];
  });
}

/** Blocks stay as they are; each stretch of other nodes becomes a list. */
function groupRuns(children: ElementContent[]): (Element | ElementContent[])[] {
  const groups: (Element | ElementContent[])[] = [];
  for (const child of children) {
    const last = groups.at(-1);
    if (isElement(child, isBlock)) groups.push(child);
    else if (Array.isArray(last)) last.push(child);
    else groups.push([child]);
  }
  return groups;
}

function toParagraphs(children: ElementContent[]): Element[] {
  return groupRuns(children)
    .map((run) => (Array.isArray(run) ? element('p', trim(run)) : run))
    .filter((block) => block.tagName !== 'p' || block.children.length > 0);
}

function splitPadding(run: ElementContent[]): Record<'before' | 'inner' | 'after', ElementContent[]> {
  const start = run.findIndex((node) => !isPadding(node));
  if (start === -1) return { before: run, inner: [], after: [] };
  const end = run.findLastIndex((node) => !isPadding(node)) + 1;
  const [before, inner, after] = [run.slice(0, start), run.slice(start, end), run.slice(end)];
  const first = inner[0];
  if (first?.type === 'text') {
    const value = first.value.trimStart();
    before.push(text(first.value.slice(0, -value.length)));
    inner[0] = text(value);
  }
  const last = inner.at(-1);
  if (last?.type === 'text') {
    const value = last.value.trimEnd();
    after.unshift(text(last.value.slice(value.length)));
    inner[inner.length - 1] = text(value);
  }
  return { before, inner, after };
}

function trim(run: ElementContent[]): ElementContent[] {
  return splitPadding(run).inner;
}

function splitAtBlankLines(children: ElementContent[]): ElementContent[] {
  const result: ElementContent[] = [];
  let lastBreak = -1;
  for (const child of children) {
    if (isBreak(child) && lastBreak !== -1) {
      result.length = lastBreak;
      result.push(element('p'));
      lastBreak = -1;
      continue;
    }
    if (isBreak(child)) lastBreak = result.length;
    else if (!isBlank(child)) lastBreak = -1;
    result.push(child);
  }
  return result;
}

/** Editors split one emphasis or link into several, which Markdown would show as stray marks. */
function joinNeighbours(children: ElementContent[]): ElementContent[] {
  const result: ElementContent[] = [];
  for (const child of children) {
    const last = result.at(-1);
    if (child.type === 'text' && child.value === '') continue;
    if (child.type === 'text' && last?.type === 'text')
      result[result.length - 1] = text(last.value + child.value);
    else if (isElement(child) && isElement(last) && isSameInline(last, child))
      last.children.push(...child.children);
    else result.push(child);
  }
  return result;
}

function isSameInline(a: Element, b: Element): boolean {
  const isJoinable = EMPHASIS.has(a.tagName) || a.tagName === 'a' || a.tagName === 'code';
  return (
    isJoinable &&
    a.tagName === b.tagName &&
    !roleOf(a) &&
    JSON.stringify(a.properties) === JSON.stringify(b.properties)
  );
}
