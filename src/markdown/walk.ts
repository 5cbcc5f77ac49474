import type { Nodes, Parents } from 'mdast';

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

/** As `walk`, but without going into paragraphs, headings and tables. */
export function walkBlocks(parent: Parents, visit: (node: Nodes) => void): void {
  for (const node of parent.children) {
    visit(node);
    if ('children' in node && node.type !== 'paragraph' && node.type !== 'heading' && node.type !== 'table') {
      walkBlocks(node, visit);
    }
  }
}
