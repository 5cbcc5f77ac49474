import type { Code, Html, Root } from 'mdast';
import { loadHighlighter } from '../code/grammars.js';
import { markLines } from '../code/mark-lines.js';
import { readFenceInfo, type FenceInfo } from '../code/read-fence-info.js';
import { escapeText, writeAttributes } from '../markup.js';
import type { MarkdownSettings } from '../settings.js';
import { walkBlocks } from '../walk.js';

/** Gives each block of code its colours, its title and its marked lines. */
export async function renderCode(tree: Root, settings: MarkdownSettings): Promise<void> {
  const blocks: Code[] = [];
  walkBlocks(tree, (node) => {
    // A plugin that sets these has rendered the block itself.
    if (node.type === 'code' && !node.data?.hName && !node.data?.hChildren) blocks.push(node);
  });
  for (const block of blocks) {
    const info: FenceInfo = settings.attributes
      ? readFenceInfo(`${block.lang ?? ''} ${block.meta ?? ''}`)
      : { language: block.lang ?? undefined, marked: [] };
    const highlight = settings.highlight && info.language ? await loadHighlighter(info.language) : undefined;
    const code = block.value && `${block.value}\n`;
    Object.assign(block, toHtml(block, info, (highlight ?? escapeText)(code), settings.forTheme));
  }
}

function toHtml(block: Code, { language, title, marked }: FenceInfo, code: string, forTheme: boolean): Html {
  const added = block.data?.hProperties;
  const className = [...(language ? [`language-${language}`] : []), ...[added?.className ?? []].flat()];
  const attributes = writeAttributes(
    Object.assign({}, added, { className: className.length > 0 ? className : undefined }),
  );
  const lines = marked.length > 0 ? markLines(code, marked) : code;
  const pre = `<pre${forTheme ? ' tabindex="0"' : ''}><code${attributes}>${lines}</code></pre>`;
  return {
    type: 'html',
    value: title ? `<figure class="code"><figcaption>${escapeText(title)}</figcaption>${pre}</figure>` : pre,
    text: added ? undefined : title ? `${title} ${block.value}` : block.value,
    data: undefined,
  };
}
