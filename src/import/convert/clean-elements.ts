import type { Element, ElementContent, Root } from 'hast';
import type { Conversion } from './conversion.js';
import { cleanDrawing, replaceNonText } from './replace-non-text.js';
import {
  attribute,
  element,
  find,
  findAll,
  isBlock,
  isHeading,
  replaceElements,
  roleOf,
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
const STYLES: [style: RegExp, tagName: string][] = [
  [/font-weight:\s*(bold|[6-9]00)/, 'strong'],
  [/font-style:\s*italic/, 'em'],
  [/text-decoration(-line)?:\s*line-through/, 'del'],
  [/text-decoration(-line)?:\s*underline/, 'u'],
  [/vertical-align:\s*super/, 'sup'],
  [/vertical-align:\s*sub/, 'sub'],
];

/** Leaves only content: no scripts, trackers, forms, classes or styles. */
export function cleanElements(tree: Root, conversion: Conversion): void {
  const checkboxes = new Set(findAll(tree, 'li').flatMap((item) => find(item, 'input') ?? []));
  const finished = new Set<Element>();
  replaceElements(
    tree,
    (node) => {
      if (node.tagName === 'svg' || node.tagName === 'math') return cleanDrawing(node, finished);
      const isTask = checkboxes.has(node) && attribute(node, 'type') === 'checkbox';
      const replacement = isTask ? undefined : replaceNonText(node, conversion);
      return replacement ?? keepContent(node, conversion);
    },
    finished,
  );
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
