import type { Element, ElementContent } from 'hast';
import { toHtml } from 'hast-util-to-html';
import { element, isElement, words } from './tree.js';

/** Their children go on lines of their own, so that a person can edit the result. */
const LAID_OUT = words('table thead tbody tfoot dl ol ul figure');

/** HTML that can stand in Markdown: it has no blank line, and nothing that looks like a shortcode or an asset. */
export function writeHtml(node: ElementContent): string {
  if (isElement(node, ({ tagName }) => LAID_OUT.has(tagName)))
    return [startTag(node), ...node.children.map(writeHtml), endTag(node)].join('\n');
  return toHtml(node, { characterReferences: { useNamedReferences: true } })
    .replace(/\n(?=[ \t]*[\n<~])/g, '&#10;')
    .replace(/\{(?=[{%])/g, '&#123;')
    .replaceAll('%talc:', '&#37;talc:');
}

export function startTag(node: Element): string {
  const tags = writeHtml(element('x', [], node.properties));
  return `<${node.tagName}${tags.slice('<x'.length, -'</x>'.length)}`;
}

export function endTag(node: Element): string {
  return `</${node.tagName}>`;
}
