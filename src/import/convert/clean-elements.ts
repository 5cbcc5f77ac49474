import type { Element, ElementContent, Root } from 'hast';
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
  isBlock,
  isHeading,
  plainText,
  replaceElements,
  roleOf,
  walk,
  withRole,
  words,
} from './tree.js';

/** The elements that stay, with the attributes that each keeps besides `lang` and `dir`. Any other is unwrapped. */
const KEPT = new Map<string, string[]>([
  ...[
    ...words(`address aside bdi bdo br caption cite code dd del div dl dt em figcaption figure h1 h2 h3 h4 h5 h6 hr
      ins kbd li mark p q rp rt ruby samp small span strong sub summary sup table tbody tfoot thead tr u ul var`),
  ].map((name): [string, string[]] => [name, []]),
  ['a', ['href', 'title']],
  ['abbr', ['title']],
  ['audio', ['src']],
  ['blockquote', []],
  ['details', ['open']],
  ['dfn', ['title']],
  ['iframe', ['src', 'title', 'width', 'height']],
  ['img', ['src', 'alt', 'title']],
  ['input', ['type', 'checked']],
  ['ol', ['start', 'type', 'reversed']],
  ['pre', ['dataLanguage']],
  ['td', ['colSpan', 'rowSpan', 'align']],
  ['th', ['colSpan', 'rowSpan', 'align', 'scope']],
  ['track', ['src', 'kind', 'srcLang', 'label']],
  ['video', ['src', 'poster']],
]);

const RENAMED = new Map(
  Object.entries({
    b: 'strong',
    i: 'em',
    s: 'del',
    strike: 'del',
    tt: 'code',
    acronym: 'abbr',
    menu: 'ul',
    dir: 'ul',
  }),
);
const NO_CONTENT = words(
  'style link meta title base template source param colgroup map canvas noembed noframes',
);
const CONTROLS = words('form input select textarea button');
const STYLES: [style: RegExp, tagName: string][] = [
  [/font-weight:\s*(bold|[6-9]00)/, 'strong'],
  [/font-style:\s*italic/, 'em'],
  [/text-decoration(-line)?:\s*line-through/, 'del'],
  [/text-decoration(-line)?:\s*underline/, 'u'],
  [/vertical-align:\s*super/, 'sup'],
  [/vertical-align:\s*sub/, 'sub'],
];
const TRACKER =
  /^(pixel\.wp\.com|stats\.wordpress\.com|feeds\.feedburner\.com\/~|feeds\.wordpress\.com\/1\.0|medium\.com\/_\/stat|google-analytics\.com|facebook\.com\/tr|[\w.-]*doubleclick\.net|[\w.-]*assoc-amazon\.|ir-\w+\.amazon-adsystem\.com|googletagmanager\.com)/;
/** These only dress up a quoted post, and the shortcode or the quote stands in for them. */
const WIDGET_SCRIPT =
  /^(platform\.(twitter|x|instagram)\.com|instagram\.com\/embed|tiktok\.com\/embed|embed\.bsky\.app)/;

function placeOf(address: string): string {
  const url = parseWebUrl(address, 'https://relative.invalid');
  return url ? hostOf(url) + url.pathname : '';
}

/** Leaves only content: no scripts, trackers, forms, classes or styles. */
export function cleanElements(tree: Root, conversion: Conversion): void {
  const checkboxes = new Set(findAll(tree, 'li').flatMap((item) => find(item, 'input') ?? []));
  const finished = new Set<Element>();
  replaceElements(
    tree,
    (node) => {
      if (node.tagName === 'svg' || node.tagName === 'math') return cleanDrawing(node, finished);
      const isTask = checkboxes.has(node) && attribute(node, 'type') === 'checkbox';
      const replacement = isTask ? undefined : replaceSpecial(node, conversion);
      return replacement ?? keepContent(node, conversion);
    },
    finished,
  );
}

function replaceSpecial(node: Element, conversion: Conversion): ElementContent[] | undefined {
  const { tagName } = node;
  const lose = (what: string): ElementContent[] => (conversion.losses.add(what), []);
  if (NO_CONTENT.has(tagName) || roleOf(node)) return roleOf(node) ? undefined : [];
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
function cleanDrawing(node: Element, finished: Set<Element>): ElementContent[] | undefined {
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

function keepContent(node: Element, { linkedIds }: Conversion): ElementContent[] | undefined {
  if (roleOf(node)) return undefined;
  const style = attribute(node, 'style');
  const [id] = [attribute(node, 'id'), node.tagName === 'a' ? attribute(node, 'name') : ''].filter(
    // Medium gives every heading four random digits.
    (name) => linkedIds.has(name) || (isHeading(node) && !/^([\da-f]{4})?$/.test(name)),
  );
  const align =
    /text-align:\s*(\w+)/.exec(style) ?? /has-text-align-(\w+)/.exec(attribute(node, 'className'));
  const given: Element['properties'] = { align: align?.[1], ...node.properties };

  let tagName = RENAMED.get(node.tagName) ?? node.tagName;
  // Google Docs wraps a whole document in a <b> that is not bold.
  if (!KEPT.has(tagName) || (tagName === 'strong' && /font-weight:\s*(normal|400)/.test(style)))
    tagName = isBlock(node) ? 'div' : 'span';
  const names = [...(KEPT.get(tagName) ?? []), ...(given.dir === 'rtl' || tagName === 'bdo' ? ['dir'] : [])];
  if (tagName === 'span' || tagName === 'em') names.push('lang');
  node.tagName = tagName;
  node.properties = Object.fromEntries(names.flatMap((name) => (given[name] ? [[name, given[name]]] : [])));
  if (tagName === 'span') {
    for (const [pattern, wrapper] of STYLES)
      if (pattern.test(style)) node.children = [element(wrapper, node.children)];
  }

  const isBare =
    (tagName === 'span' || tagName === 'a') &&
    !node.properties.href &&
    !node.properties.lang &&
    !node.properties.dir;
  const content = isBare ? node.children : [node];
  if (!id) return isBare ? content : undefined;
  const anchor = withRole('anchor', element('a', [], { id }));
  if (isHeading(node)) node.properties.id = id;
  else if (/^(p|li|td|th|dt|dd|div|figcaption|caption|summary)$/.test(tagName)) node.children.unshift(anchor);
  else if (/^(tr|thead|tbody|tfoot)$/.test(tagName))
    find(node, (cell) => /^t[dh]$/.test(cell.tagName))?.children.unshift(anchor);
  else return [anchor, ...content];
  return undefined;
}
