import { slug } from 'github-slugger';
import type { Nodes, Root } from 'mdast';
import { escapeHtml } from '../../html/escape-html.js';
import type { MarkdownSettings } from '../settings.js';
import { walkBlocks } from '../walk.js';

export function addHeadingIds(
  tree: Root,
  { headingIds, forTheme }: Pick<MarkdownSettings, 'headingIds' | 'forTheme'>,
): void {
  const taken = new Map<string, number>();
  walkBlocks(tree, (node) => {
    if (node.type !== 'heading') return;
    const data = (node.data ??= {});
    const classic =
      headingIds === 'classic' && (data.source ?? textOf(node)).replaceAll('$', 'd').replace(/\W/g, '');
    const given = data.hProperties?.id;
    const id =
      typeof given === 'string'
        ? given
        : unique(classic ? classic.toLowerCase() : slug(textOf(node)) || 'section', taken);
    data.hProperties = { ...data.hProperties, id };
    if (!forTheme) return;
    const value = `<a class="anchor" href="#${escapeHtml(id)}" aria-hidden="true" tabindex="-1"></a>`;
    node.children.push({ type: 'html', value });
  });
}

function unique(name: string, taken: Map<string, number>): string {
  let id = name;
  for (let repeat = taken.get(name) ?? 0; taken.has(id); taken.set(name, repeat)) id = `${name}-${++repeat}`;
  taken.set(id, 0);
  return id;
}

function textOf(node: Nodes): string {
  if ('children' in node) return node.children.map(textOf).join('');
  return 'value' in node && node.type !== 'html' ? node.value.replaceAll('\n', ' ') : '';
}
