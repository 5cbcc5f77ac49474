import type { Root } from 'mdast';
import { applyDirectives, hasDirectives, insertContents } from '../directives.js';
import type { MarkdownJob } from '../settings.js';
import { addHeadingIds } from './add-heading-ids.js';
import { addAssetPlaceholders, addWikilinkPlaceholders } from './add-placeholders.js';
import { applyTypography } from './apply-typography.js';
import { endCjkLinks, joinCjkLines } from './fix-cjk-text.js';
import { labelForTheme } from './label-for-theme.js';
import { renderCallouts } from './render-callouts.js';
import { renderCode } from './render-code.js';
import { renderMath } from './render-math.js';
import { MAY_NAME_MEDIA, renderFigures, renderPlayers } from './render-media.js';

const CJK = /[\u1100-\u11ff\u2e80-\ud7ff\ud840-\ud8bf\uf900-\ufaff\uff01-\uffef]/;
const WIKILINK = /\[\[[^[\]\n]+\]\]/;
const MATH = /\$|\\[([]|\\(?:begin|ref|eqref)\{|[`~] *math/;

/** Talc's transforms, the same after either parser. Each is skipped when the text cannot need it. */
export async function applyTransforms(
  tree: Root,
  { text, settings }: MarkdownJob,
): Promise<{ hasMath: boolean }> {
  const isDirected = hasDirectives(text);
  if (isDirected) applyDirectives(tree);
  // Ids come early: they are made from a heading as it was typed.
  if (settings.headingIds !== 'none') addHeadingIds(tree, settings);
  if (isDirected) insertContents(tree);
  if (text.includes('%talc:asset:')) addAssetPlaceholders(tree);
  if (settings.wikilinks && WIKILINK.test(text)) addWikilinkPlaceholders(tree);
  if (settings.alerts && text.includes('[!')) renderCallouts(tree, settings.labels);
  if (settings.figures && text.includes('![')) renderFigures(tree);
  if (settings.players && text.includes('![') && MAY_NAME_MEDIA.test(text)) renderPlayers(tree);
  if (settings.cjk && CJK.test(text)) {
    endCjkLinks(tree);
    joinCjkLines(tree);
  }
  if (settings.typography) applyTypography(tree, settings.typography);
  const hasMath = settings.math && MATH.test(text) && (await renderMath(tree, settings));
  if (settings.highlight || settings.attributes || settings.forTheme) await renderCode(tree, settings);
  if (settings.forTheme) labelForTheme(tree);
  return { hasMath };
}
