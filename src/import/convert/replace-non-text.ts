import type { Element, ElementContent } from 'hast';
import { hostOf, parseWebUrl } from '../urls.js';
import { cleanCode } from './code.js';
import type { Conversion } from './conversion.js';
import { recogniseEmbed } from './embeds.js';
import { embed, link } from './parts.js';
import {
  attribute,
  element,
  find,
  findAll,
  hasClass,
  plainText,
  replaceElements,
  roleOf,
  walk,
  words,
} from './tree.js';

const NO_CONTENT = words(
  'style link meta title base template source param colgroup map canvas noembed noframes',
);
const CONTROLS = words('form input select textarea button');
const TRACKER =
  /^(pixel\.wp\.com|stats\.wordpress\.com|feeds\.feedburner\.com\/~|feeds\.wordpress\.com\/1\.0|medium\.com\/_\/stat|google-analytics\.com|facebook\.com\/tr|[\w.-]*doubleclick\.net|[\w.-]*assoc-amazon\.|ir-\w+\.amazon-adsystem\.com|googletagmanager\.com)/;
/** These only dress up a quoted post, and the shortcode or the quote stands in for them. */
const WIDGET_SCRIPT =
  /^(platform\.(twitter|x|instagram)\.com|instagram\.com\/embed|tiktok\.com\/embed|embed\.bsky\.app)/;

function placeOf(address: string): string {
  const url = parseWebUrl(address, 'https://relative.invalid');
  return url ? hostOf(url) + url.pathname : '';
}

/** Decides on scripts, frames, forms, media and code. Undefined keeps the element. */
export function replaceNonText(node: Element, conversion: Conversion): ElementContent[] | undefined {
  const { tagName } = node;
  const lose = (what: string): ElementContent[] => (conversion.losses.add(what), []);
  if (roleOf(node)) return undefined;
  if (NO_CONTENT.has(tagName)) return [];
  if (node.properties.hidden || /display:\s*none/.test(attribute(node, 'style')))
    return plainText(node).trim() ? lose('hidden text') : [];
  if (CONTROLS.has(tagName)) return lose('a form');
  switch (tagName) {
    case 'script':
      return replaceScript(attribute(node, 'src'), conversion);
    case 'noscript':
      // An image here repeats the lazily loaded one before it.
      return find(node, 'img') ? [] : undefined;
    case 'iframe':
      return replaceFrame(node, attribute(node, 'src') || attribute(node, 'dataSrc'), conversion);
    case 'object':
    case 'embed':
      return replacePlugin(node, conversion);
    case 'blockquote':
      return replaceQuotedPost(node);
    case 'img':
      return cleanImage(node);
    case 'audio':
    case 'video':
      node.properties.src = attribute(node, 'src') || attribute(find(node, 'source'), 'src');
      node.children = findAll(node, 'track');
      return node.properties.src ? undefined : [];
    case 'pre':
      return cleanCode(node);
    default:
      return undefined;
  }
}

function replaceScript(src: string, { losses }: Conversion): ElementContent[] {
  if (recogniseEmbed(src)) return [embed(src)];
  const place = placeOf(src);
  if (!WIDGET_SCRIPT.test(place) && !TRACKER.test(place)) losses.add('a script');
  return [];
}

function replaceFrame(node: Element, src: string, { losses }: Conversion): ElementContent[] | undefined {
  const place = placeOf(src);
  if (src === '' || place === '') losses.add('a frame with no web address');
  if (src === '' || place === '' || TRACKER.test(place) || /\.substack\.com\/embed$/.test(place)) return [];
  if (recogniseEmbed(src)) return [embed(src)];
  node.properties.src = src.replace(/^\/\//, 'https://');
  node.children = [];
  return undefined;
}

/** Flash players, and documents shown in the page. */
function replacePlugin(node: Element, { losses }: Conversion): ElementContent[] {
  const movie = find(node, (child) => attribute(child, 'name') === 'movie');
  const src =
    attribute(node, 'src') ||
    attribute(node, 'data') ||
    attribute(movie, 'value') ||
    attribute(find(node, 'embed'), 'src');
  if (recogniseEmbed(src)) return [embed(src)];
  losses.add('an embedded object, which is now a link');
  return src ? [element('p', [link(src, '')])] : node.children;
}

function replaceQuotedPost(node: Element): ElementContent[] | undefined {
  if (hasClass(node, 'instagram-media')) {
    const url = attribute(node, 'dataInstgrmPermalink') || attribute(find(node, 'a'), 'href');
    return recogniseEmbed(url) && [embed(url, findAll(node, 'p'))];
  }
  const url = hasClass(node, 'twitter-tweet') ? attribute(findAll(node, 'a').at(-1), 'href') : '';
  return recogniseEmbed(url) && [embed(url, node.children)];
}

function cleanImage(node: Element): ElementContent[] | undefined {
  const lazy = ['dataLazySrc', 'dataSrc', 'dataOriginal'].map((name) => attribute(node, name)).find(Boolean);
  const src = lazy ?? (attribute(node, 'src') || widestSource(node));
  const isPixel = ['width', 'height'].every((name) => /^[01]$/.test(attribute(node, name)));
  if (src === '' || isPixel || TRACKER.test(placeOf(src))) return [];
  const title = attribute(node, 'title');
  // WordPress fills the title with the file's name.
  const letters = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
  const saysNothing = title === attribute(node, 'alt') || letters(src).includes(letters(title));
  node.properties = { ...node.properties, src, title: saysNothing ? undefined : title };
  return undefined;
}

function widestSource({ properties: { srcSet } }: Element): string {
  const sources = [srcSet ?? []]
    .flat()
    .join(', ')
    .trim()
    .split(/,\s+/)
    .map((source) => source.split(/\s+/));
  return sources.sort(([, a = '0'], [, b = '0']) => parseFloat(b) - parseFloat(a))[0]?.[0] ?? '';
}

/** Inline SVG and MathML stay as they are, less all that could run. Icons go. */
export function cleanDrawing(node: Element, finished: Set<Element>): ElementContent[] | undefined {
  if (attribute(node, 'ariaHidden') === 'true' || /icon|lucide/.test(attribute(node, 'className'))) return [];
  const active =
    /^(script|style|foreignObject|animate\w*|set|annotation-xml|iframe|embed|object|form|meta|base|link)$/;
  replaceElements(node, ({ tagName }) => (active.test(tagName) ? [] : undefined));
  walk(element('div', [node]), (part) => {
    finished.add(part);
    const isSafe = ([name, value]: [string, unknown]): boolean =>
      !/^(on|dataTalc)/i.test(name) && (!/href$|^src/i.test(name) || /^(#|https?:)/.test(String(value)));
    part.properties = Object.fromEntries(Object.entries(part.properties).filter(isSafe));
  });
  return undefined;
}
