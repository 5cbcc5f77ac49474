import type { Element, ElementContent, Root } from 'hast';
import type { Conversion } from './conversion.js';
import { gallery } from './parts.js';
import { ghostRules } from './platforms/ghost.js';
import { mediumRules } from './platforms/medium.js';
import { substackRules } from './platforms/substack.js';
import { wordPressRules } from './platforms/wordpress.js';
import {
  attribute,
  classesOf,
  element,
  isBlock,
  isElement,
  replaceElements,
  text,
  walk,
  words,
} from './tree.js';

/** Every platform's rules apply to every post: a feed may come from any of them, and a blog may have moved before. */
const RULES = new Map(Object.entries({ ...wordPressRules, ...ghostRules, ...substackRules, ...mediumRules }));

export function applyPlatformRules(tree: Root, conversion: Conversion): void {
  replaceElements(tree, (node) => {
    for (const name of classesOf(node)) {
      const replacement = RULES.get(name)?.(node, conversion);
      if (replacement) return replacement;
    }
    // Substack adds a hash to this class.
    if (attribute(node, 'className').includes('ImageGallery-module__imageGallery')) return gallery(node);
    return undefined;
  });
}

/** Drops comments, but for `<!--more-->`, and the blocks that Ghost shows to members alone. */
export function applyComments(
  parent: Root | Element,
  conversion: Conversion,
  gate = { isClosed: false },
): void {
  const kept: ElementContent[] = [];
  for (const child of parent.children as ElementContent[]) {
    const wasClosed = gate.isClosed;
    if (child.type === 'element') applyComments(child, conversion, gate);
    if (child.type !== 'comment') {
      if (!wasClosed || !gate.isClosed) kept.push(child);
    } else if (/^\s*kg-gated-block:/.test(child.value)) {
      gate.isClosed = /:begin\b/.test(child.value) && !/nonMember:true/.test(child.value);
      if (gate.isClosed) conversion.losses.add('a block for members only');
    } else if (/^\s*more\b/.test(child.value) && parent.type === 'root') {
      kept.push(element('p', [{ type: 'comment', value: 'more' }]));
    }
  }
  parent.children = kept;
}

const KEEPS_LINE_ENDS = words('pre script style textarea svg math select video audio object iframe');
const HOLDS_NO_TEXT = words('ul ol dl table thead tbody tfoot tr colgroup');

/** In WordPress's classic editor a line end is a line break, and a blank line ends a paragraph. */
export function applyClassicLineEnds(parent: Root | Element): void {
  const children = parent.children as ElementContent[];
  parent.children = children.flatMap((child, index) => {
    if (isElement(child, ({ tagName }) => !KEEPS_LINE_ENDS.has(tagName))) applyClassicLineEnds(child);
    if (child.type !== 'text' || (parent.type === 'element' && HOLDS_NO_TEXT.has(parent.tagName)))
      return child;
    const [before, after] = [children[index - 1], children[index + 1]];
    let { value } = child;
    if (isElement(before, 'br')) value = value.replace(/^[ \t]*\n(?![ \t]*\n)/, '');
    if (isBlock(before)) value = value.trimStart();
    if (isBlock(after)) value = value.trimEnd();
    return value
      .split('\n')
      .flatMap((line, number) => (number > 0 ? [element('br'), text(line)] : [text(line)]));
  });
}

/** The block editor's comment names the language of the code that follows. */
export function applyCodeLanguages(tree: Root): void {
  let language = '';
  walk(tree, (node) => {
    language = attribute(node, 'dataCodeLanguage') || language;
    if (node.tagName === 'pre' && language) {
      node.properties.dataLanguage = language;
      language = '';
    }
  });
}
