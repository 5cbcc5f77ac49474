import type { Root } from 'mdast';
import { replaceAssets, writePlaceholder } from '../../html/placeholders.js';
import { walk } from '../walk.js';

/** Working on the tree leaves code alone, and comes before a URL's `%` is encoded. */
export function markAssets(tree: Root): void {
  const mark = (text: string): string => replaceAssets(text, (path) => writePlaceholder('asset', path));
  walk(tree, (node) => {
    if ('url' in node) node.url = mark(node.url);
    // The original's manual shows a mark that ends like a comment.
    else if (node.type === 'text')
      node.value = mark(node.value.replace(/(%talc:asset:[^\s%]+) +-->/g, '$1%'));
    else if (node.type === 'html') {
      node.value = node.value.replace(/<(pre|code)\b.*?(?:<\/\1>|$)|[^<]+/gis, (part, code) =>
        code ? part : mark(part),
      );
    }
  });
}
