import type { Root } from 'mdast';
import { lineOf } from '../nodes.js';
import { findUrlEnd, linkTo } from '../syntax/bare-links.js';
import { leavesOf, walk, walkTextBlocks } from '../walk.js';

// Korean has spaces between its words, so Hangul is not among these.
const LETTER =
  /[\u2e80-\u2fdf\u3005-\u3007\u3040-\u312f\u3190-\u9fff\uf900-\ufaff\uff66-\uff9f\u{20000}-\u{3ffff}]/u;
const PUNCTUATION = /[\u3001-\u3004\u3008-\u303f\uff01-\uff65]/;
const SHARED_PUNCTUATION = /[“”‘’…—]/;

/** A line end is no space in Chinese and Japanese, though browsers show one. */
export function joinCjkLines(tree: Root): void {
  walkTextBlocks(tree, (block) => {
    const leaves = leavesOf(block);
    const texts = leaves.map(({ node }) => (node.type === 'text' ? node.value : ' '));
    for (const [index, { node, isInCode }] of leaves.entries()) {
      if (node.type !== 'text' || isInCode || !node.value.includes('\n')) continue;
      const { value } = node;
      node.value = value.replace(/\n/g, (lineEnd, at: number) => {
        const before = value.slice(Math.max(0, at - 2), at) || (texts[index - 1]?.slice(-2) ?? '');
        const after = value.slice(at + 1, at + 3) || (texts[index + 1]?.slice(0, 2) ?? '');
        return needsNoSpace([...before].at(-1) ?? '', [...after][0] ?? '') ? '' : lineEnd;
      });
    }
  });
}

function needsNoSpace(before: string, after: string): boolean {
  if (PUNCTUATION.test(before) || PUNCTUATION.test(after)) return true;
  const letters = [before, after].filter((character) => LETTER.test(character)).length;
  return letters === 2 || (letters === 1 && SHARED_PUNCTUATION.test(before + after));
}

/** Shortens the links of GFM's second search for addresses, which have no line. The parsers end all others. */
export function endCjkLinks(tree: Root): void {
  walk(tree, (node) => {
    if (node.type !== 'link' || lineOf(node) !== undefined) return;
    const [text] = node.children;
    if (text?.type !== 'text' || !node.url.endsWith(text.value)) return;
    const end = findUrlEnd(text.value, 0, true);
    if (end === undefined || end === findUrlEnd(text.value, 0)) return;
    return [linkTo(text.value.slice(0, end)), { type: 'text', value: text.value.slice(end) }];
  });
}
