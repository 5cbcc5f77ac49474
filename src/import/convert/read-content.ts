import { slug } from 'github-slugger';
import type { Root } from 'hast';
import type { ExportedPost } from '../exported-blog.js';
import { decodePercents } from '../urls.js';
import {
  applyClassicLineEnds,
  applyCodeLanguages,
  applyComments,
  applyPlatformRules,
} from './apply-rules.js';
import { cleanElements } from './clean-elements.js';
import type { Conversion } from './conversion.js';
import { recogniseEmbed } from './embeds.js';
import { markFootnotes } from './footnotes.js';
import { embed } from './parts.js';
import { tidyStructure } from './tidy-structure.js';
import { attribute, findAll, isHeading, parseHtml, plainText, replaceElements } from './tree.js';

/** A post's HTML as a tree of plain content, ready for its links to be rewritten and for `toMarkdown`. */
export function readContent(
  { html, flavour }: Pick<ExportedPost, 'html' | 'flavour'>,
  conversion: Conversion,
): Root {
  const tree = parseHtml(html);
  applyComments(tree, conversion);
  applyCodeLanguages(tree);
  if (flavour === 'classic') applyClassicLineEnds(tree);
  applyPlatformRules(tree, conversion);
  markFootnotes(tree);
  cleanElements(tree, conversion);
  tidyStructure(tree);
  if (flavour) embedLoneAddresses(tree);
  repairFragments(tree, conversion);
  return tree;
}

/** A link within the post may name an id that the old theme or one of its scripts supplied. */
function repairFragments(tree: Root, { losses }: Conversion): void {
  const ids = new Set(['top', ...findAll(tree, () => true).map((node) => attribute(node, 'id'))]);
  const unnamed = findAll(tree, (node) => isHeading(node) && !node.properties.id);
  const headings = new Map(unnamed.toReversed().map((node) => [slug(plainText(node).trim()), node]));
  replaceElements(tree, (node) => {
    const href = attribute(node, 'href');
    const id = decodePercents(href.slice(1));
    if (node.tagName !== 'a' || !href.startsWith('#') || ids.has(id) || id === '') return undefined;
    const heading = headings.get(id);
    if (heading) heading.properties.id = id;
    else losses.add(`the link to ${href}, which is nowhere in the post`);
    return heading ? undefined : node.children;
  });
}

/** WordPress embeds an address that stands alone in its paragraph. */
function embedLoneAddresses(tree: Root): void {
  replaceElements(tree, ({ tagName, children: [only, other] }) => {
    const url = tagName === 'p' && only?.type === 'text' && !other ? only.value : '';
    return /^https?:\/\/\S+$/.test(url) && recogniseEmbed(url) ? [embed(url)] : undefined;
  });
}
