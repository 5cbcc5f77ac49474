import type { Root } from 'hast';
import type { ExportedPost } from '../exported-blog.js';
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
import { parseHtml, replaceElements } from './tree.js';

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
  return tree;
}

/** WordPress embeds an address that stands alone in its paragraph. */
function embedLoneAddresses(tree: Root): void {
  replaceElements(tree, ({ tagName, children: [only, other] }) => {
    const url = tagName === 'p' && only?.type === 'text' && !other ? only.value : '';
    return /^https?:\/\/\S+$/.test(url) && recogniseEmbed(url) ? [embed(url)] : undefined;
  });
}
