import type { Element, ElementContent } from 'hast';
import { asRecord, asRecords, asText, parseEmbeddedJson, type JsonRecord } from '../../source/json.js';
import type { Rules } from '../conversion.js';
import { embed, figure, formula, gallery, link, linkCard, remove } from '../parts.js';
import { attribute, element, find, findAll, plainText, text } from '../tree.js';

/** Where Substack's own buttons lead: subscribing, sharing, commenting and its app. */
const OWN_BUTTON =
  /^%%|\/subscribe\b|[?&]action=share|\/comments\b|\/leaderboard|substack\.com\/(app|refer|chat)\b/;

const lost =
  (what: string): Rules[string] =>
  (_, { losses }) => {
    losses.add(`${what}, which is not in the export`);
    return [];
  };

export const substackRules: Rules = {
  'subscription-widget-wrap': remove,
  'subscription-widget-wrap-editor': remove,
  'captioned-button-wrap': (node) => button(find(node, '.button-wrapper') ?? node),
  'button-wrapper': button,
  'install-substack-app-embed': remove,
  directMessage: remove,
  'paywall-jump': remove,
  'image-link-expand': remove,
  'header-anchor-parent': remove,
  'header-anchor-widget': remove,
  'native-video-embed': lost('a video'),
  'native-audio-embed': lost('a recording'),
  'poll-embed': lost('a poll'),
  pullquote: (node) => (node.tagName === 'div' ? [element('blockquote', node.children)] : undefined),
  'callout-block': (node) => [element('blockquote', node.children)],
  'preformatted-block': (node) => findAll(node, 'pre'),
  'latex-rendered': (node) => [formula(asText(settingsOf(node).persistentExpression), true)],
  'mention-wrap': (node) => [text(asText(settingsOf(node).name) || plainText(node))],
  image3: (node) => {
    const { src, title } = settingsOf(node);
    return src ? [figure(element('img', [], { src: asText(src) }), [text(asText(title))])] : undefined;
  },
  'image-gallery-embed': (node) => {
    const { images, caption, alt } = asRecord(settingsOf(node).gallery);
    const pictures = asRecords(images).map(({ src }) =>
      element('img', [], { src: asText(src), alt: asText(alt) }),
    );
    return gallery(element('div', [...pictures, element('figcaption', [asText(caption)])]));
  },
  tweet,
  'twitter-embed': tweet,
  instagram: (node) => {
    const { instagram_id: id, title } = settingsOf(node);
    const url = id
      ? `https://www.instagram.com/p/${asText(id)}/`
      : attribute(find(node, '.instagram-image'), 'href');
    return url ? [embed(url, [text(asText(title))])] : undefined;
  },
  'digest-post-embed': postCard,
  'embedded-post-wrap': postCard,
  'embedded-publication-wrap': postCard,
  'file-embed-wrapper': (node) => {
    const href = attribute(find(node, '.file-embed-button'), 'href');
    return [
      linkCard(
        href,
        plainText(find(node, '.file-embed-details-h1')),
        plainText(find(node, '.file-embed-description')),
      ),
    ];
  },
};

/** Substack keeps a block's data as JSON in `data-attrs`, at times with its quotes escaped twice. */
function settingsOf(node: Element): JsonRecord {
  const json = attribute(node, 'dataAttrs');
  return asRecord(parseEmbeddedJson(json) ?? parseEmbeddedJson(json.replaceAll('&quot;', '"')));
}

function button(node: Element): ElementContent[] | undefined {
  const anchor = find(node, '.button');
  const href = attribute(anchor, 'href');
  if (!anchor) return undefined;
  return href === '' || OWN_BUTTON.test(href) ? [] : [element('p', [link(href, plainText(anchor))])];
}

function tweet(node: Element): ElementContent[] | undefined {
  const settings = settingsOf(node);
  const url = asText(settings.url) || attribute(find(node, '.tweet-link-top'), 'href');
  const words = find(node, '.tweet-text')?.children ?? [text(asText(settings.full_text))];
  const author = asText(settings.name) || plainText(find(node, '.tweet-author-name')).trim();
  return url ? [embed(url, [element('p', words), element('p', [author && `— ${author}`])])] : undefined;
}

function postCard(node: Element): ElementContent[] | undefined {
  const settings = settingsOf(node);
  const first = (...keys: string[]): string => keys.map((key) => asText(settings[key])).find(Boolean) ?? '';
  const url = first('canonical_url', 'url', 'base_url');
  return url
    ? [linkCard(url, first('title', 'name'), first('caption', 'truncated_body_text', 'hero_text'))]
    : undefined;
}
