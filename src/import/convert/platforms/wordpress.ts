import type { Element, ElementContent } from 'hast';
import type { Rules } from '../conversion.js';
import { captionOf, embed, figure, gallery, remove } from '../parts.js';
import { attribute, element, find, isElement, plainText, text } from '../tree.js';

export const wordPressRules: Rules = {
  'wp-block-gallery': gallery,
  'wp-block-jetpack-tiled-gallery': gallery,
  'wp-block-jetpack-slideshow': gallery,
  'tiled-gallery': gallery,
  gallery: (node) => (find(node, '.gallery-item') ? gallery(node) : undefined),
  'wp-caption': captioned,
  'wp-block-embed': embedBlock,
  'wp-block-verse': verse,
  'wp-block-cover': coverBlock,
  'wp-block-cover-image': coverBlock,
  'wp-block-file__button': remove,
  'wp-block-file__embed': remove,
  'wp-block-spacer': remove,
  'wp-block-jetpack-subscriptions': remove,
  'wp-embedded-content': (node) => (node.tagName === 'iframe' ? [] : undefined),
  'wp-smiley': emoji,
  emoji,
  sharedaddy: remove,
  feedflare: remove,
  'blogger-post-footer': remove,
  // Blogger puts a captioned image into a table.
  'tr-caption-container': (node) => [
    figure(find(node, 'a') ?? find(node, 'img'), find(node, '.tr-caption')?.children),
  ],
};

/** In `[caption]`, all that follows the image is the caption. */
function captioned(node: Element): ElementContent[] | undefined {
  const holdsImage = (child: ElementContent): boolean =>
    isElement(child, (each) => each.tagName === 'img' || find(each, 'img') !== undefined);
  const end = node.children.findIndex(holdsImage) + 1;
  if (end === 0) return undefined;
  const caption = node.children
    .slice(end)
    .flatMap((child) => (isElement(child, 'figcaption') ? child.children : child));
  return [element('figure', [...node.children.slice(0, end), element('figcaption', caption)])];
}

/** The export has only the address; a feed has the provider's own HTML there. */
function embedBlock(node: Element): ElementContent[] | undefined {
  const wrapper = find(node, '.wp-block-embed__wrapper');
  const url = (wrapper ? plainText(wrapper) : plainText(node.children[0])).trim();
  return /^https?:\/\/\S+$/.test(url) ? [figure(embed(url), captionOf(node))] : undefined;
}

/** A poem is prose that keeps its lines and indents, and no code. */
function verse(node: Element): ElementContent[] {
  const withBreaks = (child: ElementContent): ElementContent[] => {
    if (child.type === 'element') return [{ ...child, children: child.children.flatMap(withBreaks) }];
    if (child.type !== 'text') return [];
    const lines = child.value.replace(/ {2,}|(?<=\n) /g, (run) => '\u00A0'.repeat(run.length)).split('\n');
    return lines.flatMap((line, index) => (index > 0 ? [element('br'), text(line)] : [text(line)]));
  };
  return [element('p', node.children.flatMap(withBreaks))];
}

function coverBlock(node: Element): ElementContent[] | undefined {
  const styled = find(node, '.wp-block-cover__image-background') ?? node;
  const src = /url\(["']?([^"')]+)/.exec(attribute(styled, 'style'))?.[1];
  return src ? [element('p', [element('img', [], { src })]), element('div', node.children)] : undefined;
}

function emoji(node: Element): ElementContent[] | undefined {
  return node.tagName === 'img' && attribute(node, 'alt') ? [text(attribute(node, 'alt'))] : undefined;
}
