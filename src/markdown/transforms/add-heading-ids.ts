import GithubSlugger, { slug } from 'github-slugger';
import type { Nodes, Root } from 'mdast';
import { escapeHtml } from '../escape-html.js';
import type { MarkdownSettings } from '../settings.js';
import { walkBlocks } from '../walk.js';

export function addHeadingIds(
  tree: Root,
  { headingIds, headingAnchors }: Pick<MarkdownSettings, 'headingIds' | 'headingAnchors'>,
): void {
  const slugger = new GithubSlugger();
  walkBlocks(tree, (node) => {
    if (node.type !== 'heading') return;
    const data = (node.data ??= {});
    const classic =
      headingIds === 'classic' && (data.source ?? textOf(node)).replaceAll('$', 'd').replace(/\W/g, '');
    const given = data.hProperties?.id;
    const id = typeof given === 'string' ? given : slugger.slug(classic || slug(textOf(node)) || 'section');
    data.hProperties = { ...data.hProperties, id };
    if (!headingAnchors) return;
    const value = `<a class="anchor" href="#${escapeHtml(id)}" aria-hidden="true" tabindex="-1"></a>`;
    node.children.push({ type: 'html', value });
  });
}

function textOf(node: Nodes): string {
  if ('children' in node) return node.children.map(textOf).join('');
  return 'value' in node && node.type !== 'html' ? node.value.replaceAll('\n', ' ') : '';
}
