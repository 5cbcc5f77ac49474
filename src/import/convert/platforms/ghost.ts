import type { Element, ElementContent } from 'hast';
import type { Rules } from '../conversion.js';
import { captionOf, figure, gallery, link, linkCard, remove } from '../parts.js';
import { attribute, element, find, plainText } from '../tree.js';

const textIn = (node: Element, selector: string): string => plainText(find(node, selector)).trim();

export const ghostRules: Rules = {
  'kg-gallery-card': gallery,
  'kg-signup-card': remove,
  'kg-product-card-rating': (node) => [element('p', [stars(node)])],
  'kg-bookmark-card': (node) => {
    const href = attribute(find(node, 'a'), 'href');
    const card = linkCard(href, textIn(node, '.kg-bookmark-title'), textIn(node, '.kg-bookmark-description'));
    return [figure(card, captionOf(node))];
  },
  'kg-callout-card': (node) => {
    const words = find(node, '.kg-callout-text')?.children ?? node.children;
    return [element('blockquote', [`${textIn(node, '.kg-callout-emoji')} `, ...words])];
  },
  'kg-toggle-card': (node) => {
    const summary = element('summary', find(node, '.kg-toggle-heading-text')?.children);
    return [element('details', [summary, find(node, '.kg-toggle-content')])];
  },
  'kg-file-card': (node) => {
    const label = textIn(node, '.kg-file-card-title') || textIn(node, '.kg-file-card-filename');
    const href = attribute(find(node, 'a'), 'href');
    return [linkCard(href, label, textIn(node, '.kg-file-card-caption'))];
  },
  'kg-audio-card': (node) => [figure(find(node, 'audio'), find(node, '.kg-audio-title')?.children)],
  'kg-video-card': video,
  'kg-button-card': (node) => {
    const href = attribute(find(node, 'a'), 'href');
    // Portal is Ghost's own sign-up dialog.
    return href.includes('#/portal') ? [] : [element('p', [link(href, plainText(node))])];
  },
};

/** The element's own poster is a transparent spacer. */
function video(node: Element): ElementContent[] {
  const poster = attribute(node, 'dataKgCustomThumbnail') || attribute(node, 'dataKgThumbnail');
  const src = attribute(find(node, 'video'), 'src');
  return [
    figure(element('video', [], { src, poster: poster.includes('/') ? poster : undefined }), captionOf(node)),
  ];
}

function stars(node: Element): string {
  const marks = node.children.map((child) => {
    if (child.type !== 'element') return '';
    return attribute(child, 'className').includes('kg-product-card-rating-active') ? '★' : '☆';
  });
  return marks.join('');
}
