import type { Root } from 'mdast';
import { replaceAssets, writePlaceholder } from '../../html/placeholders.js';
import { applyEdits, readHtml, type Edit, type Span } from '../../html/read-html.js';
import { leavesOf, walk, walkTextBlocks } from '../walk.js';

function withAssetPlaceholders(text: string): string {
  return replaceAssets(text, (path) => writePlaceholder('asset', path));
}

/** For `%talc:asset:path%`. Working on the tree leaves code alone, and comes before a URL's `%` is encoded. */
export function addAssetPlaceholders(tree: Root): void {
  walk(tree, (node) => {
    if ('url' in node) {
      node.url = withAssetPlaceholders(node.url);
    } else if (node.type === 'text') {
      // The original's manual shows a placeholder that ends like a comment.
      node.value = withAssetPlaceholders(node.value.replace(/(%talc:asset:[^\s%]+) +-->/g, '$1%'));
    } else if (node.type === 'html' && node.value.includes('%talc:asset:')) {
      node.value = outsideCode(node.value, withAssetPlaceholders);
    }
  });
}

/** Changes the tags, text and comments of some HTML, except within `<pre>` and `<code>`. */
function outsideCode(html: string, change: (part: string) => string): string {
  const edits: Edit[] = [];
  let codeTag: string | undefined;
  function edit({ start, end }: Span): void {
    if (!codeTag) edits.push({ start, end, text: change(html.slice(start, end)) });
  }
  readHtml(html, {
    open(tag) {
      if (tag.name === 'pre' || tag.name === 'code') codeTag ??= tag.name;
      edit(tag);
    },
    close(name) {
      if (name === codeTag) codeTag = undefined;
    },
    text: (_, span) => edit(span),
    comment: (_, span) => edit(span),
  });
  return applyEdits(html, edits);
}

/** For `[[page]]` and `![[file]]`. */
export function addWikilinkPlaceholders(tree: Root): void {
  walkTextBlocks(tree, (block) => {
    for (const { node, parent, isInCode } of leavesOf(block)) {
      if (node.type !== 'text' || isInCode || parent.type === 'link') continue;
      node.value = node.value.replace(/(!?)\[\[([^[\]\n]+)\]\]/g, (_, bang: string, target: string) =>
        writePlaceholder(bang ? 'embed' : 'wiki', target),
      );
    }
  });
}
