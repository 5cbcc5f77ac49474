/** A node of Temml's MathML tree, for which it has no types. A fragment has no type, and text has no children. */
export interface MathNode {
  type?: string;
  text?: string;
  /** Of a `\ref`. */
  href?: string;
  classes?: string[];
  attributes?: Record<string, string>;
  children?: MathNode[];
  toMarkup(): string;
}

export function descendantsOf(node: MathNode, found: MathNode[] = []): MathNode[] {
  for (const child of node.children ?? []) {
    found.push(child);
    descendantsOf(child, found);
  }
  return found;
}
