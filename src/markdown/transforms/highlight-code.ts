import type { Code, Root } from 'mdast';
import { escapeHtml } from '../../html/escape-html.js';
import { loadHighlighter } from '../grammars.js';
import { walkBlocks } from '../walk.js';

export async function highlightCode(tree: Root): Promise<void> {
  const blocks: Code[] = [];
  walkBlocks(tree, (node) => {
    if (node.type === 'code') blocks.push(node);
  });
  for (const block of blocks) {
    const highlight = block.lang ? await loadHighlighter(block.lang) : undefined;
    if (!highlight) continue;
    const value = `<pre><code class="language-${escapeHtml(block.lang ?? '')}">${highlight(block.value && `${block.value}\n`)}</code></pre>`;
    Object.assign(block, { type: 'html', value });
  }
}
