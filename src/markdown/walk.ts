import type { Heading, Nodes, Paragraph, Parents, PhrasingContent, TableCell } from 'mdast';
import { readHtml } from '../html/read-html.js';

/** Visits each node below a parent, innermost first. The nodes that a visitor returns replace the visited one. */
export function walk(parent: Parents, visit: (node: Nodes, parent: Parents) => Nodes[] | void): void {
  const children: Nodes[] = parent.children;
  for (let index = 0; index < children.length; index++) {
    const node = children[index] as Nodes;
    if ('children' in node) walk(node, visit);
    const replacement = visit(node, parent);
    if (!replacement) continue;
    children.splice(index, 1, ...replacement);
    index += replacement.length - 1;
  }
}

/** Visits each block, outermost first, without going into paragraphs, headings and tables. */
export function walkBlocks(parent: Parents, visit: (node: Nodes) => void): void {
  for (const node of parent.children) {
    visit(node);
    if (node.type !== 'paragraph' && node.type !== 'heading' && node.type !== 'table' && 'children' in node) {
      walkBlocks(node, visit);
    }
  }
}

/** Visits each block that holds text. */
export function walkTextBlocks(
  parent: Parents,
  visit: (node: Paragraph | Heading | TableCell) => void,
): void {
  walkBlocks(parent, (node) => {
    if (node.type === 'paragraph' || node.type === 'heading') visit(node);
    else if (node.type === 'table')
      for (const row of node.children) row.children.forEach((cell) => visit(cell));
  });
}

export interface Leaf {
  node: PhrasingContent;
  parent: Parents;
  /** Between raw tags such as `<code>` and `</code>`. */
  isInCode: boolean;
}

/** The elements whose text stays as it was typed. */
export const CODE_TAGS = new Set([
  'code',
  'kbd',
  'samp',
  'tt',
  'var',
  'pre',
  'script',
  'style',
  'textarea',
  'math',
]);

/** The nodes of a block that have no children, in reading order. */
export function leavesOf(block: Parents): Leaf[] {
  const leaves: Leaf[] = [];
  let depth = 0;
  function collect(parent: Parents): void {
    for (const node of parent.children as PhrasingContent[]) {
      if ('children' in node) collect(node);
      else leaves.push({ node, parent, isInCode: depth > 0 });
      if (node.type !== 'html' || node.text !== undefined) continue;
      readHtml(node.value, {
        open: ({ name }) => (depth += CODE_TAGS.has(name) ? 1 : 0),
        close: (name) => (depth -= CODE_TAGS.has(name) && depth > 0 ? 1 : 0),
      });
    }
  }
  collect(block);
  return leaves;
}
