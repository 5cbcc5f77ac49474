import type { Blockquote, Paragraph, PhrasingContent, Root } from 'mdast';
import { addAttributes } from '../nodes.js';
import type { Labels } from '../settings.js';
import { walkBlocks } from '../walk.js';

const MARKER = /^\[!(\p{L}[\p{L}\d-]*)\]([+-]?)(?:[ \t]+|(?=\n|$))/u;

/** GitHub's five kinds, each with the kinds of Obsidian that look like it. Any other looks like a note. */
const KINDS: Record<string, string[]> = {
  tip: ['hint', 'success', 'check', 'done'],
  important: ['example', 'question', 'help', 'faq'],
  warning: ['attention'],
  caution: ['danger', 'error', 'failure', 'fail', 'missing', 'bug'],
};

/** `> [!NOTE]` and `> [!info] Title`, with GitHub's class names. A `-` or `+` after the kind makes it fold. */
export function renderCallouts(tree: Root, labels: Labels = {}): void {
  walkBlocks(tree, (node) => {
    if (node.type === 'blockquote') renderCallout(node, labels);
  });
}

function renderCallout(quote: Blockquote, labels: Labels): void {
  const [paragraph] = quote.children;
  if (paragraph?.type !== 'paragraph') return;
  const [first] = paragraph.children;
  const marker = first?.type === 'text' ? MARKER.exec(first.value) : null;
  if (!marker || first?.type !== 'text') return;
  first.value = first.value.slice(marker[0].length);

  const [, written = '', fold] = marker;
  const name = written.toLowerCase();
  const title: Paragraph = { type: 'paragraph', children: takeFirstLine(paragraph) };
  const kind = Object.keys(KINDS).find((key) => key === name || KINDS[key]?.includes(name)) ?? 'note';
  if (title.children.length === 0) {
    const label = name === kind ? labels[kind] : undefined;
    title.children.push({ type: 'text', value: label ?? name.charAt(0).toUpperCase() + name.slice(1) });
  }
  if (paragraph.children.length === 0) quote.children.shift();
  quote.children.unshift(title);

  const classes = new Set(['markdown-alert', `markdown-alert-${kind}`, `markdown-alert-${name}`]);
  title.data = { hName: fold ? 'summary' : 'p' };
  quote.data = { ...quote.data, hName: fold ? 'details' : 'div' };
  addAttributes(title, {}, ['markdown-alert-title']);
  addAttributes(quote, {}, [...classes]);
  if (fold === '+') addAttributes(quote, { open: true });
}

function takeFirstLine({ children }: Paragraph): PhrasingContent[] {
  const end = children.findIndex(
    (node) => node.type === 'break' || (node.type === 'text' && node.value.includes('\n')),
  );
  const line = children.splice(0, end === -1 ? children.length : end);
  const [next] = children;
  if (next?.type === 'text') {
    const lineEnd = next.value.indexOf('\n');
    line.push({ type: 'text', value: next.value.slice(0, lineEnd) });
    next.value = next.value.slice(lineEnd + 1);
  } else {
    children.shift();
  }
  return line.filter((node) => node.type !== 'text' || node.value !== '');
}
