import type { Root } from 'mdast';
import temml from 'temml';
import { messageOf, TalcError } from '../../diagnostics/problem.js';
import { walk } from '../walk.js';

export function renderMath(tree: Root): void {
  walk(tree, (node) => {
    const isFenced = node.type === 'code' && node.lang === 'math';
    if (node.type !== 'math' && node.type !== 'inlineMath' && !isFenced) return;
    const { start, end } = node.position ?? {};
    // `$$x$$` on one line parses as inline, but everyone who writes it means display.
    const hasTwoDollars =
      (end?.offset ?? 0) - (start?.offset ?? 0) >= node.value.length + 4 && start?.line === end?.line;
    try {
      const displayMode = node.type !== 'inlineMath' || hasTwoDollars;
      return [{ type: 'html', value: temml.renderToString(node.value, { displayMode, throwOnError: true }) }];
    } catch (error) {
      const message = `this is not valid TeX: ${messageOf(error).trim().split('\n')[0]}`;
      throw new TalcError({
        line: start?.line,
        message,
        remedy: 'Correct it, or write \\$ for a dollar sign.',
      });
    }
  });
}
