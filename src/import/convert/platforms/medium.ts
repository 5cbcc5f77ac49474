import type { Element, ElementContent } from 'hast';
import type { Rules } from '../conversion.js';
import { gallery, linkCard } from '../parts.js';
import { attribute, element, find, findAll, hasClass, isBlank, isElement, plainText } from '../tree.js';

export const mediumRules: Rules = {
  'section-inner': (node) =>
    hasClass(node, 'sectionLayout--outsetRow') ? imageRow(node) : joinParagraphs(node),
  // Medium's two levels of heading are h3 and h4.
  'graf--h3': (node) => [{ ...node, tagName: 'h2', properties: { id: node.properties.id } }],
  'graf--h4': (node) => [{ ...node, tagName: 'h3', properties: { id: node.properties.id } }],
  'graf-dropCapImage': () => [],
  'graf--mixtapeEmbed': (node) => {
    const href = attribute(find(node, 'a'), 'href');
    return [linkCard(href, plainText(find(node, 'strong')), plainText(find(node, 'em')))];
  },
};

/** Medium keeps a row's caption in its last figure. */
function imageRow(node: Element): ElementContent[] {
  return gallery(element('div', [...findAll(node, 'img'), ...findAll(node, 'figcaption')]));
}

/** Medium starts a new `<pre>` at each blank line of code, and a new `<blockquote>` at each paragraph of a quote. */
function joinParagraphs(node: Element): undefined {
  const joined: ElementContent[] = [];
  for (const child of node.children.filter((each) => !isBlank(each))) {
    const last = joined.at(-1);
    // Its newer code blocks, which have a mode, keep their blank lines and are separate on purpose.
    const continues = (kind: string): boolean =>
      [last, child].every((each) => isElement(each, kind) && !attribute(each, 'dataCodeBlockMode'));
    if (!isElement(last) || !isElement(child)) joined.push(child);
    else if (continues('.graf--pre'))
      last.children = [element('code', [`${codeOf(last)}\n\n${codeOf(child)}`])];
    else if (continues('.graf--blockquote')) last.children.push(element('p', child.children));
    else joined.push(child);
  }
  node.children = joined;
}

function codeOf(pre: Element): string {
  return plainText(pre)
    .replace(/^\s*\n/, '')
    .trimEnd();
}
