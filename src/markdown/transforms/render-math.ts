import type { Html, Nodes, Parents, Root } from 'mdast';
import type { Formula } from '../math/typeset.js';
import { lineOf, type InlineMath } from '../nodes.js';
import type { MarkdownSettings } from '../settings.js';
import { leavesOf, walk, walkTextBlocks } from '../walk.js';

/** Turns each formula into MathML. Gives whether there was one. */
export async function renderMath(tree: Root, settings: MarkdownSettings): Promise<boolean> {
  walkTextBlocks(tree, keepCodeAsTyped);
  const found: { node: Nodes; formula: Formula }[] = [];
  walk(tree, (node, parent) => {
    const isBlock = node.type === 'math' || (node.type === 'code' && node.lang === 'math');
    if (!isBlock && node.type !== 'inlineMath') return;
    const isDisplay = node.type !== 'inlineMath' || isDisplayed(node, parent, settings);
    found.push({ node, formula: { tex: node.value, isDisplay, line: lineOf(node) } });
  });
  if (found.length === 0) return false;

  const { typeset } = await import('../math/typeset.js');
  const formulas = found.map(({ formula }) => formula);
  for (const [index, html] of typeset(formulas, settings.macros).entries()) {
    Object.assign(found[index]?.node as Nodes, { type: 'html', data: undefined, ...html } satisfies Html);
  }
  return true;
}

/** `<code>$a$</code>` shows its dollars. */
function keepCodeAsTyped(block: Parents): void {
  if (!block.children.some((node) => node.type === 'html')) return;
  for (const { node, isInCode } of leavesOf(block)) {
    if (node.type === 'inlineMath' && isInCode) Object.assign(node, { type: 'text', value: node.source });
  }
}

function isDisplayed(node: InlineMath, parent: Parents, { kramdownMath }: MarkdownSettings): boolean {
  if (!kramdownMath || !node.source?.startsWith('$$') || /\\(?:begin|tag|label)\b/.test(node.value)) {
    return /^(?:\$\$|\\+\[|\\begin)/.test(node.source ?? '');
  }
  const siblings: Nodes[] = parent.children;
  const index = siblings.indexOf(node);
  const before = siblings[index - 1];
  const after = siblings[index + 1];
  const beginsLine = !before || (before.type === 'text' && before.value.endsWith('\n'));
  const endsLine = !after || (after.type === 'text' && after.value.startsWith('\n'));
  return parent.type === 'paragraph' && beginsLine && endsLine;
}
