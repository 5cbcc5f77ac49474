import type { Root } from 'mdast';
import type { MarkdownJob } from '../settings.js';
import { addHeadingIds } from './add-heading-ids.js';
import { markAssets } from './mark-assets.js';
import { markWikilinks } from './mark-wikilinks.js';
import { renderAlerts } from './render-alerts.js';

const loadMath = () => import('./render-math.js');
const loadHighlight = () => import('./highlight-code.js');

export function mayHoldMath({ text, settings }: MarkdownJob): boolean {
  return settings.math && /\$|[`~] *math/.test(text);
}

/** Talc's transforms, the same after either parser. Each is skipped when the text cannot need it. */
export async function applyTransforms(tree: Root, job: MarkdownJob): Promise<void> {
  const { text, settings } = job;
  if (settings.headingIds !== 'none') addHeadingIds(tree, settings);
  if (text.includes('%talc:asset:')) markAssets(tree);
  if (settings.wikilinks && text.includes('[[')) markWikilinks(tree);
  if (settings.alerts && text.includes('[!')) renderAlerts(tree);
  if (mayHoldMath(job)) (await loadMath()).renderMath(tree);
  if (settings.highlight) await (await loadHighlight()).highlightCode(tree);
}
