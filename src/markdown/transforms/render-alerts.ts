import type { Root } from 'mdast';
import { walk } from '../walk.js';

/** `> [!NOTE]` and its kin, with the class names that GitHub gives them. */
export function renderAlerts(tree: Root): void {
  walk(tree, (node) => {
    if (node.type !== 'blockquote' || node.children[0]?.type !== 'paragraph') return;
    const inline = node.children[0].children;
    const [text, next] = inline;
    const marker =
      text?.type === 'text' && /^\[!(note|tip|important|warning|caution)\][ \t]*(\n|$)/i.exec(text.value);
    if (!marker || (!marker[2] && next && next.type !== 'break')) return;

    text.value = text.value.slice(marker[0].length);
    if (text.value === '') inline.splice(0, marker[2] ? 1 : 2);
    if (inline.length === 0) node.children.shift();
    const kind = (marker[1] ?? '').toLowerCase();
    const title = `<p class="markdown-alert-title">${kind.charAt(0).toUpperCase()}${kind.slice(1)}</p>`;
    return [
      { type: 'html', value: `<div class="markdown-alert markdown-alert-${kind}">\n${title}` },
      ...node.children,
      { type: 'html', value: '</div>' },
    ];
  });
}
