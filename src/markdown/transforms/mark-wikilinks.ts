import type { Root } from 'mdast';
import { writePlaceholder } from '../../html/placeholders.js';
import { walk } from '../walk.js';

export function markWikilinks(tree: Root): void {
  walk(tree, (node, parent) => {
    if (node.type !== 'text' || parent.type === 'link' || parent.type === 'linkReference') return;
    node.value = node.value.replace(/(!?)\[\[([^[\]\n]+)\]\]/g, (_, bang: string, target: string) =>
      writePlaceholder(bang ? 'embed' : 'wiki', target),
    );
  });
}
